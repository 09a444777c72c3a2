"""What a model of the duration of load adds to a reliability result."""

from projects.model.base import Model
from projects.model.damage import DamageModel


class Probability(Model):
    """A probability of failure in the analysis's period. If no sample failed, all three are None."""

    pf: float | None = None
    beta: float | None = None
    cov: float | None = None


class ModelOutcome(Probability):
    """The result by one model. `lasting_ratio` is the constant stress ratio that it lets timber bear for 50 years."""

    model: DamageModel
    lasting_ratio: float
    source: str


class LikeMembers(Probability):
    """The probability that at least one of `count` like structures fails; `shared` says what they have in common."""

    count: int
    shared: str


class SampleHistory(Model):
    """One sampled life that ends in failure, at the check that fails: points to be joined by straight lines.

    `stress_ratio` is the utilisation of the short-term strength, and failure comes when it or `damage` reaches 1.
    Of a long history, the highest and lowest points of each stretch are kept.
    """

    member: str
    mode: str
    position: float
    years: tuple[float, ...]
    stress_ratio: tuple[float, ...]
    damage: tuple[float, ...]


class ResidualStrength(Model):
    """One `strength` (a material's key, in MPa) of a member, among the structures that still stand in a `year`.

    `fractile` is its 5 % value then, and `fractile_new` that of new timber. `below` and `below_new` are the two
    distribution functions at `values`.
    """

    member: str
    strength: str
    year: float
    fractile: float
    fractile_new: float
    values: tuple[float, ...]
    below: tuple[float, ...]
    below_new: tuple[float, ...]


class DurationOfLoad(Model):
    """The effect of damage.

    `without_damage` counts, on the same histories, the failures under the full short-term strength (k_mod = 1).
    `models` has the chosen model, or all three if they are compared. `like_members` has the upper bound for several
    counts, and `like_members_sampled` the value under shared loads, if that is asked for. `residual` is given for the
    end of the years survived and of the period, unless the strength is fixed or the model has no law for it.
    """

    model: DamageModel
    without_damage: Probability
    models: tuple[ModelOutcome, ...]
    like_members: tuple[LikeMembers, ...] = ()
    like_members_sampled: LikeMembers | None = None
    sample: SampleHistory | None = None
    residual: tuple[ResidualStrength, ...] = ()
