"""What sampling has found, and how far it can be trusted."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import betaincinv, ndtri, stdtrit

from projects.results import Estimate
from solver.arrays import Floats
from solver.control import NoResult

SHOULD_HAVE_FAILED = (
    "By this model the structure should already have failed, which contradicts the years or the proof load that it "
    "has survived. Review its loads, strengths and decay."
)


@dataclass(frozen=True, eq=False)
class Sampled:
    """The mean and standard error of each output.

    `converged` says that the `cov` asked for was reached, or without one that the error itself can be trusted.
    `undefined` is the part of the mean that comes from undefined samples. `counted` means that the mean is a plain
    count of failures, and `repeats` that the error comes from so many independent runs.
    """

    mean: Floats
    error: Floats
    samples: int
    converged: bool
    cov: float | None
    undefined: Floats
    weighted: bool
    counted: bool
    history: tuple[Estimate, ...]
    repeats: int | None = None


class History:
    """The running estimate, thinned out so that it stays short however long the run."""

    def __init__(self) -> None:
        self._kept: list[tuple[int, float, float]] = []

    def add(self, samples: int, pf: float, error: float) -> None:
        """Note the estimate after so many samples."""
        if len(self._kept) > 1 and self._kept[-1][0] < 1.1 * self._kept[-2][0]:
            self._kept.pop()
        self._kept.append((samples, pf, error))

    def finished(self) -> tuple[Estimate, ...]:
        """Return the estimates kept, the last one included."""
        return tuple(
            Estimate(samples=n, pf=min(pf, 1.0), cov=error / pf if pf else None) for n, pf, error in self._kept
        )


def given_survival(sampled: Sampled, before: int, common_cov: float = 0.0) -> Sampled:
    """Divide the outputs by the probability of having stood, which is 1 less the output `before`. Their errors add.

    `common_cov` is the uncertainty of a factor that all outputs share. Raises NoResult if hardly any sample has stood.
    """
    standing, doubt = 1 - sampled.mean[before], sampled.error[before] + common_cov * sampled.mean[before]
    if standing <= 10 * doubt or standing < 1e-9:
        raise NoResult(SHOULD_HAVE_FAILED)
    return replace(
        sampled,
        mean=sampled.mean / standing,
        error=(np.hypot(sampled.error, sampled.mean * common_cov) + sampled.mean * doubt / standing) / standing,
        samples=round(sampled.samples * standing) if sampled.counted else sampled.samples,
        history=tuple(own.model_copy(update={"pf": min(1.0, own.pf / standing)}) for own in sampled.history),
    )


def beta_of(pf: float) -> float | None:
    """Return the reliability index -Φ⁻¹(pf); None where it is infinite."""
    return 0.0 - float(ndtri(pf)) if 0 < pf < 1 else None


def result_fields(sampled: Sampled, output: int = -1) -> dict[str, Any]:
    """Return one output as fields of ReliabilityResult, `warnings` among them.

    Raises NoResult if weighted sampling saw no failure, for then it gives no bound either.
    """
    pf, error, n = min(1.0, float(sampled.mean[output])), float(sampled.error[output]), sampled.samples
    pf = 1.0 if pf > 1 - 1e-12 else pf  # the rest is rounding
    warnings: list[str] = []
    fields: dict[str, Any] = {"samples": n, "history": sampled.history, "converged": sampled.converged}
    if pf == 0:
        if sampled.weighted:
            raise NoResult(f"None of {n:,} samples failed, so this method gives neither a probability nor a bound.")
        upper = -math.expm1(math.log(0.05) / n)
        warning = f"None of {n:,} samples failed. The probability of failure is below {upper:.2g} with 95 % confidence."
        return fields | {"converged": False, "pf_upper": upper, "beta_lower": beta_of(upper), "warnings": (warning,)}

    if sampled.counted:  # Clopper and Pearson's exact interval
        failures = round(pf * n)
        low = float(betaincinv(failures, n - failures + 1, 0.025))
        high = float(betaincinv(failures + 1, n - failures, 0.975)) if failures < n else 1.0
    else:  # symmetric in the logarithm, as the estimate is skewed
        reach = float(stdtrit(max(1, (sampled.repeats or n) - 1), 0.975)) * error / pf
        low, high = pf * math.exp(-reach), min(1.0, pf * math.exp(min(reach, 700.0)))
    if undefined := float(sampled.undefined[output]):
        share = (
            f"with a probability of {undefined:.2g}"
            if sampled.weighted
            else f"for {100 * undefined:.4g} % of the samples"
        )
        warnings.append(
            f"The limit state is undefined {share} (the root or logarithm of a negative number, for instance). "
            f"These cases count as failures, and make up {100 * min(1.0, undefined / pf):.3g} % of the result."
        )
    if pf == 1:
        warnings.append("Every sample failed: failure is all but certain, and there is no reliability index.")
    elif not sampled.converged:
        if sampled.cov is not None and error / pf > sampled.cov:
            warnings.append(
                f"Sampling stopped after {n:,} samples at a coefficient of variation of {error / pf:.2g}, "
                f"short of the {sampled.cov:g} asked for."
            )
        else:
            warnings.append("The estimate rests on few samples, so its stated error is itself uncertain.")
    return fields | {
        "pf": pf,
        "beta": beta_of(pf),
        "cov": error / pf,
        "pf_interval": (low, high),
        "beta_interval": (beta_of(high), beta_of(low)),
        "warnings": tuple(warnings),
    }
