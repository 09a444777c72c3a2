"""The value of one number at which the target is just met."""

from gui.results import study
from gui.results.case import Case, Kind, Summary
from gui.results.content import Block, Fact
from gui.results.glossary import TERMS
from gui.results.numbers import probability
from projects.model.analysis import Solve
from projects.results import SolveResult
from projects.rounding import to_safe_side


def _answer(case: Case[Solve, SolveResult]) -> str:
    result = case.result
    up = result.safe_side == "above"
    value = None if result.value is None else to_safe_side(result.value, up)
    return f"{'At least' if up else 'At most'} {study.with_unit(case, value)}"


def _summarise(case: Case[Solve, SolveResult]) -> Summary:
    result, words = case.result, study.number(case)[0]
    sentence = (
        f"With that value, {result.meaning[:1].lower()}{result.meaning[1:]} is {study.outcome(result, result.target)}. "
        f"{words} is now {study.with_unit(case, result.current)}."
    )
    if result.proof_risk is not None:
        sentence += f" The probability that the structure fails during that test is {probability(result.proof_risk)}."
    return Summary("muted", "Study", _answer(case), sentence=sentence, governs=words)


def _describe(case: Case[Solve, SolveResult]) -> list[Block]:
    result = case.result
    facts = [Fact("Needed", f"{_answer(case)}, rounded to the safe side")]
    if result.interval is not None:
        interval = " to ".join(study.with_unit(case, value) for value in result.interval)
        facts.append(Fact("95 % interval", interval, TERMS["95 % interval"]))
    if result.proof_risk is not None:
        facts.append(Fact("Risk of the proof load", probability(result.proof_risk), TERMS["Risk of a proof load"]))
    return study.trials(case, facts, result.value)


KIND = Kind(
    title="Solving for a target",
    criterion="",
    method="A number is solved for by repeating an analysis, with the same random numbers, until it meets its target.",
    summarise=_summarise,
    describe=_describe,
)
