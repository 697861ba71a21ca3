"""Adds and removes turbines, lays out a grid, fills the site or repairs the layout, off the window's thread."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from windplanner.drawing.numbers import shown
from windplanner.gui.state.document import Document
from windplanner.gui.state.workable import workable
from windplanner.gui.work.background import Background
from windplanner.jobs.place import full_layout, grid_layout, legal_layout
from windplanner.jobs.recount import recounted
from windplanner.model.edits import with_grid, with_new_scenario
from windplanner.model.errors import Checkpoint
from windplanner.model.layout import Layout, own_turbines
from windplanner.model.project import Project

_FILLING = "filling the site"
_MOST_NAMED = 4


class _Placed(NamedTuple):
    project: Project
    note: str | None = None
    question: str = ""
    """It is kept only if the user agrees to this."""


class Placer(QObject):
    """`is_busy` from a request until its layout is in the document, or refused; `finished` tells which."""

    began = Signal()
    finished = Signal(bool)

    def __init__(self, document: Document, agrees_to: Callable[[str], bool]) -> None:
        super().__init__(document)
        self._document, self._agrees_to = document, agrees_to
        self._background = Background(self, "Placing turbines")
        self.is_busy, self._label = False, ""
        document.opened.connect(self._finish)
        document.leaving.connect(self._finish)

    def set_count(self, count: int) -> None:
        """The turbines that stay do not move. Only a scenario without any gets a grid."""
        if not own_turbines(self._document.project.layout):
            self.lay_grid(count)
        elif count < len(own_turbines(self._document.project.layout)) or self._has_boundary():
            self._place("the number of turbines", partial(_recounted, count))

    def lay_grid(self, count: int) -> None:
        if count == 0:
            self._finish()
        elif self._has_boundary():
            self._place(
                "the new grid",
                lambda project, checkpoint: _Placed(with_grid(project, grid_layout(project, count, checkpoint))),
            )

    def fill(self) -> None:
        if self._has_boundary():
            self._place(_FILLING, _filled)

    @property
    def is_filling(self) -> bool:
        return self.is_busy and self._label == _FILLING

    def cancel(self) -> None:
        self._finish()

    def _has_boundary(self) -> bool:
        if not (has_boundary := self._document.project.site.has_boundary):
            self._document.refuse("draw a boundary first, so that the turbines have somewhere to go")
        return has_boundary

    def repair(self) -> None:
        self._place("the repair", _repaired)

    def _place(self, label: str, work: Callable[[Project, Checkpoint], _Placed]) -> None:
        asked = self._document.project

        def done(answer: _Placed) -> None:
            now = self._document.project
            if (now.active_scenario, len(now.scenarios)) != (asked.active_scenario, len(asked.scenarios)):
                failed(f"{label} was dropped, since the scenarios changed meanwhile")
                return
            if now is not asked:  # The user has edited meanwhile.
                self._place(label, work)
                return
            placed, note, question = answer
            is_kept = (not question or self._agrees_to(question)) and self._document.edit(label, lambda _: placed)
            if is_kept and note is not None:
                self._document.told.emit(note)
            self._finish(is_kept)

        def failed(problem: str) -> None:
            self._finish()
            self._document.refuse(problem)

        self._background.cancel()
        self.is_busy, self._label = True, label
        self.began.emit()
        self._background.submit(lambda checkpoint: work(asked, checkpoint), done, failed)

    def _finish(self, is_placed: bool = False) -> None:
        self._background.cancel()
        self.is_busy = False
        self.finished.emit(is_placed)


def _recounted(count: int, project: Project, checkpoint: Checkpoint) -> _Placed:
    before, layout = own_turbines(project.layout), recounted(workable(project)[0], count, checkpoint)
    after = own_turbines(layout)
    if len(after) < count:
        room = f"room for only {shown(len(after) - len(before), ',')} more" if after != before else "no room for more"
        question = (
            f"There is {room} among these turbines. A new grid of {shown(count, ',')} fits. "
            "Lay it in a new scenario, and keep this one?"
        )
        grid = grid_layout(project, count, checkpoint)
        return _Placed(_beside(project, f"Grid of {count}", grid), question=question)
    ids = sorted({each.id for each in before} ^ {each.id for each in after})
    names = ", ".join(ids) if len(ids) <= _MOST_NAMED else f"{shown(len(ids), ',')} turbines"
    if len(after) > len(before):
        note = f"Added {names} at the best free spot{'s' * (len(ids) > 1)}."
    else:
        note = f"Took away {names}, which yielded least."
    return _Placed(project.with_layout(layout), note) if ids else _Placed(project)


def _filled(project: Project, checkpoint: Checkpoint) -> _Placed:
    layout = full_layout(project, checkpoint)
    count = len(own_turbines(layout))
    note = f"Room was found for {shown(count, ',')} turbine{'s' * (count != 1)}."
    if layout == project.layout or not any(each.role == "free" for each in project.layout):
        return _Placed(with_grid(project, layout), note)
    return _Placed(_beside(project, "Filled", layout), f"{note} “{project.scenario.name}” stays as it was.")


def _beside(project: Project, name: str, layout: Layout) -> Project:
    return with_grid(with_new_scenario(project, project.scenario.replace(name=name)), layout)


def _repaired(project: Project, checkpoint: Checkpoint) -> _Placed:
    layout, note = legal_layout(project, checkpoint)
    return _Placed(project.with_layout(layout), note)
