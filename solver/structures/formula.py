"""A typed formula and its variables as a limit state."""

import math
from functools import lru_cache
from itertools import product

import numpy as np

from projects.errors import InputError
from projects.model.base import Correlation
from projects.model.formula import Formula
from projects.model.quantity import Distribution
from solver.probability.distributions import law_at
from solver.probability.formula import COMPARISONS, FormulaError, Node, parse, variables_in
from solver.probability.interpreter import Program
from solver.probability.space import RandomVector
from solver.reliability.limit_state import LimitState, System

MOST_CUTS = 200
"""min and max that multiply out to more ways of failing than this are searched as one margin."""

_LOGIC = {*COMPARISONS, "and", "or"}


def limit_state(structure: Formula) -> tuple[RandomVector, LimitState]:
    """Return the variables and the limit state in them. Raises InputError, placed within the project."""
    return _lowered(tuple(structure.variables.items()), structure.correlations, structure.formula)


@lru_cache(maxsize=4)  # a project's analyses and its live estimate share one model
def _lowered(
    variables: tuple[tuple[str, float | Distribution], ...], correlations: tuple[Correlation, ...], text: str
) -> tuple[RandomVector, LimitState]:
    laws = {}
    for name, quantity in variables:
        laws[name] = law_at(quantity, ("structure", "variables", name))
    try:
        vector = RandomVector(list(laws), list(laws.values()), correlations)
        tree = parse(text, laws)
    except FormulaError as error:
        raise error.under("structure", "formula") from None
    except InputError as error:
        raise error.under("structure") from None
    if variables_in(tree).isdisjoint(vector.random_names):
        raise InputError(("structure", "formula"), "it reads no random variable, so there is no probability to find")
    if tree.kind == "not" or _is_logic(tree):
        cause = "it must be a margin that is 0 or less at failure, not a condition: write R - S for R > S"
        raise InputError(("structure", "formula"), cause)
    program = Program([tree], vector)
    state = LimitState(
        vector.dimension,
        lambda u: program(u)[0],
        program.cost,
        _jumps(tree),
        _system(tree, vector),
        not _is_plain(tree, set()),
    )
    return vector, state


def _is_logic(node: Node) -> bool:
    return isinstance(node.value, tuple) and node.value[0] in _LOGIC


def _jumps(tree: Node) -> bool:
    waiting = [tree]
    while waiting:
        node = waiting.pop()
        if node.kind in ("if", "not", "tan") or _is_logic(node):
            return True
        waiting += node.arguments
    return False


def _is_plain(node: Node, seen: set[object]) -> bool:
    """Tell whether a formula reads each variable once, through operations without a turning point."""
    if node.kind == "variable":
        fresh = node.value not in seen
        seen.add(node.value)
        return fresh
    steady = node.kind in ("number", "chain", "negative", "exp", "log", "sqrt") and not _is_logic(node)
    return steady and all(_is_plain(argument, seen) for argument in node.arguments)


def _system(tree: Node, vector: RandomVector) -> System | None:
    """Read min at the top of a formula as a series system and max as a parallel one, however they are nested."""
    cuts = _cuts(tree)
    if len(cuts) > MOST_CUTS or (len(cuts) == 1 and len(cuts[0]) == 1):
        return None
    numbers = {branch: number for number, branch in enumerate(dict.fromkeys(b for cut in cuts for b in cut))}
    width = max(map(len, cuts))
    rows = [[numbers[branch] for branch in (cut * width)[:width]] for cut in cuts]
    return System(Program(list(numbers), vector), np.array(rows))


def _extreme_outside(node: Node) -> Node:
    """Rewrite a sum with one min or max among its terms, such as 1 - max(a, b), as min(1 - a, 1 - b)."""
    if not (isinstance(node.value, tuple) and node.value[0] in ("+", "-")):
        return node
    places = [place for place, term in enumerate(node.arguments) if term.kind in ("min", "max")]
    if len(places) != 1:
        return node
    place, terms = places[0], node.arguments
    if len(terms) * len(terms[place].arguments) > 10 * MOST_CUTS:
        return node
    least = (terms[place].kind == "min") == (place == 0 or node.value[place - 1] == "+")
    sums = (node._replace(arguments=(*terms[:place], each, *terms[place + 1 :])) for each in terms[place].arguments)
    return Node("min" if least else "max", tuple(sums))


def _cuts(node: Node) -> list[tuple[Node, ...]]:
    """Return the sets of branches that fail the node when they fail together."""
    node = _extreme_outside(node)
    if node.kind not in ("min", "max"):
        return [(node,)]
    parts = [_cuts(argument) for argument in node.arguments]
    if node.kind == "min":
        return list(dict.fromkeys(cut for part in parts for cut in part))
    if math.prod(map(len, parts)) > MOST_CUTS:
        return [(node,)]
    return [tuple(dict.fromkeys(branch for cut in choice for branch in cut)) for choice in product(*parts)]
