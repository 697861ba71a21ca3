"""What every cost says: its inputs, its exact bill, and its prices for the search."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from windplanner.costs.prices import LinkPrices, SpotPrices
from windplanner.energy.assessment import Assessment
from windplanner.model.errors import Checkpoint
from windplanner.model.layout import Layout
from windplanner.model.project import Project
from windplanner.model.record import Floats, Integers
from windplanner.model.wording import first_few

_MOST_NAMED = 8


class Item(NamedTuple):
    """A line of a bill of quantities. `basis` names the source of a price that is not the user's own."""

    title: str
    quantity: float
    unit: str
    cost: float
    basis: str = ""


class Problem(NamedTuple):
    """Why a figure is not to be trusted. `ids` are the turbines concerned."""

    ids: tuple[str, ...]
    message: str
    is_cut_off: bool = False


@dataclass(frozen=True, kw_only=True)
class Bill:
    """Arrays are by the farm's own turbines."""

    items: list[Item]
    turbine_capital: Floats
    problems: list[Problem]
    turbine_loss_gwh: Floats | None = None
    """Electrical, before the other losses. None where it is not known."""

    @property
    def capital(self) -> float:
        return float(sum(item.cost for item in self.items))


OwnBill = TypeVar("OwnBill", bound=Bill)
Estimate = Callable[[Floats], float]
"""With a spot for each mover: the change in capital."""


class Cost(ABC, Generic[OwnBill]):
    """One cost as a project sets it. Making one is free, and loads no kernel."""

    name: ClassVar[str]

    def __init__(self, project: Project) -> None:
        self.project = project

    @property
    @abstractmethod
    def is_on(self) -> bool: ...

    @abstractmethod
    def inputs(self) -> object:
        """When these change, results are outdated. So they leave out sources and colours."""

    @abstractmethod
    def copied_to(self, bare: Project) -> Project:
        """With the settings of this cost, for a study's run."""

    @abstractmethod
    def bill(self, energy: Assessment, checkpoint: Checkpoint) -> OwnBill:
        """For the assessment's turbines. It has the last word on every figure that leaves the program."""

    @abstractmethod
    def prices(self, energy: Assessment) -> SpotPrices | LinkPrices:
        """For a search that starts near the assessment's turbines."""

    @abstractmethod
    def watch(self, turbines: Layout, bill: OwnBill, movers: Integers) -> Estimate:
        """For those of the billed turbines that move. Its answers are quick enough to follow the mouse."""


def rated_mw(project: Project, turbines: Layout) -> Floats:
    by_type = {each.name: each.rated_kw / 1000 for each in project.turbine_types}
    return np.array([by_type[turbine.type] for turbine in turbines])


def problems_of(
    turbines: Layout, which: Sequence[int] | Integers, text: str, is_cut_off: bool = False
) -> list[Problem]:
    """None or one. `text` has {} where their ids go."""
    ids = tuple(turbines[at].id for at in which)
    return [Problem(ids, text.format(first_few(ids, _MOST_NAMED)), is_cut_off)] if ids else []
