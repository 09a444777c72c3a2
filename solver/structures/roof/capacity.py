"""The variable load [kN/m²] at which each member of one sampled roof reaches its limit.

Stresses are linear in the load, so each limit has a closed form. A member that fails under the permanent loads alone
has the limit OVERLOADED.
"""

from typing import NamedTuple

from solver.arrays import Bools, Floats, Ints
from solver.jit import inline, part
from solver.structures.roof.three_moments import DEAD, LIVE, solve_supports
from solver.timber.glulam import combined_capacity

K_M = 0.7
"""For a rectangle: EN 1995-1-1:2004+A1:2008, 6.1.6(2)."""
OVERLOADED, UNBREAKABLE = -1.0, 1e9
BENDING, SHEAR, ACROSS, COMBINED = range(4)
"""A beam's modes. The first three also number its stresses and the strengths f_m, f_v and f_t90; f_c90 is the last."""
ONCE_SPLIT, ZONE_FACTOR = 3, 4
SPLITS, BREAKS, BREAKS_SPLIT, PERMANENT_LOAD = range(4)
FIRST_PLACE, PLACES, STRENGTH_ROW, ROW_STEP, DENSITY_ROW = range(5)


class PurlinArrays(NamedTuple):
    """By line and bay: `indices` from FIRST_PLACE on, and in `numbers` the two stresses under 1 kNm and the weight.

    `places` has rows of x over the bay length and the number of purlins there. A span with no places cannot break.
    """

    joined: bool
    spacing: float
    length: float
    settlement: float
    compliance: Floats
    standing: Bools
    indices: Ints
    numbers: Floats
    places: Floats


class BeamArrays(NamedTuple):
    """Beam i has the sections from `starts[i]` to `starts[i + 1]`; with none, it cannot fail.

    A section has in `stresses` those under 1 kN/m, then the bending stress ONCE_SPLIT and the ZONE_FACTOR on f_t90,
    and in `rows` those of its strengths. `loads` has the causes of RoofStatics, then the beam's own weight;
    `load_rows` has the rows of all but the first.
    """

    modes: Bools
    redistribution: float
    state: Ints
    starts: Ints
    stresses: Floats
    rows: Ints
    loads: Floats
    load_rows: Ints


class Sample(NamedTuple):
    """One roof: its variables, its permanent load [kN/m²], and the factors on all its strengths.

    `strength` holds under the variable load, and `lasting` times that under the permanent loads alone.
    """

    values: Floats
    permanent: float
    strength: float
    lasting: float


@inline
def biaxial(strong: float, weak: float) -> float:
    """Return the larger left-hand side of Eq. (6.11) and (6.12), for stresses or for their shares of the strength."""
    return max(abs(strong) + K_M * abs(weak), K_M * abs(strong) + abs(weak))


@inline
def _reached(rise: float, start: float, strength: float) -> float:
    """Return the load at which |start + rise × load| reaches the strength, from below."""
    return (strength - (start if rise > 0 else -start)) / abs(rise)


@part
def line_limits(
    purlins: PurlinArrays, line: int, standing: Bools, sunk: Floats, roof: Sample, bound: float, work: Floats
) -> float:
    """Write each span's limit into work[0, 3], and return the least. Limits above `bound` are given as `bound`.

    `work` has the shape [2, 4, beams].
    """
    dead, limits, values = work[1, 3], work[0, 3], roof.values
    for bay in range(len(standing)):
        density = values[purlins.indices[line, bay, DENSITY_ROW]]
        dead[bay] = roof.permanent * purlins.spacing + purlins.numbers[line, bay, 2] * density
    for axis in range(2):
        solve_supports(
            purlins.compliance[line, axis], purlins.joined, standing, purlins.spacing, dead, sunk, work[axis]
        )
    least, half_square = bound, purlins.length * purlins.length / 2
    for bay in range(len(standing)):
        limit, index = bound, purlins.indices[line, bay]
        strong, weak = purlins.numbers[line, bay, 0], purlins.numbers[line, bay, 1]
        for k in range(index[PLACES] if standing[bay] else 0):
            t, count = purlins.places[index[FIRST_PLACE] + k, 0], purlins.places[index[FIRST_PLACE] + k, 1]
            f = values[index[STRENGTH_ROW] + k * index[ROW_STEP]] * roof.strength * count
            sag = half_square * t * (1 - t)
            x0 = strong * (work[0, DEAD, bay] * (1 - t) + work[0, DEAD, bay + 1] * t + dead[bay] * sag)
            y0 = weak * (work[1, DEAD, bay] * (1 - t) + work[1, DEAD, bay + 1] * t + dead[bay] * sag)
            x1 = strong * (work[0, LIVE, bay] * (1 - t) + work[0, LIVE, bay + 1] * t + purlins.spacing * sag)
            y1 = weak * (work[1, LIVE, bay] * (1 - t) + work[1, LIVE, bay + 1] * t + purlins.spacing * sag)
            if biaxial(x0, y0) >= f * roof.lasting:
                limit = OVERLOADED
                break
            if biaxial(x0 + limit * x1, y0 + limit * y1) >= f:
                for sign in (-1.0, 1.0):
                    limit = min(limit, _reached(x1 + sign * K_M * y1, x0 + sign * K_M * y0, f))
                    limit = min(limit, _reached(K_M * x1 + sign * y1, K_M * x0 + sign * y0, f))
        limits[bay], least = limit, min(least, limit)
    return least


@part
def beam_limits(beams: BeamArrays, roof: Sample, out: Floats) -> None:
    """Write into out[beam] the limits at which it SPLITS, BREAKS and BREAKS_SPLIT, and its PERMANENT_LOAD [kN/m]."""
    values, modes = roof.values, beams.modes
    for beam in range(len(out)):
        splits = breaks = breaks_split = 1e300
        for k in range(beams.starts[beam], beams.starts[beam + 1]):
            stress, rows = beams.stresses[k], beams.rows[k]
            f_m, f_v = max(values[rows[BENDING]], 1e-9), max(values[rows[SHEAR]], 1e-9)
            if modes[BENDING]:
                breaks, breaks_split = min(breaks, f_m / stress[BENDING]), min(breaks_split, f_m / stress[ONCE_SPLIT])
            if modes[SHEAR]:
                splits = min(splits, f_v / stress[SHEAR])
            if stress[ACROSS] > 0:
                f_t90, f_c90 = max(values[rows[ACROSS]], 1e-9) * stress[ZONE_FACTOR], max(values[rows[3]], 1e-9)
                if modes[ACROSS]:
                    splits = min(splits, f_t90 / stress[ACROSS])
                if modes[COMBINED]:
                    splits = min(splits, combined_capacity(stress[ACROSS], stress[SHEAR], f_t90, f_c90, f_v))
        load = beams.loads[beam, 0] * roof.permanent
        for cause in range(beams.load_rows.shape[1]):
            load += beams.loads[beam, 1 + cause] * values[beams.load_rows[beam, cause]]
        out[beam, SPLITS], out[beam, BREAKS], out[beam, BREAKS_SPLIT] = splits, breaks, breaks_split
        out[beam, PERMANENT_LOAD] = load
        for kind in range(PERMANENT_LOAD):
            bears = out[beam, kind] * roof.strength
            out[beam, kind] = OVERLOADED if load >= bears * roof.lasting else (bears - load) / beams.loads[beam, 0]
