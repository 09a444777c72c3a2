"""What the importers read and fit."""

from collections.abc import Iterator
from datetime import date
from typing import Any, Literal

from projects.model.action import Action, Events
from projects.model.base import Model
from projects.model.quantity import Distribution


class ProbabilityPlot(Model):
    """Sorted `values` (thinned out if there are many) on the fitted family's paper.

    `probabilities` are their plotting positions, `reduced` the standard normal or Gumbel values that belong to those,
    and `fitted` the fit's fractiles there. The fit is a straight line of the value, or of its logarithm if
    `logarithmic`, over `reduced`.
    """

    values: tuple[float, ...]
    probabilities: tuple[float, ...]
    reduced: tuple[float, ...]
    fitted: tuple[float, ...]
    logarithmic: bool


class Imported(Model):
    """`count` values of `column` were used, and `skipped` rows gave none. `fit` is None if they are too few."""

    column: str
    unit: str | None
    count: int
    skipped: int
    maximum: float
    fit: Distribution | None
    plot: ProbabilityPlot | None
    warnings: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        """Return what `import --json` prints: null where there is no value, and quantities as in a project file."""
        return dict.fromkeys(type(self).model_fields) | self.to_data()

    def to_text(self) -> str:
        """Return what `import` prints."""
        read = f"Column {self.column}{f', in {self.unit}' if self.unit else ''}"
        lines = (f"{read}: {self.count:,} values used, {self.skipped:,} rows skipped", *self._lines())
        return "\n".join((*lines, *(f"Warning: {warning}" for warning in self.warnings)))

    def _lines(self) -> Iterator[str]:
        return iter(())


class Candidate(Model):
    """A fitted family. The lower its Anderson-Darling statistic, the better it fits."""

    fit: Distribution
    anderson_darling: float
    fractile: float


class ImportedTests(Imported):
    """Test results as they were read, with the sample's `mean` and `std`.

    `characteristic` is the 5 % value at 75 % confidence of EN 14358, with its factor `k_s`. A candidate's `fractile`
    is its plain 5 % value.
    """

    values: tuple[float, ...]
    minimum: float
    mean: float
    std: float | None
    characteristic: float | None
    k_s: float | None
    candidates: tuple[Candidate, ...]

    def _lines(self) -> Iterator[str]:
        spread = "" if self.std is None else f", standard deviation {self.std:.5g}"
        yield f"From {self.minimum:g} to {self.maximum:g}; mean {self.mean:.5g}{spread}"
        if self.fit is not None:
            yield f"Fit: {_words(self.fit)}"
        if self.characteristic is not None:
            yield f"Characteristic value (EN 14358): {self.characteristic:.4g}, with k_s = {self.k_s:.3f}"


class Winter(Model):
    """A year of the record from `start` on. `coverage` is the share of the snow season with readings.

    A winter with a reason to be `left_out` has no part in the fits.
    """

    name: str
    start: date
    coverage: float
    maximum: float | None
    left_out: str | None


class Pack(Model):
    """A spell of snow, with its `peak` [kN/m²]."""

    start: date
    days: int
    peak: float


class ImportedSnow(Imported):
    """A snow record, in kN/m² on the ground. `fit` describes the annual maximum, and `events` the packs.

    `characteristic` and `events_characteristic` are the 98 % values of the annual maximum by each of the two.
    `characteristic_std` is the first one's standard error, from the length of the record.
    """

    first_day: date
    last_day: date
    winters: tuple[Winter, ...]
    packs: tuple[Pack, ...]
    events: Events | None
    characteristic: float | None
    characteristic_std: float | None
    events_characteristic: float | None

    def action(self, model: Literal["value", "events"], origin: str = "") -> dict[str, Any] | None:
        """Return the data of a snow action on the ground, or None without that fit. `origin` names the file."""
        fitted = self.fit if model == "value" else self.events
        if fitted is None:
            return None
        used = [winter.name for winter in self.winters if not winter.left_out]
        source = f"Ground snow fitted to {len(used)} winters, {used[0]} to {used[-1]}" + (
            f": {origin}" if origin else ""
        )
        return Action.model_validate({"kind": "snow", model: fitted, "source": source}).to_data()

    def _lines(self) -> Iterator[str]:
        used = sum(not winter.left_out for winter in self.winters)
        yield f"{self.first_day} to {self.last_day}: {used} of {len(self.winters)} winters are complete"
        yield f"Largest load: {self.maximum:.3f} kN/m²"
        if self.fit is not None:
            yield f"Annual maximum [kN/m²]: {_words(self.fit)}"
            yield f"  98 % value {self.characteristic:.3f} ± {self.characteristic_std:.3f}"
        if (own := self.events) is not None and isinstance(own.peak, Distribution):
            yield f"Packs: {own.rate:.3g} a year, {own.shape}, lasting {own.days_per_load:.3g} days for each kN/m²"
            yield f"  Peak [kN/m²]: {_words(own.peak)}; annual 98 % value {self.events_characteristic:.3f}"


def _words(fit: Distribution) -> str:
    spread = f"c.o.v. {fit.cov:.3g}" if fit.std is None else f"standard deviation {fit.std:.4g}"
    return f"{fit.distribution}, mean {fit.mean:.4g}, {spread}"
