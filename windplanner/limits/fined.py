"""Limits that depend on the whole layout, so that no single spot is right or wrong. The search holds them by a fine."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from windplanner.limits.limit import Limit, Violation
from windplanner.limits.relief import Relief
from windplanner.model.errors import Checkpoint, carry_on
from windplanner.model.layout import Layout, Turbine
from windplanner.model.project import Project
from windplanner.model.record import Floats, Integers, Point, Singles

MOST_LOAD_CHANNELS = 16


@dataclass(frozen=True)
class Excess(Violation):
    """`at` is the id of the dwelling or turbine where `value` passes `limit`. Its `shortfall_m` is 0."""

    at: str
    value: float
    limit: float
    unit: str


class DerivedLoss(NamedTuple):
    """Energy that is given up to meet a limit. It joins the losses of the yield, under its own title."""

    title: str
    meaning: str
    turbine_shares: Floats
    """Of the net energy of each of the farm's own turbines."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Findings:
    """What the exact check found. Each limit adds, in a subclass, what its chapter of the report needs."""

    violations: list[Violation]
    of_dwellings: Mapping[str, Sequence[float]] = field(default_factory=dict)
    """By JSON key, a value for each of the project's dwellings."""
    of_turbines: Mapping[str, Sequence[float]] = field(default_factory=dict)
    """By JSON key, a value for each of the farm's own turbines."""
    notes: Sequence[str] = ()
    """Assumptions and warnings, as the project's own notes are worded."""
    losses: Sequence[DerivedLoss] = ()


class Receivers(NamedTuple):
    """Points that each have sums, over the farm's own turbines, of a look-up; and a cap on each sum.

    `table` is [kind of turbine, profile, bearing, distance, channel]. The bearing runs from turbine to receiver,
    clockwise from the map's north, and entry i of n holds from i/n to (i + 1)/n of a turn. Distance runs from 0 in
    steps of `step_m`, and is interpolated; beyond its last entry a turbine adds nothing.
    """

    points_m: Floats
    profile: Integers
    """For each receiver."""
    table: Singles
    step_m: float
    caps: Floats
    """[receiver, channel]: what is left for the farm's own turbines; infinite where there is no limit."""
    scales: Floats
    """[receiver, channel]: the whole limit, as a share of which an excess is fined."""
    relief: Relief | None = None


class Surroundings(NamedTuple):
    """Each of the farm's own turbines bears loads, which are sums over the directions around it, and may not pass 1.

    A direction counts with its part of its sector's `shares`. Its load is `near`, of the nearest turbine that lies
    within `half_angle_deg` of it and within that turbine's `reach_m`; with none, or if that is more, it is `clear`.

    `near` is [source's kind, target's kind, distance, sector, channel], at even distances from 0 to the source's reach.
    `shares` and `clear` are [target's kind, column, row, sector, channel], over cells of the map from `corner_m`.
    Sectors run clockwise from `first_edge_deg` on the map. There are at most `MOST_LOAD_CHANNELS`.
    """

    half_angle_deg: float
    reach_m: Floats
    first_edge_deg: float
    near: Singles
    shares: Singles
    clear: Singles
    corner_m: Point
    cell_m: float
    exponent: float
    """A load is the ratio of a value to its limit, to this power."""


class FinedLimit(Limit):
    """It is on once it has figures to give, and held once it has a limit on them.

    For its tables, `kinds` has a turbine for each mix of type, hub and modes that the search may use. What they pass,
    the exact check should pass too. Where it did not, the search goes on with `caution` at 1, then 2, then 3.
    """

    title: ClassVar[str]
    """As in "the limit on … cost 2 GWh"."""

    @property
    @abstractmethod
    def is_held(self) -> bool: ...

    @property
    def binds(self) -> bool:
        return self.is_held

    @abstractmethod
    def check(self, layout: Layout, checkpoint: Checkpoint = carry_on) -> Findings: ...

    @abstractmethod
    def lifted(self) -> Project:
        """The project without this limit, and with a layout that does nothing for its sake but stand where it does."""

    def violations(self, layout: Layout) -> list[Violation]:
        return self.check(layout).violations if self.is_held else []

    def ways_to_run(self, turbine: Turbine) -> Layout:
        """The turbine in each mode that a search may give it, from the most energy to the least."""
        return ()

    def receivers(self, kinds: Layout, layout: Layout, caution: int, checkpoint: Checkpoint) -> list[Receivers]:
        return []

    def surroundings(self, kinds: Layout, layout: Layout, caution: int, checkpoint: Checkpoint) -> Surroundings | None:
        """The search has room for those of one limit."""
        return None
