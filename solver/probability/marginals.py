"""Laws lowered to arrays, and the kernel that maps rows of normal values through them.

Normal and lognormal laws have closed forms. Every other law is a table of cubics, continuous from
cell to cell, whose error amounts to less than 1e-5 in u up to |u| = 12.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from solver.arrays import Floats, Ints
from solver.jit import inline, kernel
from solver.probability.families import Lognormal, Normal, Positive
from solver.probability.laws import REACH, Law, Scaled
from solver.probability.vector_math import exp, log

_LINEAR, _LOGNORMAL, _TABLE, _LOG_TABLE, _ATOM_TABLE = range(5)
_CELLS, _TERMS = 2368, 4
_NEAREST = -20.0  # ln(u - atom) where the table of a law with an atom starts
_NODES = (1 - np.cos(np.pi * np.arange(_TERMS) / (_TERMS - 1))) / 2
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_NODES, increasing=True))
_GRID = np.append((np.arange(_CELLS)[:, None] + _NODES[:-1]).ravel(), _CELLS)
_OF_CELL = (_TERMS - 1) * np.arange(_CELLS)[:, None] + np.arange(_TERMS)


@lru_cache(maxsize=512)
def _table(law: Law) -> tuple[int, float, float, Floats]:
    """Return the kind of table, its start, its cells per unit, and its coefficients."""
    if law.atom > -REACH:
        start, end = _NEAREST, math.log(max(REACH - law.atom, 1.0))
        kind, values = _ATOM_TABLE, law.from_normal(law.atom + np.exp(start + _GRID * (end - start) / _CELLS))
    else:
        start, end = -REACH, REACH
        kind, values = _TABLE, law.from_normal(start + _GRID * (end - start) / _CELLS)
        if isinstance(law, Positive):
            kind, values = _LOG_TABLE, np.log(np.maximum(values, 1e-305))
    cells = values[_OF_CELL]
    coefficients = np.einsum("cn,tn->ct", cells - cells[:, :1], _TO_COEFFICIENTS)
    coefficients[:, 0] = cells[:, 0]
    return kind, start, _CELLS / (end - start), coefficients.ravel()


def lower(laws: Sequence[Law]) -> tuple[Ints, Floats, Floats]:
    """Return for each law its kind and table number, its parameters, and all the tables."""
    numbers: dict[Law, int] = {}
    kinds, parameters = [], []
    for law in laws:
        base, offset, scale = (law.base, law.offset, law.scale) if isinstance(law, Scaled) else (law, 0.0, 1.0)
        if law.fixed:
            kind, row = (_LINEAR, 0), (law.mean, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        elif isinstance(base, Normal):
            kind, row = (_LINEAR, 0), (offset, scale, 0.0, 0.0, 0.0, 0.0, 0.0)
        elif isinstance(base, Lognormal):
            kind, row = (_LOGNORMAL, 0), (offset, scale, base.shape, 0.0, 0.0, 0.0, 0.0)
        else:
            form, start, density, _ = _table(base)
            kind = form, numbers.setdefault(base, len(numbers))
            row = (offset, scale, start, density, base.atom, *law.bounds)
        kinds.append(kind)
        parameters.append(row)
    tables = np.array([_table(base)[3] for base in numbers]).reshape(-1, _CELLS * _TERMS)
    return np.array(kinds, dtype=np.int64).reshape(-1, 2), np.array(parameters).reshape(-1, 7), tables


@inline
def _locate(place: float) -> tuple[int, float]:
    """Return where a cell's coefficients start, and the place within the cell."""
    place = place if place > 0.0 else 0.0
    place = place if place < _CELLS - 1e-9 else _CELLS - 1e-9
    cell = np.int32(place)
    return cell * _TERMS, place - cell  # type: ignore[return-value]


@kernel
def through_law(z: Floats, x: Floats, kind: Ints, parameters: Floats, tables: Floats) -> None:
    """Write into x the values of one lowered law at the standard normal values z, which must be another array."""
    offset, scale, start, density = parameters[0], parameters[1], parameters[2], parameters[3]
    atom, least, most = parameters[4], parameters[5], parameters[6]
    form, n = kind[0], len(x)
    if form == _LINEAR:
        for j in range(n):
            x[j] = offset + scale * z[j]
        return
    if form == _LOGNORMAL:
        for j in range(n):
            x[j] = offset + scale * exp(min(start * z[j], 600.0))
        return
    table, cells = tables[kind[1]], np.empty(n, dtype=np.int32)
    if form == _ATOM_TABLE:
        for j in range(n):
            cells[j], x[j] = _locate((log(z[j] - atom) - start) * density)
    else:
        for j in range(n):
            cells[j], x[j] = _locate((z[j] - start) * density)
    for j in range(n):
        t, c = x[j], np.uint32(cells[j])
        high = table[c + np.uint32(2)] + t * table[c + np.uint32(3)]
        x[j] = table[c] + t * (table[c + np.uint32(1)] + t * high)
    if form == _LOG_TABLE:
        for j in range(n):
            x[j] = exp(x[j])
    for j in range(n):
        value = offset + scale * x[j]
        value = value if value > least else least
        x[j] = value if value < most else most
    if form == _ATOM_TABLE:
        for j in range(n):
            x[j] = 0.0 if z[j] <= atom else x[j]
