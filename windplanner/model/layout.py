"""Turbines on the ground."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import Literal

import numpy as np

from windplanner.model.errors import InputError, require, require_between
from windplanner.model.record import Floats, Record
from windplanner.model.sizes import MAX_COORDINATE_M, MAX_TURBINES

Role = Literal["free", "locked", "neighbour"]
"""A locked turbine stays put. A neighbour belongs to another farm: it stays put and earns nothing."""


class Turbine(Record, frozen=True, omit_defaults=True):
    """`type` names one of the project's types, whose hub height holds unless this turbine has its own."""

    id: str
    x_m: float
    y_m: float
    type: str
    hub_height_m: float | None = None
    role: Role = "free"
    mode: str | None = None
    """One of its type's modes; None is the normal one."""
    night_mode: str | None = None
    """None is the mode that it runs in by day."""

    def __post_init__(self) -> None:
        require(self.id, "a turbine needs an id")
        require_between("x", self.x_m, -MAX_COORDINATE_M, MAX_COORDINATE_M, "m")
        require_between("y", self.y_m, -MAX_COORDINATE_M, MAX_COORDINATE_M, "m")
        if self.hub_height_m is not None:
            require_between("the hub height", self.hub_height_m, 1, 500, "m")


Layout = tuple[Turbine, ...]


def check_layout(layout: Layout) -> None:
    require_between("the number of turbines", len(layout), 0, MAX_TURBINES)
    spots_mm = np.round(1000 * positions_m(layout)) @ (1, 1j)
    if len({turbine.id for turbine in layout}) == len(set(spots_mm.tolist())) == len(layout):
        return
    ids: set[str] = set()
    standing_at: dict[complex, str] = {}
    for turbine, spot_mm in zip(layout, spots_mm.tolist(), strict=True):
        if turbine.id in ids:
            raise InputError(f"two turbines have the id '{turbine.id}'; give each its own")
        ids.add(turbine.id)
        if (other := standing_at.setdefault(spot_mm, turbine.id)) != turbine.id:
            raise InputError(f"turbines {other} and {turbine.id} stand on the same spot; move or remove one")


def own_turbines(layout: Layout) -> Layout:
    return tuple(turbine for turbine in layout if turbine.role != "neighbour")


def neighbours_of(layout: Layout) -> Layout:
    return tuple(each for each in layout if each.role == "neighbour")


def with_neighbours_apart(layout: Layout) -> Layout:
    """The farm's own turbines have the first claim to an id. A neighbour that has the same is marked."""
    own, taken = {turbine.id for turbine in own_turbines(layout)}, {turbine.id for turbine in layout}

    def marked(turbine: Turbine) -> Turbine:
        names = (f"{turbine.id} (neighbour{f' {number}' * (number > 1)})" for number in count(1))
        return turbine.replace(id=next(name for name in names if name not in taken))

    return tuple(marked(each) if each.role == "neighbour" and each.id in own else each for each in layout)


def by_day(layout: Layout) -> Layout:
    return tuple(each.replace(night_mode=None) if each.night_mode else each for each in layout)


def at_night(layout: Layout) -> Layout:
    return tuple(each.replace(mode=each.night_mode, night_mode=None) if each.night_mode else each for each in layout)


def positions_m(layout: Layout) -> Floats:
    """[turbine, (x, y)]. Built by columns, which numpy reads several times as fast as pairs."""
    return np.array([[each.x_m for each in layout], [each.y_m for each in layout]], dtype=float).T.copy()


def moved_to(layout: Layout, new_positions_m: Floats) -> Layout:
    """Moved turbines land on whole millimetres, as exports keep them; the others keep every digit."""
    return tuple(
        turbine
        if abs(x_m - turbine.x_m) + abs(y_m - turbine.y_m) < 1e-6
        else turbine.replace(x_m=round(x_m, 3), y_m=round(y_m, 3))
        for turbine, (x_m, y_m) in zip(layout, new_positions_m.tolist(), strict=True)
    )


def unused_ids(taken: Iterable[str], prefix: str = "T") -> Iterator[str]:
    used = set(taken)
    return (name for number in count(1) if (name := f"{prefix}{number:02}") not in used)
