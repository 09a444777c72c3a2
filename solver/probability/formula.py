"""The formula language: its parser, and the tree that it gives. Light to import, so an editor can mark errors."""

import difflib
import math
import re
from collections.abc import Collection
from typing import NamedTuple

from projects import limits
from projects.errors import InputError, quoted

NESTING = 50
"""The deepest that brackets, calls, signs, powers and conditions may stand within each other."""

FUNCTIONS = (
    *("min", "max", "abs", "sqrt", "exp", "log", "log10"),
    *("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"),
)
"""min and max take two or more arguments, the others one."""

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
KEYWORDS = ("if", "else", "and", "or", "not")

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[^\W\d]\w*|\*\*|[<>=!]=|\S")
_HINTS = {
    "^": "write ** for a power",
    "=": "write only the margin, such as R - S; == compares",
    ",": "the decimal sign is a point",
    ")": "no bracket is open",
    "×": "write * to multiply",
    "·": "write * to multiply",
    "−": "write - to subtract",
}


class FormulaError(InputError):
    """A fault in the characters from `start` up to, not including, `end`. Both are the text's length at its end."""

    def __init__(self, cause: str, start: int, end: int) -> None:
        super().__init__((), f"{cause} (at character {start + 1})")
        self.cause, self.start, self.end = cause, start, end


class Node(NamedTuple):
    """A `number` or a `variable` with its value, or an operator or function with its arguments.

    A run of operators of one rank is one `chain`, whose value lists them, so that a long sum is not a deep tree.
    The arguments of `if` are the condition and the values for true and false.
    """

    kind: str
    arguments: tuple["Node", ...] = ()
    value: float | str | tuple[str, ...] = ""


def parse(text: str, variable_names: Collection[str]) -> Node:
    """Return the tree of a formula in the named variables. Raises FormulaError."""
    if len(text) > limits.FORMULA_LENGTH:
        cause = f"a formula can have at most {limits.FORMULA_LENGTH} characters"
        raise FormulaError(cause, limits.FORMULA_LENGTH, len(text))
    if not text.strip():
        raise FormulaError("the formula is empty: write a margin such as R - S", 0, len(text))
    return _Parser(text, variable_names).formula()


def variables_in(node: Node) -> set[str]:
    """Return the names of the variables that a formula reads."""
    if node.kind == "variable":
        return {str(node.value)}
    return set().union(*map(variables_in, node.arguments))


class _Parser:
    """Recursive descent with Python's order of operations."""

    _RANKS = (("or",), ("and",), COMPARISONS, ("+", "-"), ("*", "/"))
    _RANK_OF = {operator: rank for rank, operators in enumerate(_RANKS) for operator in operators}  # noqa: RUF012
    _COMPARING = 2

    def __init__(self, text: str, names: Collection[str]) -> None:
        self._text, self._names = text, names
        self._tokens = [*_TOKEN.findall(text), ""]
        self._at = self._depth = 0

    def formula(self) -> Node:
        node = self._expression()
        if self._tokens[self._at]:
            raise self._unexpected("an operator is missing before")
        return node

    def _error(self, cause: str, at: int) -> FormulaError:
        spans = [*(match.span() for match in _TOKEN.finditer(self._text)), (len(self._text), len(self._text))]
        return FormulaError(cause, *spans[at])

    def _unexpected(self, missing: str) -> FormulaError:
        token = self._tokens[self._at]
        if not token:
            return self._error("the formula ends too early", self._at - 1)
        if token in _HINTS and (missing.startswith("an operator") or token not in ",)"):
            return self._error(f"{quoted(token)} cannot stand here: {_HINTS[token]}", self._at)
        if token[0].isalnum() or token[0] in "_.(),*/" or token in COMPARISONS:
            return self._error(f"{missing} {quoted(token)}", self._at)
        return self._error(f"{quoted(token)} is not part of the formula language", self._at)

    def _take(self, token: str) -> bool:
        found = self._tokens[self._at] == token
        self._at += found
        return found

    def _enter(self) -> None:
        self._depth += 1
        if self._depth > NESTING:
            raise self._error(f"the formula is nested more than {NESTING} levels deep", self._at)

    def _expression(self) -> Node:
        node, at = self._binary(0), self._at
        if self._take("if"):
            self._enter()
            condition = self._binary(0)
            if not self._take("else"):
                raise self._error('"if" needs an "else": write a if condition else b', at)
            node = Node("if", (condition, node, self._expression()))
            self._depth -= 1
        return node

    def _binary(self, lowest: int) -> Node:
        if lowest <= self._COMPARING and self._take("not"):
            self._enter()
            node = Node("not", (self._binary(self._COMPARING),))
            self._depth -= 1
        else:
            node = self._signed()
        while (rank := self._RANK_OF.get(self._tokens[self._at], -1)) >= lowest:
            operands, operators = [node], list[str]()
            while (token := self._tokens[self._at]) in self._RANKS[rank]:
                if rank == self._COMPARING and operators:
                    raise self._error('join two comparisons with "and": write a < b and b < c', self._at)
                self._at += 1
                operators.append(token)
                operands.append(self._binary(rank + 1))
            node = Node("chain", tuple(operands), tuple(operators))
        return node

    def _signed(self) -> Node:
        self._enter()
        if self._take("-"):
            node = Node("negative", (self._signed(),))
        elif self._take("+"):
            node = self._signed()
        else:
            node = self._atom()
            if self._take("**"):
                node = Node("**", (node, self._signed()))
        self._depth -= 1
        return node

    def _close(self, opened: int) -> None:
        if not self._tokens[self._at]:
            raise self._error("this bracket is never closed", opened)
        if not self._take(")"):
            raise self._unexpected("an operator is missing before")

    def _atom(self) -> Node:
        at, token = self._at, self._tokens[self._at]
        if self._take("("):
            node = self._expression()
            self._close(at)
            return node
        if token and token[0] in "0123456789." and token != ".":
            self._at += 1
            if math.isinf(float(token)):
                raise self._error("this number is too large", at)
            return Node("number", (), float(token))
        if not (token[:1].isalnum() or token[:1] == "_") or token in KEYWORDS:
            raise self._unexpected("a value is missing before")
        self._at += 1
        if self._tokens[self._at] == "(" and (token in FUNCTIONS or (token not in self._names and token != "pi")):
            return self._call(token, at)
        if token in self._names:
            return Node("variable", (), token)
        if token == "pi":
            return Node("number", (), math.pi)
        if token in FUNCTIONS:
            raise self._error(f"{token} needs its argument in brackets", at)
        raise self._error(f"there is no variable named {quoted(token)}{_nearest(token, self._names)}", at)

    def _call(self, name: str, at: int) -> Node:
        if name not in FUNCTIONS:
            hint = "; log is the natural logarithm" if name == "ln" else _nearest(name, FUNCTIONS)
            raise self._error(f"there is no function named {quoted(name)}{hint}", at)
        self._at += 1
        arguments = [self._expression()]
        while self._take(","):
            arguments.append(self._expression())
        self._close(at + 1)
        several = name in ("min", "max")
        if several != (len(arguments) > 1):
            raise self._error(f"{name} takes {'two or more arguments' if several else 'one argument'}", at)
        return Node(name, tuple(arguments))


def _nearest(word: str, known: Collection[str]) -> str:
    by_lower = {name.lower(): name for name in known}
    close = difflib.get_close_matches(word.lower()[: limits.NAME_LENGTH], by_lower, n=1)
    return f"; did you mean {quoted(by_lower[close[0]])}?" if close else ""
