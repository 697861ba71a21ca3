"""What every limit says: its inputs, its exact check, and its tables for the search."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from windplanner.model.layout import Layout, Turbine
from windplanner.model.project import Project
from windplanner.model.record import Flags, Floats


@dataclass(frozen=True)
class Violation:
    """`ids` are the turbines at fault."""

    rule: str
    ids: tuple[str, ...]
    shortfall_m: float
    message: str


class Clearances(NamedTuple):
    """After `squeeze`, a symmetric matrix, any two turbines keep the larger of their clearances apart."""

    squeeze: Floats
    clearances_m: Floats
    words: str
    """As in "20 turbines do not fit at …"."""


Objections = Callable[[Floats], dict[int, str]]
"""With a spot for each mover: why not, by the place among the movers of each that may not stand there."""


class Limit(ABC):
    """One limit as a project sets it. Making one costs nothing, and loads no kernel."""

    fields: ClassVar[tuple[str, ...]]
    """Those of `Project` that it reads, besides the turbines and the wind."""
    no_ground: ClassVar[str] = ""
    """What to say if `area` leaves nothing."""

    def __init__(self, project: Project) -> None:
        self.project = project

    @property
    def is_on(self) -> bool:
        return True

    @property
    def binds(self) -> bool:
        """Whether it bears on a layout or its energy, where otherwise it only gives figures."""
        return True

    def inputs(self) -> object:
        """When these change, results are outdated. So they leave out names and colours."""
        return [getattr(self.project, field) for field in self.fields]

    def facts(self) -> list[tuple[str, str]]:
        """Its settings, as a report lists them."""
        return []

    @abstractmethod
    def violations(self, layout: Layout) -> list[Violation]:
        """The exact check, which has the last word on every layout that leaves the program."""

    @abstractmethod
    def watch(self, others: Layout, movers: Layout) -> Objections:
        """For turbines that move while the others stay put. Its answers are quick enough to follow the mouse."""

    def allows(self, others: Layout, newcomer: Turbine, spots_m: Floats) -> Flags:
        """For one turbine more, at each of very many spots within `area`."""
        return np.ones(len(spots_m), bool)

    def require_searchable(self, layout: Layout) -> None:  # noqa: B027
        """Raises `InputError` if no search should begin."""

    # The search knows a few shapes of limit, and no limit by name. Each limit fills those that it needs.

    def area(self, layout: Layout) -> BaseGeometry | None:
        """The ground on which every one of the layout's own turbines may stand."""
        return None

    def room(self, layout: Layout) -> Clearances | None:
        return None
