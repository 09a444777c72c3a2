"""A purlin line as a continuous beam: Clapeyron's equation of three moments, solved in time linear in the bays."""

import numpy as np

from solver.arrays import Bools, Floats
from solver.jit import kernel, part

NEAR, FAR, LOADED = range(3)
"""A span's compliance: its end's rotation under 1 kNm there, under 1 kNm at the other end, and under 1 kN/m."""
LIVE, DEAD, _CARRIED = range(3)


@part
def solve_supports(
    compliance: Floats, joined: bool, standing: Bools, live: float, dead: Floats, sunk: Floats, out: Floats
) -> None:
    """Write the moments [kNm, sagging positive] over the beams into the rows LIVE and DEAD of out[3, beams].

    LIVE is that of the load `live` [kN/m] on every span. DEAD is that of the loads `dead[bay]` and of the beams'
    settlements over the bay length, `sunk[beam]`. A moment passes only between `joined` spans that both stand.
    """
    bays = len(standing)
    for i in range(bays + 1):
        out[LIVE, i] = out[DEAD, i] = out[_CARRIED, i] = 0.0
        if joined and 0 < i < bays and standing[i - 1] and standing[i]:
            far, left, right = compliance[i - 1, FAR], compliance[i - 1, LOADED], compliance[i, LOADED]
            inverse = 1 / (compliance[i - 1, NEAR] + compliance[i, NEAR] - far * out[_CARRIED, i - 1])
            kink = 2 * sunk[i] - sunk[i - 1] - sunk[i + 1] - dead[i - 1] * left - dead[i] * right
            out[LIVE, i] = (-live * (left + right) - far * out[LIVE, i - 1]) * inverse
            out[DEAD, i] = (kink - far * out[DEAD, i - 1]) * inverse
            out[_CARRIED, i] = compliance[i, FAR] * inverse
    for i in range(bays - 1, 0, -1):
        out[LIVE, i] -= out[_CARRIED, i] * out[LIVE, i + 1]
        out[DEAD, i] -= out[_CARRIED, i] * out[DEAD, i + 1]


@kernel
def support_moments(compliance: Floats, joined: bool, standing: Bools, loads: Floats, sunk: Floats) -> Floats:
    """Return the moments over the beams under `loads[bay]` and the settlements `sunk[beam]`."""
    out = np.empty((3, len(sunk)))
    solve_supports(compliance, joined, standing, 0.0, loads, sunk, out)
    return out[DEAD]
