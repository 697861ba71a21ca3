"""The turbines to choose from: those that ship with the program, and those that the user has imported."""

import hashlib
import logging
from functools import cache
from pathlib import Path

import msgspec

from windplanner.formats.data_folder import data_folder
from windplanner.formats.disk import make_folder, read_bytes, write_atomically
from windplanner.formats.resources import resource_path
from windplanner.model.errors import InputError
from windplanner.model.turbine_type import TurbineType


def turbine_library() -> tuple[TurbineType, ...]:
    return tuple(
        sorted(
            {each.name: each for each in (*_own(), *_bundled())}.values(), key=lambda each: (each.rated_kw, each.name)
        )
    )


def add_to_library(turbine_type: TurbineType) -> None:
    """It replaces an earlier import of the same name, and stands beside a bundled turbine of that name."""
    if any(each.name == turbine_type.name for each in _bundled()):
        turbine_type = turbine_type.replace(name=f"{turbine_type.name} (imported)")
    make_folder(_own_folder())
    name = hashlib.sha256(turbine_type.name.encode()).hexdigest()[:16]
    write_atomically(_own_folder() / f"{name}.json", msgspec.json.encode(turbine_type))


@cache
def _bundled() -> list[TurbineType]:
    return [
        msgspec.json.decode(path.read_bytes(), type=TurbineType) for path in resource_path("turbines").glob("*.json")
    ]


def _own_folder() -> Path:
    return data_folder() / "turbines"


def _own() -> list[TurbineType]:
    types = []
    for path in _own_folder().glob("*.json"):
        try:
            types.append(msgspec.json.decode(read_bytes(path), type=TurbineType))
        except (msgspec.DecodeError, InputError, UnicodeDecodeError) as error:
            logging.getLogger(__name__).warning("%s is left out of the turbine library: %s", path, error)
    return types
