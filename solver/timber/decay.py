"""The fronts of fungal decay: typed in, or built from the factors of Leicester et al. (2009)."""

import math
from typing import NamedTuple

import numpy as np

from projects.errors import InputError
from projects.model.basis import DecayModel
from projects.model.condition import DecayFactors, Face
from projects.model.frame import Frame
from projects.model.project import Project
from projects.model.quantity import Distribution, source_of
from solver.probability.distributions import Law, law


class Front(NamedTuple):
    """The decay of one face: from `lag` to `until` [years] it recedes by `rate` / `reduction` mm a year."""

    decay: str
    face: Face
    rate: Law
    lag: Law
    reduction: float
    until: float
    source: str

    @property
    def cuts_depth(self) -> bool:
        """Whether the face takes from h; otherwise it takes from b."""
        return self.face in ("top", "bottom")

    def depth(self, rate: np.ndarray | float, lag: np.ndarray | float, year: float) -> np.ndarray:
        """Return the depth [mm] in a year, for values of the rate and the lag."""
        return np.maximum(rate, 0.0) / self.reduction * np.maximum(min(year, self.until) - np.maximum(lag, 0.0), 0.0)


def fronts(project: Project, name: str) -> list[Front]:
    """Return the fronts of the named decay. Raises InputError."""
    decay, model, found = project.decay[name], project.library.decay, []
    assert isinstance(project.structure, Frame)
    member = project.structure.members[decay.member]
    for face, own in decay.faces.items():
        rate, lag, source = own.rate, own.lag, source_of(own.rate) or "Entered"
        try:
            if rate is None and decay.factors is not None:
                size = law(member.b or member.d or 0.0).mean
                mean = mean_rate(model, decay.factors, size) * (own.geometry or model.geometry[face])
                rate, source = Distribution(distribution="lognormal", mean=mean, cov=decay.factors.cov), model.source
                if lag is None:
                    mean_lag = model.lag[0] * mean ** model.lag[1]
                    lag = Distribution(distribution="lognormal", mean=mean_lag, cov=decay.factors.lag_cov)
            laws = law(rate or 0.0), law(lag or 0.0)
        except InputError as error:
            raise error.under("decay", name, "faces", face) from None
        found.append(
            Front(name, face, *laws, decay.reduction, math.inf if decay.until is None else decay.until, source)
        )
    return found


def mean_rate(model: DecayModel, factors: DecayFactors, size: float) -> float:
    """Return k_climate k_wood k_t k_w k_n k_p [mm/year] for a member `size` mm wide; a face's k_g multiplies it."""
    climate = model.rain * math.sqrt(factors.rain_hours) if factors.rain_hours else model.climate[factors.zone or "B"]
    k_t = np.interp(factors.thickness or size, *np.array(model.thickness).T)
    k_w = np.interp(factors.width or size, *np.array(model.width).T)
    k_n = model.connector if factors.connector else 1.0
    return float(climate * model.wood[factors.wood][factors.durability_class - 1] * k_t * k_w * k_n * factors.paint)
