"""The reliability of members sized to 100 %: by FORM for each branch, and by sampling the full pulse process."""

from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Floats, Ints
from solver.control import Control
from solver.loads.pulses import Pulses, meetings
from solver.probability.families import Gumbel
from solver.reliability.form import search
from solver.reliability.sampling import Mixture, Sampled, estimate
from solver.structures.designed.members import BENDING, COMPRESSION, LEADING, NAMES, WIND, Members, interactions

GAMMA_RANGE = (0.2, 20.0)
_STARTS = np.zeros((len(NAMES), 3))  # weak timber, a high leading load and a high wind can each be a design point
_STARTS[[BENDING, COMPRESSION], 0] = -2.0, -1.0
_STARTS[LEADING, 1] = _STARTS[WIND, 2] = 3.0
_BETA_TOLERANCE = 1e-4
_FAR = 8.0
_PIECE = 128


@dataclass(frozen=True, eq=False)
class Form:
    """β [member, branch] and α [member, branch, variable]; `points` [n, variable] are all the design points reached.

    β is infinite for a branch that cannot govern, and NaN where the search failed.
    """

    betas: Floats
    alphas: Floats
    points: Floats

    @property
    def beta(self) -> Floats:
        """Each member's lowest β; NaN unless every branch has one."""
        return self.betas.min(axis=1)

    @property
    def governing(self) -> Ints:
        """The branch with that β. Of branches that agree within FORM's precision, the first."""
        return np.argmax(self.betas <= self.beta[:, None] + 1e-6, axis=1)


def values(members: Members, u: Floats, member: Ints, laws: Floats) -> Floats:
    """Return the variables for u[variable, n], given the mode and scale of both loads as laws[4, n]."""
    x = members.lasting_values(u, member)
    x[[LEADING, WIND]] = laws[::2] + laws[1::2] * Gumbel().from_normal(u[[LEADING, WIND]])
    return x


def branch_laws(members: Members) -> Floats:
    """Return the mode and scale of the leading load and of the wind [4, branch]."""
    return np.array([(*own.leading, *own.wind) for own in meetings(members.situation)]).T


def form(members: Members, control: Control) -> Form:
    """Search every member's design points, in each branch and check, and keep the nearest of each branch."""
    laws, checks = branch_laws(members), np.array(interactions(members.situation)).T
    shape = (len(members), laws.shape[1], checks.shape[1], _STARTS.shape[1])
    every = np.indices(shape).reshape(4, -1)
    wanted = (every[1] == 0) | (members.shares[2, every[0]] > 0)  # without wind, the first branch holds the others
    member, branch, check, start = every[:, wanted]

    def margins(u: Floats, problem: Ints) -> Floats:
        with np.errstate(all="ignore"):
            x = values(members, u, member[problem], laws[:, branch[problem]])
            return members.margins(x, member[problem], checks[:, check[problem]])

    betas, alphas = np.full(wanted.shape, np.inf), np.zeros((len(wanted), len(NAMES)))
    found = search(margins, np.ascontiguousarray(_STARTS[:, start]), replace(control, progress=None, threads=1))
    for row, point in zip(np.flatnonzero(wanted), found, strict=True):
        if point is not None:
            betas[row], alphas[row] = point.beta, point.alpha
    reached = np.isfinite(betas)
    by_branch = betas.reshape(*shape[:2], -1)
    nearest = by_branch.argmin(axis=2)
    index = (*np.indices(nearest.shape), nearest)
    lowest = by_branch[index]
    lost = (wanted.reshape(shape).any(axis=3) & ~reached.reshape(shape).any(axis=3)).any(axis=2)
    lowest[lost] = np.nan
    points = -betas[reached, None] * alphas[reached]
    return Form(lowest, alphas.reshape(*shape[:2], -1, len(NAMES))[index], points)


def required_gamma_M(members: Members, beta: Floats, control: Control) -> Floats:
    """Return the γ_M that brings each member from its `beta` to the target; NaN if none in `GAMMA_RANGE` does.

    β is nearly linear in ln γ_M, so the secant method needs three or four steps.
    """
    target = members.situation.target_beta
    log_gamma, miss = np.log(members.gamma_M), beta - target
    slope = np.full(len(members), 4.0)
    for _ in range(20):
        open_ = np.flatnonzero(abs(miss) > _BETA_TOLERANCE)
        if not len(open_):
            break
        step = np.clip(-miss[open_] / slope[open_], -0.7, 0.7)
        trial = np.clip(log_gamma[open_] + step, *np.log(GAMMA_RANGE))
        step = np.where(trial == log_gamma[open_], np.nan, trial - log_gamma[open_])
        new = form(members.take(open_).with_gamma_M(np.exp(trial)), control).beta - target
        slope[open_] = np.maximum((new - miss[open_]) / step, 0.01)
        log_gamma[open_], miss[open_] = trial, np.where(np.isnan(step), np.nan, new)
    return np.where(abs(miss) <= _BETA_TOLERANCE, np.exp(log_gamma), np.nan)


def failure_given(member: Members, u: Floats) -> Floats:
    """Return one member's probability of failure under the pulse process, given the variables that last."""
    terms = member.terms(member.lasting_values(u, slice(None)), slice(None))
    bending, compression, permanent, leading, wind = terms
    bending, compression, leading, wind = (np.maximum(own, 1e-30) for own in (bending, compression, leading, wind))

    def reach(q: Floats, w: Floats, dq: float, dw: float) -> Floats:
        vertical, sideways = permanent + leading * q, wind * w
        reaches = []
        for check in interactions(member.situation):
            spare = 1 - (check.bending * vertical + check.wind * sideways) / bending
            rise = (check.bending * leading * dq + check.wind * wind * dw) / bending
            t = spare / rise
            if check.axial:  # (normal + growth t)² = spare − rise t, unless the wind alone gets there under no thrust
                normal, growth = check.axial * vertical / compression, check.axial * leading * dq / compression
                left = spare - normal * normal
                half = normal * growth + rise / 2
                root = np.sqrt(np.maximum(half * half + growth * growth * left, 0.0))
                with np.errstate(divide="ignore", invalid="ignore"):
                    quadratic = np.where(half > 0, left / (half + root), (root - half) / growth**2)
                t = np.where(normal + growth * t > 0, quadratic, t)
            reaches.append(t)
        return np.minimum.reduce(reaches)

    return Pulses.of(member.situation).failure(reach)


def pulse_process(member: Members, control: Control) -> Sampled:
    """Sample what lasts around the design points of the pulse model's branches, and integrate the loads exactly."""
    situation = member.situation
    points = form(
        replace(member, situation=situation.model_copy(update={"combination": "ferry_borges"})), control
    ).points
    distances = np.linalg.norm(points, axis=1)
    near = distances < distances.min(initial=_FAR) + 2
    shifts = points[near]
    shifts[:, [LEADING, WIND]] = 0.0
    mixture = Mixture.defended(shifts, np.exp(-(distances[near] ** 2) / 4))

    def failures(u: Floats) -> Floats:  # in pieces that stay in the processor's cache
        return np.concatenate([failure_given(member, u[:, i : i + _PIECE]) for i in range(0, u.shape[1], _PIECE)])

    words = "Sampling the pulse process"
    cov, samples, seed = situation.stop_cov, situation.samples, situation.seed
    return estimate(failures, len(NAMES), mixture, cov, samples, seed, control, cost=3e-6, effort=10.0, words=words)
