"""What results of every type share."""

from projects.model.base import Model
from projects.model.project import Project

Range = tuple[float, float]


class BaseResult(Model):
    """What every analysis returns. With an `error` there is no result; `bad_input` says that the input is why."""

    type: str
    seconds: float = 0.0
    warnings: tuple[str, ...] = ()
    error: str | None = None
    bad_input: bool = False
    inputs: str = ""
    version: str = ""

    def is_current(self, project: Project, name: str) -> bool:
        """Tell whether this is the result of the project's analysis `name` as it now stands."""
        return name in project.analyses and self.inputs == project.fingerprint(name)


class Variable(Model):
    """One quantity of the probabilistic model; `distribution` is in words, and "fixed" for a number."""

    name: str
    unit: str = ""
    distribution: str
    mean: float | None
    std: float | None
    source: str = ""


class Update(Model):
    """A variable before and after the evidence."""

    name: str
    unit: str = ""
    mean_before: float | None
    std_before: float | None
    mean: float
    std: float


class Estimate(Model):
    """The running estimate after so many samples."""

    samples: int
    pf: float
    cov: float | None
