"""A resistance against a load effect, as a formula to be typed over."""

from projects.templates import common
from projects.templates.common import tidy
from projects.templates.parameters import Data, Group, Parameter, Template, Values, choice

_FAMILIES = {name: name.capitalize() for name in ("normal", "lognormal", "gumbel", "weibull", "gamma")}


def _variable(name: str, family: str, mean: float, cov: float) -> list[Parameter]:
    return [
        choice(f"{name}_family", "Distribution", family, _FAMILIES),
        Parameter(f"{name}_mean", "Mean", mean, "", (1e-9, 1e12), "In any unit, the same for both."),
        Parameter(f"{name}_cov", "Coefficient of variation", cov, "%", (0.1, 200), "Standard deviation over mean."),
    ]


def _make(values: Values) -> Data:
    variables = {
        name: {
            "distribution": values[f"{name}_family"],
            "mean": values[f"{name}_mean"],
            "cov": tidy(values[f"{name}_cov"] / 100),
        }
        for name in "RS"
    }
    structure = {"type": "formula", "variables": variables, "formula": "R - S"}
    return common.judged(values) | {"title": "Resistance and load effect", "structure": structure}


FORMULA = Template(
    "formula",
    "Formula",
    "A limit state of your own. It starts as R − S.",
    [
        Group("Resistance R", _variable("R", "lognormal", 40.0, 20.0)),
        Group("Load effect S", _variable("S", "gumbel", 10.0, 25.0)),
        Group("Assessment", [common.target()]),
    ],
    _make,
    lambda _: [
        "S must be the largest load effect within the target's period.",
        "Add variables and change the formula under Structure.",
    ],
)
