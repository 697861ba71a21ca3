"""The `.windplan` file: one JSON document that holds a whole project."""

import codecs
import re
from typing import Any, Literal

import msgspec

from windplanner.energy.wakes import wake_entry
from windplanner.formats.crs import working_crs
from windplanner.formats.disk import FilePath, blaming, read_bytes, write_atomically
from windplanner.formats.glance import check_count
from windplanner.model.errors import InputError, require
from windplanner.model.project import Project, about_type
from windplanner.model.record import Record
from windplanner.model.sizes import MAX_CORNERS

FORMAT_VERSION = 3
SUFFIX = ".windplan"
_INNERMOST = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"|(\[[-+.,0-9e\s]+\])')


class _Header(msgspec.Struct):
    format: str = ""
    version: int = 0


class _File(Record, frozen=True):
    format: Literal["windplan"]
    version: int
    project: Project


def file_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **msgspec.json.schema(_File)}


def project_json(project: Project) -> bytes:
    """A whole project file on one line, which is far quicker to make than one that is laid out."""
    return msgspec.json.encode(_File("windplan", FORMAT_VERSION, project))


def write_project(path: FilePath, project: Project) -> None:
    indented = msgspec.json.format(project_json(project), indent=1)
    # A row of numbers reads best on one line.
    compact = _INNERMOST.sub(lambda match: b"".join(match[1].split()) if match[1] else match[0], indented)
    write_atomically(path, compact + b"\n")


def read_project(path: FilePath) -> Project:
    content = read_bytes(path).removeprefix(codecs.BOM_UTF8)
    with blaming(path):
        check_count(content, rb"[\[{]", "corners and turbines, in all its scenarios,", 3 * MAX_CORNERS)
        try:
            header = msgspec.json.decode(content, type=_Header)
            require(header.format == "windplan" and header.version >= 1, "this is not a Wind Planner project")
            require(
                header.version <= FORMAT_VERSION,
                f"a newer Wind Planner saved this project (format {header.version}, where this one reads up to "
                f"{FORMAT_VERSION}); update Wind Planner to open it",
            )
            project = msgspec.json.decode(content, type=_File).project
        except msgspec.ValidationError as error:
            raise InputError(f"the project is damaged: {error}") from error
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
            raise InputError(f"this is not a Wind Planner project, or it is damaged ({error})") from error
        wake_entry(project.wake.model)
        if project.crs is not None:
            working_crs(project.crs)
    return _from_format_1(project) if header.version == 1 else project


def _from_format_1(project: Project) -> Project:
    """All that format 2 added has a default, but a note on a turbine type now names the type in one way."""
    abouts = {each.name: about_type(each.name) for each in project.turbine_types[1:]}
    if project.turbine_types:
        abouts["turbine"] = about_type(project.turbine_types[0].name)
    return project.replace(
        notes=tuple(note.replace(about=abouts.get(note.about, note.about)) for note in project.notes)
    )
