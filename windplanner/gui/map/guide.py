"""The line above the map that says what to do next."""

from collections.abc import Callable
from typing import Literal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from windplanner.gui.state.document import Document
from windplanner.gui.widgets.plain import button, plain_label
from windplanner.gui.widgets.small_screens import FoldingRow
from windplanner.jobs.examples import has_stand_in_wind
from windplanner.limits.register import binding_limits
from windplanner.model.layout import own_turbines

Step = Literal["import", "boundary", "scale", "wind", "count", "run", "report"]
_TITLES: dict[Step, str] = {
    "import": "Import…",
    "boundary": "Draw it",
    "scale": "Scale it",
    "wind": "Edit the rose",
    "count": "Set the number",
    "run": "Run",
    "report": "Report…",
}


class Guide(QWidget):
    chosen = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.label = document, plain_label(wraps=True)
        self.label.setMinimumWidth(1)
        self.buttons = {step: button(title, self._chooser(step)) for step, title in _TITLES.items()}
        self.row = FoldingRow(self, [(self.label, 1)], [(each, 0) for each in self.buttons.values()])
        self._tool_fields: QWidget | None = None

    def show_fields(self, fields: QWidget | None) -> None:
        if fields is not self._tool_fields and self._tool_fields is not None:
            self._tool_fields.hide()
        if fields is not self._tool_fields and fields is not None:
            if fields.parent() is not self:
                self.row.addWidget(fields)
            fields.show()
        self._tool_fields = fields

    def show_next(self, tool_caption: str) -> None:
        text, steps = (tool_caption, ()) if tool_caption else self._next()
        self.label.setText(text)
        for step, each in self.buttons.items():
            each.setVisible(step in steps)

    def _chooser(self, step: Step) -> Callable[[], None]:
        return lambda: self.chosen.emit(step)

    def _next(self) -> tuple[str, tuple[Step, ...]]:
        project = self._document.project
        if (at := self._document.searched) is not None and not self._document.shows_search:
            return f"The search goes on in “{project.scenarios[at].name}”.", ()
        if self._document.is_locked and project.dwellings.each and binding_limits(project, "dwellings"):
            return "Searching. It tries layouts over a limit too, and keeps the best one within them.", ()
        if self._document.is_locked:
            return "Searching. The layout that it started from stays, as a scenario of its own.", ()
        if project.backdrop is not None and not project.backdrop.has_scale:
            return "The background has no scale yet.", ("scale",)
        if not project.site.has_boundary:
            return "Start with the site's boundary. You can drop files on the map.", ("import", "boundary")
        if not own_turbines(project.layout):
            if has_stand_in_wind(project):
                return "Next, bring in any houses and roads, and the site's wind.", ("import", "wind", "count")
            return "Next, choose a type under Turbine, and how many to place.", ("count",)
        if has_stand_in_wind(project):
            return "The wind is not yet this site's own.", ("import", "wind")
        if project.scenario.run is None and project.dwellings.each and not binding_limits(project, "dwellings"):
            return "The dwellings have no limit yet. Set one under Site, in Noise or Flicker.", ("run",)
        if project.scenario.run is None:
            return "Run a search, or drag a turbine to see what a move is worth.", ("run",)
        return "Drag turbines to adjust; Shift selects several. Then write the report.", ("report",)
