import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from projects.model.quantity import Distribution
from solver.probability.distributions import law
from solver.probability.formula import NESTING, FormulaError, parse
from solver.probability.interpreter import Program
from solver.probability.space import RandomVector

NAMES = ("a", "b", "σ_1")
VECTOR = RandomVector(NAMES, [law(Distribution(distribution="normal", mean=0, std=1))] * 3)
U = np.random.default_rng(1).normal(size=(3, 1300))
A, B, C = U


def values(text):
    return Program([parse(text, NAMES)], VECTOR)(U)[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 - 2*a/b/σ_1 - -3e-1 + .5", lambda: 1 - 2 * A / B / C + 0.8),
        (
            "-a**2 + 2**-b + 2**3**2 + a**7 + (a + b)**6 + b**1 + a**0",
            lambda: -(A**2) + 2**-B + 513 + A**7 + (A + B) ** 6 + B,
        ),
        ("a**0.5 + b**1.5", lambda: A**0.5 + B**1.5),
        ("min(a, b, 0) * max(a, σ_1)", lambda: np.minimum(np.minimum(A, B), 0) * np.maximum(A, C)),
        ("a if a > b else b if b <= σ_1 else pi", lambda: np.where(A > B, A, np.where(B <= C, B, math.pi))),
        ("(a < 0 and b >= 0 or not σ_1 < 1) + 2*(a == a) + 4*(a != a)", lambda: ((A < 0) & (B >= 0) | (C >= 1)) + 2),
        ("exp(a) + log(abs(b)) + log10(abs(a))", lambda: np.exp(A) + np.log(abs(B)) + np.log10(abs(A))),
        ("sin(a) + 2*cos(b) + tan(a) + atan(b)", lambda: np.sin(A) + 2 * np.cos(B) + np.tan(A) + np.arctan(B)),
        ("asin(a) + 2*acos(b)", lambda: np.arcsin(A) + 2 * np.arccos(B)),
        ("sinh(a) + 2*cosh(b) + tanh(b)", lambda: np.sinh(A) + 2 * np.cosh(B) + np.tanh(B)),
        ("min(sqrt(a), 1) + max(1, log(b))", lambda: np.minimum(np.sqrt(A), 1) + np.maximum(1, np.log(B))),
        ("1 if sqrt(a) > 1 else 2", lambda: np.where(A < 0, np.nan, np.where(A > 1, 1, 2))),
        ("sqrt(a) if a > 0 and sqrt(a) < 9 else 2", lambda: np.where(A > 0, np.sqrt(A), 2)),
        ("+".join(["a"] * 20_000), lambda: 20_000 * A),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_formulas_agree_with_numpy(text, expected):
    with np.errstate(invalid="ignore"):
        np.testing.assert_allclose(values(text), expected(), rtol=1e-11, atol=1e-12)


def joined(parts):
    operations = {"({}+{})": np.add, "({}-{})": np.subtract, "({}*{})": np.multiply, "max({},{})": np.maximum}
    operations["({}**3-{})"] = lambda x, y: x * x * x - y
    operations["({0} if {0}<{1} else 1)"] = lambda x, y: np.where(x < y, x, 1)
    return st.builds(
        lambda form, x, y: (form.format(x[0], y[0]), operations[form](x[1], y[1])),
        st.sampled_from(list(operations)),
        parts,
        parts,
    )


@given(st.recursive(st.sampled_from([("a", A), ("b", B), ("2", np.full_like(A, 2))]), joined, max_leaves=12))
def test_random_trees_never_mix_up_their_work_space(tree):
    np.testing.assert_allclose(values(tree[0]), tree[1], rtol=1e-12)


@pytest.mark.parametrize(
    ("text", "marked", "cause"),
    [
        ("", "", "empty"),
        ("a + B", "B", 'did you mean "b"'),
        ("a^2", "^", "write **"),
        ("2 a", "a", "operator is missing"),
        ("a * / b", "/", "value is missing"),
        ("a +", "+", "ends too early"),
        ("sqrt(a + b", "(", "never closed"),
        ("a)", ")", "no bracket is open"),
        ("ln(a)", "ln", "natural logarithm"),
        ("min(a)", "min", "two or more"),
        ("sqrt(a, b)", "sqrt", "one argument"),
        ("a if b", "if", "else"),
        ("0 < a <= 1", "<=", "and"),
        ("1,5*a", ",", "decimal sign"),
        ("1e999", "1e999", "too large"),
        ("a[0]", "[", "not part of"),
        ("a.real", ".", "missing"),
        ("open(a)", "open", "no function"),
        ("(" * 5000 + "a", "(", "nested"),
        ("-" * 5000 + "a", "-", "nested"),
        ("a" * 50_001, "a", "at most"),
    ],
    ids=lambda value: value[:12],
)
def test_errors_are_marked_and_explained(text, marked, cause):
    with pytest.raises(FormulaError) as raised:
        parse(text, NAMES)
    assert text[raised.value.start : raised.value.end] == marked
    assert cause in raised.value.cause


def test_the_deepest_formula_allowed_runs():
    depth = NESTING - 1
    assert np.all(values("abs(1 or 1 and 1 < 1 + 1 * " * depth + "a" + ")" * depth) == 1)


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from([*"ab()+-*/,.<=1²٣ ", "**", " if ", " else ", " not ", " or ", "min", "e"]), max_size=9)
)
def test_any_text_runs_or_is_refused(pieces):
    with contextlib.suppress(FormulaError):
        assert values("".join(pieces)).shape == A.shape
