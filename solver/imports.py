"""Test results and snow records, read and fitted: what the window and the `import` command call.

The table comes from `projects.importers.table`. Both functions raise InputError, or NeedsChoice.
"""

import math

import numpy as np

from projects.errors import InputError, listed
from projects.importers.snow import read_snow
from projects.importers.specimens import read_specimens
from projects.importers.table import Table
from projects.model.action import Events
from projects.results.imports import Candidate, ImportedSnow, ImportedTests, Pack
from solver.arrays import Floats
from solver.loads.pack_fitting import bridged, find_packs, fit_events, shape_of
from solver.loads.winters import Record, split_winters
from solver.probability.distributions import law
from solver.probability.fitting import Fitted, anderson_darling, characteristic_value, fit, probability_plot, varies

TEST_FAMILIES: tuple[Fitted, ...] = ("lognormal", "normal", "weibull")
_LEAST_TESTS, _FEW_TESTS = 3, 10
_LEAST_WINTERS, _FEW_WINTERS = 5, 20
_LEAST_PACKS = 5
_FRACTILE = 0.98
_POOR_FIT = 1.035  # A² at the 1 % level, for a normal law with both parameters estimated
_WIDEST = 1e6


def import_tests(
    table: Table, column: str | None = None, unit: str | None = None, family: Fitted = "lognormal"
) -> ImportedTests:
    """Fit one of `TEST_FAMILIES` to a column of test results. The characteristic value is normal or else lognormal."""
    name, unit, values, skipped, warnings = read_specimens(table, column, unit)
    if values.max() > _WIDEST * values.min() or np.log(values).std() > 2:
        cause = f"the values run from {values.min():g} to {values.max():g}, too widely for results of one test"
        raise InputError((name,), f"{cause}: check the column, its unit and its decimal marks")
    characteristic, k_s = (
        characteristic_value(values, family != "normal") if len(values) >= _LEAST_TESTS else (None, None)
    )
    candidates = {}
    if len(values) < _LEAST_TESTS:
        warnings.append(f"Too few results for a fit or a characteristic value: at least {_LEAST_TESTS} are needed.")
    elif not varies(values):
        warnings.append("All results are the same, so no distribution was fitted.")
    else:
        for own in TEST_FAMILIES:
            fitted = fit(values, own)
            distance, fractile = anderson_darling(values, fitted), float(law(fitted).fractile(0.05))
            candidates[own] = Candidate(fit=fitted, anderson_darling=distance, fractile=fractile)
        if len(values) < _FEW_TESTS:
            warnings.append(f"With only {len(values)} results, the fitted variation is very uncertain.")
        elif candidates[family].anderson_darling > _POOR_FIT:
            warnings.append(f"The results do not follow a {family} distribution well: look at the plot's lower end.")
    chosen = candidates[family].fit if candidates else None
    return ImportedTests(
        column=name,
        unit=unit,
        count=len(values),
        skipped=skipped,
        maximum=float(values.max()),
        fit=chosen,
        plot=probability_plot(values, chosen) if chosen else None,
        warnings=tuple(warnings),
        values=values.tolist(),
        minimum=float(values.min()),
        mean=float(values.mean()),
        std=float(values.std(ddof=1)) if len(values) > 1 else None,
        characteristic=characteristic,
        k_s=k_s,
        candidates=tuple(candidates.values()),
    )


def import_snow(
    table: Table, column: str | None = None, unit: str | None = None, date_column: str | None = None
) -> ImportedSnow:
    """Fit the annual maximum and the packs to the complete winters of a daily record."""
    daily = read_snow(table, column, unit, date_column)
    record, largest = split_winters(daily.days, daily.loads), float(daily.loads.max())
    maxima = np.array([winter.maximum for winter in record.winters if not winter.left_out], dtype=float)
    fitted = fit(maxima, "gumbel") if len(maxima) >= _LEAST_WINTERS and varies(maxima) else None
    warnings = [*daily.warnings, *_cautions(record, maxima)]
    packs: tuple[Pack, ...] = ()
    events = characteristic = error = by_events = None
    if fitted is not None:
        characteristic = float(law(fitted).fractile(_FRACTILE))
        factor = (characteristic - maxima.mean()) / maxima.std(ddof=1)  # the standard error of a fit by moments
        error = float(maxima.std(ddof=1) * math.sqrt((1 + 1.1396 * factor + 1.1 * factor**2) / len(maxima)))
        if (chance := -math.expm1(-len(maxima) * math.exp(-_reduced(largest, maxima)))) < 0.01:
            day = daily.days[daily.loads.argmax()]
            warnings.append(f"The largest load, on {day}, has a chance of {chance:.1g} under the fit: check it.")
        packs, events, notes = _packs(record, maxima)
        warnings += notes
    if events is not None and characteristic is not None:
        by_events = float(law(events.peak).poisson_maximum(events.rate).fractile(_FRACTILE))
        if abs(by_events / characteristic - 1) > 0.15:
            warnings.append(
                f"The packs give a 98 % load of {by_events:.3g} kN/m², and the annual maxima {characteristic:.3g}. "
                "Use the packs for duration of load only."
            )
    return ImportedSnow(
        column=daily.column,
        unit=daily.unit,
        count=daily.used,
        skipped=daily.skipped,
        maximum=largest,
        fit=fitted,
        plot=probability_plot(maxima, fitted) if fitted else None,
        warnings=tuple(warnings),
        first_day=daily.days[0].item(),
        last_day=daily.days[-1].item(),
        winters=record.winters,
        packs=packs,
        events=events,
        characteristic=characteristic,
        characteristic_std=error,
        events_characteristic=by_events,
    )


def _reduced(load: float, maxima: Floats) -> float:
    return float((load - maxima.mean()) / maxima.std(ddof=1)) * math.pi / math.sqrt(6) + np.euler_gamma


def _cautions(record: Record, maxima: Floats) -> list[str]:
    warnings = []
    if left := [winter for winter in record.winters if winter.left_out]:
        warnings.append(f"Incomplete winters left out: {listed((f'{own.name} ({own.left_out})' for own in left), 20)}.")
        highest = max(left, key=lambda own: own.maximum or 0.0)
        if len(maxima) and (highest.maximum or 0.0) > maxima.max():
            warnings.append(f"The heaviest snow fell in {highest.name}, which is left out: the fit may be too low.")
    count = f"{len(maxima)} complete winter{'' if len(maxima) == 1 else 's'}"
    if len(maxima) < _LEAST_WINTERS:
        warnings.append(
            f"The record is too short to fit extremes: it has {count}, and at least {_LEAST_WINTERS} with a reading "
            f"for nearly every day are needed, better {_FEW_WINTERS}."
        )
    elif not varies(maxima):
        warnings.append("Every winter has the same maximum, so no distribution was fitted.")
    elif len(maxima) < _FEW_WINTERS:
        warnings.append(
            f"With {count} the record is short, and the 50-year load uncertain: {_FEW_WINTERS} are advisable."
        )
    if len(maxima) and np.mean(maxima == 0) > 0.2:
        warnings.append(f"{np.sum(maxima == 0)} winters had no snow. A Gumbel law fits such a site poorly.")
    return warnings


def _packs(record: Record, maxima: Floats) -> tuple[tuple[Pack, ...], Events | None, list[str]]:
    loads, typical = bridged(record.loads), float(maxima.mean())
    found = find_packs(loads, typical)
    shape, stepped = shape_of(loads, found)
    if stepped:
        found = find_packs(loads, typical, stepped)
    complete = np.array([not winter.left_out for winter in record.winters])
    found = found.where(complete[np.searchsorted(record.starts, found.starts + found.days // 2, side="right") - 1])
    rows = zip((record.origin + found.starts).tolist(), found.days.tolist(), found.peaks.tolist(), strict=True)
    packs = tuple(Pack(start=start, days=days, peak=peak) for start, days, peak in rows)
    if len(packs) < _LEAST_PACKS or not varies(found.peaks):
        return packs, None, ["The record has too few different snow packs to fit their process."]
    events, corrected = fit_events(found, len(maxima), shape, typical)
    doubt = "The pack model could not be matched to the daily readings, so it has the packs' plain statistics."
    return packs, events, [] if corrected else [doubt]
