"""Writes a command's files so that no failed write loses the work of a search or a study."""

import os
import tempfile
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from windplanner.formats.data_folder import data_folder
from windplanner.formats.disk import FilePath, check_writable, make_folder
from windplanner.formats.maps.gis_export import parts_of
from windplanner.formats.project_file import SUFFIX, write_project
from windplanner.model.errors import InputError, require
from windplanner.model.project import Project

Writes = dict[Path, Callable[[], object]]


def check_targets(paths: Iterable[FilePath]) -> None:
    """So that a mistake shows before a long search, and not after it."""
    seen: set[str] = set()
    for part in (part for path in paths for part in parts_of(Path(path))):
        check_writable(part)
        name = os.path.normcase(part.resolve())
        require(name not in seen, f"{part}: two results would be written to this file; give each a name of its own")
        seen.add(name)


def write_all(writes: Writes, result: Project | None = None) -> None:
    """One file's failure stops no other. It is raised at the end, and says where the `result` is kept."""
    failures: dict[Path, InputError] = {}
    for path, write in writes.items():
        try:
            write()
        except InputError as error:
            failures[path] = error
        except Exception as error:  # Workbooks and maps are drafted in the temporary folder, which may be full too.
            cause = getattr(error, "strerror", None) or repr(error)
            failures[path] = InputError(f"{path}: cannot be written ({cause})")
            failures[path].__cause__ = error
    if not failures:
        return
    message, first = "; ".join(map(str, failures.values())), next(iter(failures))
    if result is not None:
        saved = next((path for path in writes if path.suffix.lower() == SUFFIX and path not in failures), None)
        kept = saved or _rescued(result, first)
        message += f". The result is kept in {kept}: open that to export it" if kept else ". No folder took a copy"
    raise InputError(message) from failures[first]


def _rescued(result: Project, target: Path) -> Path | None:
    name = f"rescued-{time.strftime('%Y%m%d-%H%M%S')}-{os.urandom(2).hex()}{SUFFIX}"
    for folder in (lambda: target.parent, data_folder, tempfile.gettempdir):
        with suppress(InputError, OSError):
            make_folder(Path(folder()))
            write_project(path := Path(folder(), name), result)
            return path
    return None
