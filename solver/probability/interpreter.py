"""Runs a formula on blocks of samples: one compiled kernel for all formulas, reading a list of instructions.

An undefined value (NaN) passes through every operation, comparisons, min and max included. Only the branch of an
`if` that is not taken, and the right side of an `and` or `or` that is already decided, may be undefined freely.
"""

import math
from collections.abc import Sequence

import numpy as np

from solver.arrays import Floats, Ints
from solver.jit import kernel
from solver.probability.formula import Node
from solver.probability.space import RandomVector, fill_physical
from solver.probability.vector_math import exp, log

_OPERATIONS = (
    *("+", "-", "*", "/", "min", "max", "<", "<=", "==", "if", "abs", "sqrt", "exp", "log"),
    *("**", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "log10", "output"),
)
_ADD, _SUBTRACT, _MULTIPLY, _DIVIDE, _MIN, _MAX, _LESS, _AT_MOST, _EQUAL, _IF, _ABS, _SQRT, _EXP, _LOG = range(14)
_POWER, _SIN, _COS, _TAN, _ASIN, _ACOS, _ATAN, _SINH, _COSH, _TANH, _LOG10, _OUTPUT = range(14, 26)
_CODES = {name: code for code, name in enumerate(_OPERATIONS)}
_WHOLE_POWER = 64
_CACHE_VALUES = 2**15


class Program:
    """Formulas in the variables of a random vector, as a function of u[dimension, n] that gives values[formula, n]."""

    def __init__(self, formulas: Sequence[Node], vector: RandomVector) -> None:
        self._vector, self._outputs = vector, len(formulas)
        self._rows: dict[float | str | tuple[str, ...], int] = {name: row for row, name in enumerate(vector.names)}
        self._values = [0.0] * len(vector.names)  # a row of the work space for each variable, constant and result
        self._results: set[int] = set()
        self._free: list[int] = []
        self._steps: list[tuple[int, ...]] = []
        for index, formula in enumerate(formulas):
            row = self._row(formula)
            self._steps.append((_OUTPUT, index, row, row, row))
            self._release(row)
        self._arrays = (np.array(self._steps), np.array(self._values), *vector.arrays)

    def __call__(self, u: Floats) -> Floats:
        if len(u) != self._vector.dimension:
            raise ValueError(f"u must have {self._vector.dimension} rows, not {len(u)}")
        return _run(np.ascontiguousarray(u), self._outputs, *self._arrays)

    @property
    def cost(self) -> float:
        """Roughly the seconds that one sample takes."""
        steps = sum(15.0 if _POWER <= step[0] < _OUTPUT else 0.4 for step in self._steps)
        return 1e-9 * (steps + 1.5 * len(self._vector.names) + 0.2 * len(self._vector.arrays[1]))

    def _constant(self, value: float) -> int:
        if value not in self._rows:
            self._rows[value] = len(self._values)
            self._values.append(value)
        return self._rows[value]

    def _release(self, *rows: int) -> None:
        self._free += self._results.intersection(rows)

    def _emit(self, operation: str, *rows: int, keep: int = -1) -> int:
        """Add an instruction. Its result never shares a row with its arguments, or the loop would not vectorise."""
        if not self._free:
            self._free.append(len(self._values))
            self._results.add(len(self._values))
            self._values.append(0.0)
        result = self._free.pop()
        self._steps.append((_CODES[operation], result, *(rows * 3)[:3]))
        self._release(*(row for row in rows if row != keep))
        return result

    def _row(self, node: Node) -> int:
        kind, arguments, value = node
        if kind == "variable":
            return self._rows[value]
        if isinstance(value, float):
            return self._constant(value)
        row = self._row(arguments[0])
        if kind in ("chain", "min", "max"):
            for index, argument in enumerate(arguments[1:]):
                row = self._binary(value[index] if kind == "chain" else kind, row, self._row(argument))
            return row
        if kind == "**":
            power = arguments[1].value
            if isinstance(power, float) and power.is_integer() and 1 <= power <= _WHOLE_POWER:
                return self._whole_power(row, int(power))
            return self._emit("sqrt", row) if power == 0.5 else self._emit("**", row, self._row(arguments[1]))
        if kind == "if":
            return self._emit("if", row, self._row(arguments[1]), self._row(arguments[2]))
        if kind == "negative":
            return self._emit("*", row, self._constant(-1.0))
        return self._not(row) if kind == "not" else self._emit(kind, row)

    def _not(self, row: int) -> int:
        return self._emit("==", row, self._constant(0.0))

    def _binary(self, operator: str, a: int, b: int) -> int:
        if operator in (">", ">="):
            return self._emit(operator.replace(">", "<"), b, a)
        if operator == "!=":
            return self._not(self._emit("==", a, b))
        if operator == "and":
            return self._emit("if", a, self._not(self._not(b)), self._constant(0.0))
        if operator == "or":
            return self._emit("if", a, self._constant(1.0), self._not(self._not(b)))
        return self._emit(operator, a, b)

    def _whole_power(self, base: int, power: int) -> int:
        row = base
        for bit in f"{power:b}"[1:]:
            row = self._emit("*", row, row, keep=base)
            if bit == "1":
                row = self._emit("*", row, base, keep=base)
        if row != base:
            self._release(base)
        return row


@kernel
def _run(
    u: Floats,
    outputs: int,
    steps: Ints,
    values: Floats,
    starts: Ints,
    sources: Ints,
    factors: Floats,
    kinds: Ints,
    parameters: Floats,
    tables: Floats,
) -> Floats:
    count = u.shape[1]
    out = np.empty((outputs, count))
    block = max(1, min(count, 1024, max(64, _CACHE_VALUES // len(values) // 32 * 32)))
    rows = np.empty((len(values), block))
    for i in range(len(kinds), len(values)):
        for j in range(block):
            rows[i, j] = values[i]
    for first in range(0, count, block):
        n = min(block, count - first)
        fill_physical(u, first, n, rows, starts, sources, factors, kinds, parameters, tables)
        for k in range(len(steps)):
            code, a, b, c = steps[k, 0], rows[steps[k, 2]], rows[steps[k, 3]], rows[steps[k, 4]]
            x = out[steps[k, 1], first:] if code == _OUTPUT else rows[steps[k, 1]]
            if code == _ADD:
                for j in range(n):
                    x[j] = a[j] + b[j]
            elif code == _SUBTRACT:
                for j in range(n):
                    x[j] = a[j] - b[j]
            elif code == _MULTIPLY:
                for j in range(n):
                    x[j] = a[j] * b[j]
            elif code == _DIVIDE:
                for j in range(n):
                    x[j] = a[j] / b[j]
            elif code == _OUTPUT:
                for j in range(n):
                    x[j] = a[j]
            elif code <= _MAX:
                sign = 1.0 if code == _MIN else -1.0
                for j in range(n):
                    p, q = a[j], b[j]
                    x[j] = p if (sign * p < sign * q) | math.isnan(p) else q
            elif code <= _EQUAL:
                less, equal = 1.0 * (code != _EQUAL), 1.0 * (code != _LESS)
                for j in range(n):
                    p, q = a[j], b[j]
                    x[j] = less if p < q else equal if p == q else 0.0 if p > q else math.nan
            elif code == _IF:
                for j in range(n):
                    p, q, r = a[j], b[j], c[j]
                    x[j] = p if math.isnan(p) else q if p != 0 else r
            elif code == _ABS:
                for j in range(n):
                    x[j] = abs(a[j])
            elif code == _SQRT:
                for j in range(n):
                    x[j] = math.sqrt(a[j])
            elif code == _EXP:
                for j in range(n):
                    x[j] = exp(a[j])
            elif code == _LOG:
                for j in range(n):
                    x[j] = log(a[j])
            else:
                for j in range(n):
                    x[j] = _from_library(code, a[j], b[j])
    return out


@kernel
def _from_library(code: int, a: float, b: float) -> float:
    if code == _POWER:
        return math.nan if math.isnan(a) or math.isnan(b) else a**b
    if code == _SIN:
        return math.sin(a)
    if code == _COS:
        return math.cos(a)
    if code == _TAN:
        return math.tan(a)
    if code == _ASIN:
        return math.asin(a)
    if code == _ACOS:
        return math.acos(a)
    if code == _ATAN:
        return math.atan(a)
    if code == _SINH:
        return math.sinh(a)
    if code == _COSH:
        return math.cosh(a)
    return math.tanh(a) if code == _TANH else math.log10(a)
