"""Random variables as they are entered, one by one."""

from dataclasses import dataclass, field

from solver.probability.laws import Law
from solver.probability.space import RandomVector


@dataclass
class Register:
    """`row_of` finds a variable by its part. Its owner is a member, a member with a weak section, or None."""

    names: list[str] = field(default_factory=list)
    laws: list[Law] = field(default_factory=list)
    owners: list[object] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    correlations: list[tuple[str, str, float]] = field(default_factory=list)
    shared: list[tuple[str, str, float]] = field(default_factory=list)
    row_of: dict[tuple[object, ...], int] = field(default_factory=dict)
    taken: set[str] = field(default_factory=set)

    def add(self, name: str, own: Law, part: tuple[object, ...] = (), owner: object = None, unit: str = "") -> int:
        """Enter a variable and return its row. A name that the user's own names have taken gets a prime."""
        while name in self.taken:
            name += "′"
        self.taken.add(name)
        self.row_of[part] = len(self.names)
        self.names.append(name)
        self.laws.append(own)
        self.owners.append(owner)
        self.units.append(unit)
        return self.row_of[part]

    def vector(self) -> RandomVector:
        """Return the variables with their correlations."""
        return RandomVector(self.names, self.laws, self.correlations, self.shared)
