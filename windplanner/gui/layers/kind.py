"""What the list of layers asks of each kind. A layer is known by its place `at` among its kind's rows."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from windplanner.gui.state.document import NOTHING, Document, Selection
from windplanner.jobs.importing.role import Role
from windplanner.model.project import Project
from windplanner.model.style import Style


class Ways(NamedTuple):
    """What a kind may ask of the window."""

    use_tool: Callable[[str], None]
    import_as: Callable[[Role], None]


class Row(NamedTuple):
    name: str
    icon: str
    style: Style
    ink: str | None = None
    """The palette's name for its own colour, or None if it cannot be given one."""
    detail: str = ""
    parts: Sequence[str] = ()
    """The names of what it holds, to list under it."""


Addition = tuple[str, Callable[[], None]]
"""An entry of the Add menu."""


class Kind:
    style_name = ""
    """For a kind with one layer at most, what `Project.style_of` knows it by."""
    can_rename = False
    can_remove = True

    def __init__(self, document: Document, ways: Ways) -> None:
        self.document, self.ways = document, ways

    @cached_property
    def settings(self) -> QWidget | None:
        """Shown while one of its layers is chosen, and built the first time."""
        return None

    def rows(self, project: Project) -> list[Row]:
        """None while the project has nothing of this kind."""
        raise NotImplementedError

    def additions(self) -> list[Addition]:
        return []

    def removed(self, project: Project, at: int) -> Project:
        raise NotImplementedError

    def show_settings(self, at: int) -> None:
        """When a layer is chosen, and after each edit."""

    def restyled(self, project: Project, at: int, style: Style) -> Project:
        return project.with_style(self.style_name, style)

    def renamed(self, project: Project, at: int, part: int | None, name: str) -> Project:
        return project

    def selection_of(self, at: int, part: int | None) -> Selection:
        """What a click on the row selects on the map."""
        return NOTHING

    def place_of(self, selection: Selection) -> tuple[int, int] | None:
        """The layer and the part, if what is selected on the map is one of its own."""
        return None
