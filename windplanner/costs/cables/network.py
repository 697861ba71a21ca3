"""What the router is given, and what it returns."""

from dataclasses import dataclass
from typing import NamedTuple

from windplanner.costs.visibility import Indices
from windplanner.model.record import Floats


class Cable(NamedTuple):
    capacity: float
    """In the unit of the turbines' weights."""
    price_per_m: float = 1.0


@dataclass(frozen=True, eq=False)
class Network:
    """For each turbine, the link that takes its power onward. One with no link has -1, 0 or an empty path."""

    parents: Indices
    """A turbine's index, or the count of turbines plus a substation's index."""
    loads: Floats
    cables: Indices
    """The cheapest that carries the load, by its place in the list given."""
    paths_m: tuple[Floats, ...]
    """From the turbine to its parent."""
    lengths_m: Floats
    cost: float

    @property
    def length_m(self) -> float:
        return float(self.lengths_m.sum())
