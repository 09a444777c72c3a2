"""FORM for a frame's sections, modes and load cases.

A check depends strongly on its own member and on the loads, and only weakly on each other member. Each search therefore
runs first in those variables and in one direction that stands for all the rest; the weakest checks then go on in full.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.control import Control
from solver.reliability.form import DesignPoint, search
from solver.reliability.limit_state import LimitState, System
from solver.reliability.mixture import Mixture
from solver.structures.frame.failure import LOST, chosen_utilisations
from solver.structures.frame.routes import PlainRoute, margin
from solver.structures.frame.sampled import Place, SampledFrame, Timeline
from solver.timber import clauses

_LEADING, _ACCOMPANYING = 3.5, 2.0
"""Searches start under high loads, where a force that the variable load reverses has its final sign."""
_DECAYED_SHARE, _DECAYING_CLAUSES = 0.4, 3
_DIRECTIONS, _RADII = 24, np.arange(1, 65) / 8
_GIVING_WAY = ((0.5, 0.6), (0.8, 0.3), (1.0, 0.0))  # share decayed, and share kept of the weakest design point
_STEP = 1e-5
_NIL = 1e-7
ALL_UP_TO, FEW = 600, 60
"""Up to so many sections, modes and load cases are all searched. Of more, the weakest and each member's weakest are."""
_REMOTE = 20.0
"""A check whose first estimate of β exceeds this is not searched. Buckling can halve such an estimate."""
_ITERATIONS = 50
_RIVALS, _CLOSE_RIVALS = 0.4, 0.9
_FULL_SEARCH_SECONDS = 1.0
_POLISHED_WITHIN = 2.5
_SCREENED_AT_ONCE = 2**21
_MOST_DISTINCT = 400
_SAME_DIRECTION = 0.9999
_NEGLIGIBLE = 20.0  # added to β², for a probability some 20 000 times smaller
_SLIGHT_SHIFT = 0.01


class Candidate(NamedTuple):
    """A check in a load case, with its utilisation and gradient at the start of its search, and the β they suggest."""

    check: int
    case: int
    estimate: float
    used: float
    start: Floats
    gradient: Floats
    decay: Floats | None = None  # what the start adds to make one face decay deeply


@dataclass(frozen=True, eq=False)
class Component:
    """A candidate's design point; None if the search did not converge."""

    place: Place
    case: str
    candidate: Candidate
    point: DesignPoint | None


def distinct(components: Sequence[Component]) -> list[Component]:
    """Return the converged components that add to the probability of failure, without near repeats; weakest first."""
    kept: list[Component] = []
    alphas: list[Floats] = []
    reach = np.inf
    for own in components:
        if own.point is None or own.point.beta > reach or len(kept) == _MOST_DISTINCT:
            break
        if not kept or np.max(np.array(alphas) @ own.point.alpha) < _SAME_DIRECTION:
            kept.append(own)
            alphas.append(own.point.alpha)
            reach = min(reach, math.sqrt(max(own.point.beta, 0.0) ** 2 + _NEGLIGIBLE))
    return kept


def mixture_around(components: Sequence[Component], dimension: int) -> Mixture | None:
    """Return a density for the fast route: the design points without their leading loads, and a defensive share.

    A search that did not converge still shows a direction, which is taken if it may matter. So are the starts
    of deep decay, from which a search may have slid away to another way to fail.
    """
    points = [own.point for own in distinct(components) if own.point]
    for own in unsettled(components):
        alpha = own.candidate.gradient / np.linalg.norm(own.candidate.gradient)
        points.append(DesignPoint(-own.candidate.estimate * alpha, own.candidate.estimate, alpha, 0))
    weakest = min((point.beta for point in points), default=np.inf)
    for shift in {id(own.candidate.decay): own.candidate.decay for own in components}.values():
        if shift is not None and (beta := float(np.linalg.norm(shift)) + 1) ** 2 < max(weakest, 0.0) ** 2 + _NEGLIGIBLE:
            points.append(DesignPoint(shift, beta, -shift / beta, 0))
    if not points or not dimension:
        return None
    shifts = (np.where(np.abs(point.u) > _SLIGHT_SHIFT, point.u, 0.0)[:dimension] for point in points)
    return Mixture.around([replace(point, u=shift) for point, shift in zip(points, shifts, strict=True)])


def unsettled(components: Sequence[Component]) -> list[Component]:
    """Return the components whose search did not converge although they may be among the weakest."""
    found = {own.candidate[:2] for own in components if own.point}
    weakest = min((own.point.beta for own in components if own.point), default=_REMOTE)
    lost = [own for own in components if own.candidate[:2] not in found and own.candidate.gradient.any()]
    return [own for own in lost if own.candidate.estimate < max(weakest, 0.0) + 1]


class Search:
    """The design points of the frame as it is at one age, under the largest loads of `years`."""

    def __init__(self, frame: SampledFrame, age: float, years: float) -> None:
        self.frame, self.age = frame, age
        self.route = PlainRoute(frame, Timeline(np.array([age]), np.array([years])))
        variables = frame.variables
        names = (*variables.vector.random_names, *self.route.leaders.random_names)
        self._row = {name: row for row, name in enumerate(names)}
        owners = dict(zip(variables.register.names, variables.register.owners, strict=True))
        self._rows_of: dict[object, list[int]] = {}
        for name, row in self._row.items():
            self._rows_of.setdefault(owners.get(name), []).append(row)

    def components(self, control: Control, most: int = ALL_UP_TO, only_decaying: bool = False) -> list[Component]:
        """Return the components, the weakest first and those that did not converge last."""
        if not self.route.dimension:
            return []
        candidates = self._with_decay_starts(self._candidates(most, only_decaying, control.part(0.0, 0.15)))
        if not candidates:
            return []
        frame = self.frame
        points = self._search_reduced(candidates, control.part(0.15, 0.7))
        found = sorted(((point, k) for k, point in enumerate(points) if point), key=lambda pair: pair[0].beta)
        each = 4 * (self.route.dimension + 1) * (frame.solving_cost + 1e-8 * self.route.dimension)
        again = [
            (point, k)
            for point, k in found[: max(1, int(_FULL_SEARCH_SECONDS * most / ALL_UP_TO / each))]
            if point.beta < max(found[0][0].beta, 0.0) + _POLISHED_WITHIN
        ]
        if again:
            margins, starts = self._margins([candidates[k] for _, k in again]), np.array([p.u for p, _ in again]).T
            for (before, k), point in zip(
                again, search(margins, starts, control.part(0.7, 1.0), _ITERATIONS), strict=True
            ):
                points[k] = point if point and point.beta * before.beta > 0 else before
        components = [
            Component(frame.places[own.check], frame.exposure.cases[own.case].name, own, point)
            for own, point in zip(candidates, points, strict=True)
        ]
        components.sort(key=lambda own: own.point.beta if own.point else np.inf)
        return components + self._giving_way(components[0])

    def _giving_way(self, weakest: Component) -> list[Component]:
        """Return starts, not searched, for decay on unchecked members: as they give way, others take over."""
        decay, checked = self.frame.model.project.decay, {place.member for place in self.frame.places}
        if all(own.member in checked for own in decay.values()):
            return []
        weak = weakest.point.u if weakest.point else 0.0
        return [
            replace(
                weakest, point=None, candidate=weakest.candidate._replace(estimate=np.inf, decay=shift + kept * weak)
            )
            for share, kept in _GIVING_WAY
            for name, shift in self._decay_starts(share)
            if decay[name].member not in checked
        ]

    def limit_state(self, components: Sequence[Component]) -> LimitState:
        """Return the whole frame's limit state, with these components as the branches of its series system."""
        margins = self._margins([own.candidate for own in components])

        def branches(u: Floats) -> Floats:
            return np.array([margins(u, np.full(u.shape[1], k)) for k in range(len(components))])

        system = System(branches, np.arange(len(components))[:, None])
        return LimitState(self.route.dimension, self.route.margins, self.route.cost, system=system)

    def _utilisations(self, u: Floats, case: Ints, chosen: Ints) -> Floats:
        frame, (values, loads) = self.frame, self.route.physical(u)
        return chosen_utilisations(frame.lowered, frame.block(), values, loads[0], self.age, frame.checks, case, chosen)

    def _margins(self, candidates: list[Candidate]) -> Callable[[Floats, Ints], Floats]:
        checks, cases = np.array([own[:2] for own in candidates], dtype=np.int64).reshape(-1, 2).T
        return lambda u, problem: margin(self._utilisations(u, cases[problem], checks[problem][None])[0])

    def _start(self, number: int) -> Floats:
        case, variables = self.frame.exposure.cases[number], self.frame.variables
        high = {variables.register.names[variables.accompanying_rows[j]]: _ACCOMPANYING for j in case.accompanying}
        if case.episode >= 0:
            high = {self.route.leaders.names[case.episode]: _LEADING}
        start = np.zeros(self.route.dimension)
        for name in high.keys() & self._row.keys():
            start[self._row[name]] = high[name]
        return start

    def _applying(self, case: int, used: Floats, only_decaying: bool) -> Ints:
        """Return the checks that are stressed at the start, and are not plain bending under another name."""
        checks, elements = self.frame.checks, self.frame.model.mesh.elements
        clause = checks[:, 2]
        applies = np.abs(used) > _NIL
        at_station = np.full((LOST + 1, checks[:, 1].max() + 1), np.nan)  # NaN where a mode is switched off
        at_station[clause, checks[:, 1]] = used
        no_compression = at_station[clauses.BUCKLING_Y] <= at_station[clauses.BENDING] + _NIL
        for own, idle in (
            (clauses.TENSION, at_station[clauses.TENSION] <= at_station[clauses.BENDING] + _NIL),
            (clauses.BUCKLING_Y, no_compression),
            (clauses.BUCKLING_Z, no_compression),
            (
                clauses.TIPPING_COMPRESSION,
                at_station[clauses.TIPPING_COMPRESSION] <= at_station[clauses.TIPPING] ** 2 + _NIL,
            ),
        ):
            applies &= (clause != own) | ~idle[checks[:, 1]]
        decays = np.array([bool(element.decay) for element in elements])[checks[:, 0]]
        applies = np.where(clause == LOST, decays & (case == 0), applies)
        return np.flatnonzero(applies & decays if only_decaying and decays.any() else applies)

    def _candidates(self, most: int, only_decaying: bool, control: Control) -> list[Candidate]:
        frame = self.frame
        cases, everything = range(len(frame.exposure.cases)), np.arange(len(frame.checks))[:, None]
        starts = [self._start(case) for case in cases]
        used = [self._utilisations(starts[case][:, None], np.array([case]), everything)[:, 0] for case in cases]
        applying = [self._applying(case, used[case], only_decaying) for case in cases]
        if sum(map(len, applying)) > 4 * most:
            applying = self._most_stressed(applying, used, _RIVALS if most else _CLOSE_RIVALS)
        found: list[Candidate] = []
        for case in cases:
            control.report(case / len(cases), "Finding the weakest sections")
            if len(checks := applying[case]):
                base = margin(used[case][checks])
                gradients = self._gradients(starts[case], case, checks, base, control)
                estimates = (base - gradients @ starts[case]) / np.maximum(np.linalg.norm(gradients, axis=1), 1e-12)
                found += [
                    Candidate(check, case, estimate, used[case][check], starts[case], gradient.copy())
                    for check, estimate, gradient in zip(checks.tolist(), estimates, gradients, strict=True)
                ]
                found = self._weakest(found, most)
        return found

    def _most_stressed(self, applying: list[Ints], used: list[Floats], rivals: float) -> list[Ints]:
        """Keep a section of each member and clause in each load case that has a share of the worst case's stress."""
        frame = self.frame
        group = frame.lowered.layout.element_member[frame.checks[:, 0]] * (LOST + 1) + frame.checks[:, 2]
        decays = np.array([bool(element.decay) for element in frame.model.mesh.elements])[frame.checks[:, 0]]
        group = np.where(decays, group.max() + 1 + frame.checks[:, 0] * (LOST + 1) + frame.checks[:, 2], group)
        worst, kept = np.zeros(group.max() + 1), []
        for checks, own in zip(applying, used, strict=True):
            ranked = checks[np.argsort(-own[checks], kind="stable")]
            kept.append(ranked[np.unique(group[ranked], return_index=True)[1]])
            np.maximum.at(worst, group[kept[-1]], own[kept[-1]])
        return [
            checks[own[checks] >= rivals * worst[group[checks]] - _NIL] for checks, own in zip(kept, used, strict=True)
        ]

    def _gradients(self, start: Floats, case: int, checks: Ints, base: Floats, control: Control) -> Floats:
        """Return [check, variable]. One solution for each variable serves all checks."""
        gradients, width = np.empty((len(checks), len(start))), max(1, min(256, _SCREENED_AT_ONCE // len(checks)))
        for first in range(0, len(start), width):
            control.check()
            rows = np.arange(first, min(first + width, len(start)))
            u = np.repeat(start[:, None], len(rows), axis=1)
            u[rows, rows - first] += _STEP
            moved = self._utilisations(u, np.full(len(rows), case), checks[:, None])
            gradients[:, rows] = (margin(moved) - base[:, None]) / _STEP
        return gradients

    def _weakest(self, candidates: list[Candidate], most: int) -> list[Candidate]:
        """Of those within reach keep up to `most` of the weakest, and each member's weakest in each mode.

        Each member's weakest of all is kept however remote it seems, and so is that of each decaying element in each
        clause, as the estimate does not see decay that the median section lacks. Weakness is judged both by the
        estimate and by the utilisation, because loads that nearly cancel give a far too low estimate.
        """
        frame, kept = self.frame, set()
        reach = max(_REMOTE, 4 * min(own.estimate for own in candidates))
        by_estimate = sorted(range(len(candidates)), key=lambda k: candidates[k].estimate)
        for ranked in (by_estimate, sorted(by_estimate, key=lambda k: -candidates[k].used)):
            seen = set[object]()
            for rank, k in enumerate(ranked):
                own = candidates[k]
                (member, mode, _), (index, _, clause) = frame.places[own.check], frame.checks[own.check].tolist()
                whole = (index, clause) if frame.model.mesh.elements[index].decay else member
                if whole not in seen or (own.estimate < reach and (2 * rank < most or (member, mode) not in seen)):
                    kept.add(k)
                seen |= {member, whole, (member, mode)}
        return [candidates[k] for k in by_estimate if k in kept]

    def _with_decay_starts(self, candidates: list[Candidate]) -> list[Candidate]:
        """Add starts for each decaying face, as each is a way to fail that the median section does not show.

        They go to each element's few weakest clauses, by either measure, and to the loss of its section.
        """
        model, extra, seen = self.frame.model, [], set()
        starts = self._decay_starts(_DECAYED_SHARE)
        for ranked, most in ((sorted(candidates, key=lambda own: -own.used), _DECAYING_CLAUSES), (candidates, 1)):
            clauses_of: dict[int, set[int]] = {}
            for own in ranked:
                index, _, clause = self.frame.checks[own.check].tolist()
                taken = clauses_of.setdefault(index, set())
                if clause not in taken and (clause == LOST or len(taken - {LOST}) < most):
                    taken.add(clause)
                    extra += [
                        own._replace(start=own.start + shift, estimate=np.inf, decay=shift)
                        for decay, shift in starts
                        if decay in model.mesh.elements[index].decay and own[:2] not in seen
                    ]
                    seen.add(own[:2])
        return candidates + extra

    def _decay_starts(self, share: float) -> list[tuple[str, Floats]]:
        """Return, by the name of their decay, the likeliest points at which one face has lost a share of the section.

        Evidence can leave two of them, an early slow decay and a late fast one, so every direction is tried.
        """
        model, variables, names = self.frame.model, self.frame.variables, self.frame.variables.register.names
        if self.age == 0 or not model.fronts:
            return []
        angle, radius = np.meshgrid(np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False), _RADII, indexing="ij")
        plane = np.array([radius * np.cos(angle), radius * np.sin(angle)])
        rows = [[self._row.get(names[row]) for row in own] for own in variables.front_rows]
        u = np.zeros((variables.vector.dimension, angle.size))
        for own in rows:
            for row, values in zip(own, plane, strict=True):
                if row is not None:
                    u[row] = values.ravel()
        x, found = variables.vector.to_physical(u), []
        for front, (rate, lag), own in zip(model.fronts, variables.front_rows, rows, strict=True):
            size = model.mean_size(model.project.decay[front.decay].member)[front.cuts_depth]
            deep = front.depth(x[rate], x[lag], self.age).reshape(angle.shape) >= share * size
            reach = np.where(deep.any(axis=1), deep.argmax(axis=1), len(_RADII))
            for turn in np.flatnonzero((reach < np.roll(reach, 1)) & (reach <= np.roll(reach, -1)))[:3]:
                shift = np.zeros(self.route.dimension)
                for row, value in zip(own, plane[:, turn, reach[turn]], strict=True):
                    if row is not None:
                        shift[row] = value
                found.append((front.decay, shift))
        return found

    def _search_reduced(self, candidates: list[Candidate], control: Control) -> list[DesignPoint | None]:
        dimension, shared = self.route.dimension, self._rows_of.get(None, [])
        elements = [self.frame.model.mesh.elements[self.frame.checks[own.check, 0]] for own in candidates]
        strong = [
            shared + self._rows_of.get(e.member, []) + self._rows_of.get((e.member, e.section), []) for e in elements
        ]
        rows = np.full((len(candidates), max(map(len, strong))), dimension)  # a spare row takes the padding
        rest = np.zeros((len(candidates), dimension + 1))
        starts = np.zeros((rows.shape[1] + 1, len(candidates)))
        for k, (own, listed) in enumerate(zip(candidates, strong, strict=True)):
            rows[k, : len(listed)], starts[: len(listed), k] = listed, own.start[listed]
            rest[k, :dimension] = own.gradient
            rest[k, listed] = 0.0
        rest /= np.maximum(np.linalg.norm(rest, axis=1, keepdims=True), 1e-30)
        rest = np.ascontiguousarray(rest.T)

        def full(v: Floats, problem: Ints) -> Floats:
            u = np.take(rest, problem, axis=1)
            u *= v[-1]
            u[rows[problem].T, np.arange(len(problem))] = v[:-1]
            return u[:dimension]

        margins, group = self._margins(candidates), max(1, _SCREENED_AT_ONCE // 8 // (dimension + 1))

        def reduced(v: Floats, problem: Ints) -> Floats:
            parts = [slice(first, first + group) for first in range(0, len(problem), group)]
            return np.concatenate([margins(full(v[:, part], problem[part]), problem[part]) for part in parts])

        def expanded(k: int, point: DesignPoint) -> DesignPoint:
            alpha = full(point.alpha[:, None], np.array([k]))[:, 0]
            return replace(point, u=-point.beta * alpha, alpha=alpha)

        # A search can end on the far side of a failure region, where its β has the wrong sign.
        holds = reduced(np.zeros_like(starts), np.arange(len(candidates))) > 0
        return [
            expanded(k, point) if point and (point.beta > 0) == holds[k] else None
            for k, point in enumerate(search(reduced, starts, control, _ITERATIONS))
        ]
