"""The base of every part of a project, and the array types that are made from them."""

from typing import Any, Self, TypeVar

import msgspec
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Point = tuple[float, float]
Bounds = tuple[float, float, float, float]
"""West, south, east and north."""
Item = TypeVar("Item")


class Record(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Immutable data that is compared by value and checked in `__post_init__`.

    The project file stores records by their field names, so renaming a field needs a migration.
    """

    def replace(self, **changes: Any) -> Self:
        return type(self)(**(msgspec.structs.asdict(self) | changes))


def replaced_at(items: tuple[Item, ...], index: int, item: Item | None) -> tuple[Item, ...]:
    """With one item replaced, or for None removed."""
    return (*items[:index], *(() if item is None else (item,)), *items[index + 1 :])
