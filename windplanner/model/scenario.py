"""One of a project's alternatives."""

from collections.abc import Iterable
from itertools import count

from windplanner.model.errors import require
from windplanner.model.layout import Layout, check_layout
from windplanner.model.record import Record
from windplanner.model.run import Run
from windplanner.model.source import Source


class Scenario(Record, frozen=True):
    """`turbine_type` names the type of new turbines; None is the project's first."""

    name: str = "Layout"
    layout: Layout = ()
    run: Run | None = None
    turbine_type: str | None = None
    layout_source: Source | None = None
    neighbour_source: Source | None = None

    def __post_init__(self) -> None:
        require(self.name, "a scenario needs a name")
        check_layout(self.layout)

    @property
    def turbines_on_record(self) -> Layout:
        return self.layout + (self.run.start if self.run else ())


def free_name(wanted: str, taken: Iterable[str]) -> str:
    used = set(taken)
    return next(name for number in count(1) if (name := f"{wanted} ({number})" if number > 1 else wanted) not in used)
