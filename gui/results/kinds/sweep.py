"""β or the utilisation over a range of one number."""

from itertools import pairwise

from gui.results import study
from gui.results.case import Case, Kind, Summary
from gui.results.content import Block, listed
from projects.model.analysis import Sweep
from projects.results import SweepResult


def _summarise(case: Case[Sweep, SweepResult]) -> Summary:
    result = case.result
    known = [(own.value, own.outcome) for own in result.trials if own.outcome is not None]
    if not known:
        return Summary("warning", "No result", "No value gave a result")
    (low, first), (high, last) = known[0], known[-1]
    measure = "β" if result.measure == "beta" else "Utilisation"
    value = f"{measure} {study.outcome(result, first)} to {study.outcome(result, last)}"
    sentence = f"Varied: {study.number(case)[0]}, from {study.with_unit(case, low)} to {study.with_unit(case, high)}."
    crossings = [
        f"between {study.with_unit(case, a)} and {study.with_unit(case, b)}"
        for (a, here), (b, there) in pairwise(known)
        if study.meets(result, here) != study.meets(result, there)
    ]
    if crossings:
        sentence += f" The target is crossed {listed(crossings)}."
    else:
        sentence += f" The target is {'met' if study.meets(result, first) else 'missed'} at every value with a result."
    return Summary("muted", "Study", value, sentence=sentence, governs=study.number(case)[0])


def _describe(case: Case[Sweep, SweepResult]) -> list[Block]:
    return study.trials(case, [])


KIND = Kind(
    title="Sweep",
    criterion="",
    method="A sweep repeats an analysis over a range of one number. All its runs share their random numbers.",
    summarise=_summarise,
    describe=_describe,
)
