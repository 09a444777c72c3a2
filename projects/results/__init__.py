"""Results, as frozen models. Units are those of the project file; None means that there is no value."""

from typing import Annotated

from projects.model.base import branch, by_type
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
    Annotated[StaticsResult, branch("statics")]
    | Annotated[CodeCheckResult, branch("code_check")]
    | Annotated[ReliabilityResult, branch("reliability")]
    | Annotated[ServiceLifeResult, branch("service_life")]
    | Annotated[KModResult, branch("k_mod")]
    | Annotated[DesignSituationResult, branch("design_situation")]
    | Annotated[RobustnessResult, branch("robustness")]
    | Annotated[RedundancyResult, branch("redundancy")]
    | Annotated[SweepResult, branch("sweep")]
    | Annotated[SolveResult, branch("solve")]
    | Annotated[ComparisonResult, branch("comparison")],
    by_type(
        "statics",
        "code_check",
        "reliability",
        "service_life",
        "k_mod",
        "design_situation",
        "robustness",
        "redundancy",
        "sweep",
        "solve",
        "comparison",
    ),
]
