"""Results, as frozen models. Units are those of the project file; None means that there is no value."""

from typing import Annotated

from projects.model.base import BY_TYPE
from projects.results.base import BaseResult, Estimate, Variable
from projects.results.code_check import Check, CodeCheckResult, CombinationUsed
from projects.results.design_situation import DesignSituationResult
from projects.results.k_mod import KModResult
from projects.results.redundancy import RedundancyResult
from projects.results.reliability import Component, ReliabilityResult
from projects.results.robustness import RobustnessResult
from projects.results.service_life import ServiceLifeResult
from projects.results.statics import Diagram, MemberForces, StaticsResult
from projects.results.studies import ComparisonResult, SolveResult, SweepResult

__all__ = [
    "BaseResult",
    "Check",
    "CodeCheckResult",
    "CombinationUsed",
    "ComparisonResult",
    "Component",
    "DesignSituationResult",
    "Diagram",
    "Estimate",
    "KModResult",
    "MemberForces",
    "RedundancyResult",
    "ReliabilityResult",
    "Result",
    "RobustnessResult",
    "ServiceLifeResult",
    "SolveResult",
    "StaticsResult",
    "SweepResult",
    "Variable",
]

Result = Annotated[
    StaticsResult
    | CodeCheckResult
    | ReliabilityResult
    | ServiceLifeResult
    | KModResult
    | DesignSituationResult
    | RobustnessResult
    | RedundancyResult
    | SweepResult
    | SolveResult
    | ComparisonResult,
    BY_TYPE,
]
