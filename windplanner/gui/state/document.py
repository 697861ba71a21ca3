"""The open project, its undo stack, and what is selected in it."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from windplanner.gui.state.points import SelectedPoint
from windplanner.jobs.outdating import following
from windplanner.model.errors import InputError, sentence
from windplanner.model.layout import Layout
from windplanner.model.project import Project

ACCESS_LAYER = -1


class SelectedShape(NamedTuple):
    """`corner` is (ring, place in it), where ring 0 is the outline and the rest are holes."""

    layer: int
    """Its place among the site's, or `ACCESS_LAYER` for an existing road or an entry point."""
    shape: int
    corner: tuple[int, int] | None = None


Selection = frozenset[str] | SelectedShape | SelectedPoint
"""Turbines by their ids, a shape, or a named point."""
NOTHING: frozenset[str] = frozenset()


class Document(QObject):
    changed = Signal()
    opened = Signal()
    saved = Signal()
    leaving = Signal()
    """Another project is about to take this one's place, in a step that can be undone."""
    selection_changed = Signal()
    comparison_changed = Signal()
    looked_up = Signal()
    """The user wants to see the selected turbines."""
    lock_changed = Signal()
    told = Signal(str)
    refused = Signal(str)

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.path: Path | None = None
        self.selection: Selection = NOTHING
        self.compared: frozenset[str] = frozenset()
        """The names of other scenarios to show on the map."""
        self.searched: int | None = None
        """The place of the scenario that a search is working on."""
        self.undo_stack = QUndoStack(self)

    @property
    def is_locked(self) -> bool:
        """While a search runs, so that its result always belongs to the inputs on show."""
        return self.searched is not None

    @property
    def shows_search(self) -> bool:
        """The user may look at other scenarios meanwhile."""
        return self.searched == self.project.active_scenario

    @property
    def selected_turbines(self) -> Layout:
        ids = self.selection if isinstance(self.selection, frozenset) else NOTHING
        return tuple(turbine for turbine in self.project.layout if turbine.id in ids) if ids else ()

    def open(self, project: Project, path: Path | None, is_saved: bool = True) -> None:
        self.path, self.compared = path, frozenset()
        self.select(NOTHING)
        self.undo_stack.clear()
        if not is_saved:
            self.undo_stack.resetClean()
        self.show(project)
        self.opened.emit()

    def mark_saved(self, path: Path, project: Project) -> None:
        self.path = path
        if project is self.project:  # Work in the background may have landed during a slow save.
            self.undo_stack.setClean()
        self.saved.emit()

    def start_project(self, label: str, project: Project) -> None:
        """It has no file yet. Undo brings the earlier project back, with its own."""
        self.leaving.emit()
        self.compare(frozenset())
        self.undo_stack.push(_ProjectStep(label, self, project))

    def edit(self, label: str, change: Callable[[Project], Project]) -> bool:
        """Make one undoable step. A change that raises `InputError` is refused, and the user is told why."""
        if self.is_locked:
            self.refuse("stop the search to edit the project")
            return False
        return self.apply(label, change)

    def apply(self, label: str, change: Callable[[Project], Project]) -> bool:
        """An edit that passes the lock, for the search that holds it."""
        try:
            project = following(change(self.project), self.project)
        except InputError as error:
            self.refuse(str(error))
            return False
        if project != self.project:
            self.undo_stack.push(_Step(label, self, project))
        return True

    def refuse(self, reason: str) -> None:
        self.refused.emit(sentence(reason))

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def compare(self, names: frozenset[str]) -> None:
        self.compared = names
        self.comparison_changed.emit()

    def set_locked(self, is_locked: bool) -> None:
        if is_locked != self.is_locked:
            self.searched = self.project.active_scenario if is_locked else None
        self.select(NOTHING)
        self.lock_changed.emit()

    def show(self, project: Project) -> None:
        """Only for the undo stack and `open`; everything else goes through `edit`."""
        before = self.selection
        if isinstance(before, frozenset):
            self.selection = before and before.intersection(turbine.id for turbine in project.layout)
        elif isinstance(before, SelectedPoint):
            self.selection = before if before.member(project) else NOTHING
        elif project.site is not self.project.site or project.access is not self.project.access:
            self.selection = NOTHING
        self.project = project
        self.changed.emit()
        if self.selection != before:
            self.selection_changed.emit()


class _Step(QUndoCommand):
    def __init__(self, label: str, document: Document, after: Project) -> None:
        super().__init__(label)
        self._document, self._before, self._after = document, document.project, after

    def redo(self) -> None:
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.show(self._before)


class _ProjectStep(_Step):
    """Each project keeps its path, so that Save never writes one farm over the other's file."""

    _other_path: Path | None = None

    def redo(self) -> None:
        self._swap_paths()
        super().redo()

    def undo(self) -> None:
        self._swap_paths()
        super().undo()

    def _swap_paths(self) -> None:
        self._document.path, self._other_path = self._other_path, self._document.path
