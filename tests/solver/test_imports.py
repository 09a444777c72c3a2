import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from projects.importers.table import read_text
from projects.model.project import Project
from solver.imports import import_snow, import_tests
from solver.loads.actions import resolve
from solver.probability.fitting import characteristic_value


def results(values, **keys):
    return import_tests(read_text("f [MPa]\n" + "\n".join(f"{value:.6f}" for value in values)), **keys)


def snow(loads, start="1900-08-01"):
    days = (np.datetime64(start) + np.arange(len(loads))).astype(str).tolist()
    rows = (f"{day},{load:.4f}" for day, load in zip(days, loads.tolist(), strict=True))
    return import_snow(read_text("date,load [kN/m2]\n" + "\n".join(rows)))


def seasons(peaks, start="1900-08-01", middle=190):
    """Return one triangle of snow for each winter."""
    years = np.datetime64(start, "M") + 12 * np.arange(len(peaks) + 1)
    lengths = np.diff(years.astype("datetime64[D]")).astype(int)
    return np.concatenate(
        [p * np.maximum(0, 1 - abs(np.arange(n) - middle) / 60) for p, n in zip(peaks, lengths, strict=True)]
    )


def simulated(rate, mean, std, days_per_load, shape, years, seed):
    """Return daily readings of Poisson packs that queue."""
    rng, days = np.random.default_rng(seed), int(365.25 * years)
    loads, end, scale = np.zeros(days), 0.0, std * math.sqrt(6) / math.pi
    for arrival in np.sort(rng.uniform(0, days, rng.poisson(rate * years))):
        peak = max(0.0, rng.gumbel(mean - np.euler_gamma * scale, scale))
        start = max(arrival, end)
        end = start + rng.exponential(days_per_load) * peak
        read = np.arange(math.ceil(start), min(days, math.ceil(end)))
        loads[read] = peak * (1 if shape == "rectangular" else 1 - abs(2 * (read - start) / (end - start or 1) - 1))
    return loads


def test_statistics_and_fits_of_test_results():
    values = np.random.default_rng(1).lognormal(3.7, 0.25, 40).round(2)
    result = results(values)
    assert (result.count, result.unit, result.maximum) == (40, "MPa", values.max())
    assert (result.mean, result.std) == approx((stats.tmean(values), stats.tstd(values)))
    logs = np.log(values)
    fitted = stats.lognorm(logs.std(ddof=1), scale=math.exp(logs.mean()))
    assert (result.fit.mean, result.fit.cov) == approx((fitted.mean(), fitted.std() / fitted.mean()))
    assert result.plot.values == tuple(sorted(values))
    assert result.plot.fitted == approx(fitted.ppf(result.plot.probabilities))
    assert result.candidates[0].anderson_darling == approx(stats.anderson(logs, method="interpolate").statistic)
    weibull = stats.weibull_min(*stats.weibull_min.fit(values, floc=0))
    assert results(values, family="weibull").fit.mean == approx(weibull.mean(), rel=1e-4)


@pytest.mark.parametrize(("count", "factor"), [(3, 3.15), (5, 2.46), (10, 2.10), (20, 1.93), (50, 1.81), (100, 1.76)])
def test_the_tolerance_factors_of_en_14358(count, factor):
    values = np.exp(np.linspace(3, 4, count))
    value, k_s = characteristic_value(values)
    assert k_s == approx(factor, abs=0.005)
    assert math.log(value) == approx(3.5 - k_s * np.log(values).std(ddof=1))


def test_equal_or_few_results_get_no_fit():
    same, few = results([40.0] * 5), results([40.0, 42.5])
    assert same.fit is None and same.characteristic == approx(40 * math.exp(-2.463 * 0.05), rel=1e-4)
    assert few.to_json()["fit"] is None and "Too few" in few.to_text()


@given(st.lists(st.floats(5, 200), min_size=1, max_size=30))
def test_any_results_give_strict_json(values):
    data = json.loads(json.dumps(results(values).to_json(), allow_nan=False))
    assert data["count"] + data["skipped"] == len(values)


@pytest.mark.parametrize(
    ("rate", "mean", "std", "days_per_load", "shape", "years"),
    [
        (1.43, 1.47, 0.49, 65.58, "rectangular", 500),  # Zakopane
        (1.85, 1.12, 0.65, 40.97, "triangular", 400),  # Świeradów
        (10.13, 0.3618, 0.1224, 9.056, "triangular", 150),  # Zurich, whose packs last three days
    ],
)
def test_a_simulated_record_returns_its_parameters(rate, mean, std, days_per_load, shape, years):
    events = snow(simulated(rate, mean, std, days_per_load, shape, years, seed=1)).events
    error = 3 / math.sqrt(rate * years)  # three standard errors of a count, or of an exponential mean
    assert events.shape == shape
    assert (events.rate, events.days_per_load) == approx((rate, days_per_load), rel=1.2 * error)
    assert events.peak.mean == approx(mean, abs=1.2 * error * std)
    assert events.peak.std == approx(std, rel=1.2 * error)


@pytest.mark.parametrize("start", ["1950-08-01", "1950-02-01"])
def test_annual_maxima_on_either_hemisphere_make_an_action(start):
    peaks = np.random.default_rng(2).gumbel(1.0, 0.25, 30).round(3)
    result = snow(seasons(peaks, start), start)
    assert [winter.maximum for winter in result.winters] == [pack.peak for pack in result.packs] == approx(peaks)
    assert (result.fit.distribution, result.fit.mean, result.fit.std) == (
        "gumbel",
        approx(peaks.mean()),
        approx(peaks.std(ddof=1)),
    )
    project = Project.from_data({"actions": {key: result.action(key, "site.csv") for key in ("value", "events")}})
    assert resolve(project, "value").characteristic == approx(peaks.mean() + 2.5923 * peaks.std(ddof=1), rel=1e-4)
    assert resolve(project, "events").characteristic == approx(result.events_characteristic)


def test_incomplete_winters_are_left_out_and_listed():
    peaks = [1.0, 3.0, 1.2, 0.9, 1.4, 1.1, 1.3, 0.8]
    loads = seasons(peaks)
    loads[365 + 150 : 365 + 185] = np.nan  # five weeks of the second winter
    loads[730 + 140 : 730 + 143] = loads[1095:1195] = np.nan  # three days of snow, and a summer
    result = snow(loads[:-200])
    assert [winter.name for winter in result.winters if winter.left_out] == ["1901/02", "1907/08"]
    assert result.fit.mean == approx(np.mean([1.0, *peaks[2:7]]))
    assert (len(result.packs), result.skipped, result.maximum) == (6, 138, 3.0)
    assert all(words in result.to_text() for words in ("left out: 1901/02", "heaviest snow fell in 1901/02", "short"))


@pytest.mark.parametrize("loads", [seasons([1.0]), np.zeros(4000), np.array([0.5])])
def test_a_record_without_extremes_says_so(loads):
    result = snow(loads)
    assert result.fit is None and result.action("events") is None
    assert "too short" in result.warnings[-1] or "no distribution" in " ".join(result.warnings)
