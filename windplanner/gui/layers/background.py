"""The picture under the map."""

import math
from functools import cached_property, partial

from PySide6.QtWidgets import QWidget

from windplanner.drawing.numbers import shown
from windplanner.gui.layers.kind import Addition, Kind, Row
from windplanner.gui.widgets.plain import button, hint_label, side_by_side
from windplanner.model.project import Project
from windplanner.model.style import Style


class BackgroundKind(Kind):
    @cached_property
    def settings(self) -> QWidget:
        self._size = hint_label()
        return side_by_side(self._size, button("Scale by two points", partial(self.ways.use_tool, "picture")))

    def rows(self, project: Project) -> list[Row]:
        return [Row("Background", "picture", project.backdrop.style)] if project.backdrop else []

    def additions(self) -> list[Addition]:
        return [("Import a background picture…", partial(self.ways.import_as, "picture"))]

    def show_settings(self, at: int) -> None:
        if (backdrop := self.document.project.backdrop) is not None:
            width = shown(math.dist(backdrop.top_left_m, backdrop.top_right_m), ",.0f")
            self._size.setText(f"{width} m wide." if backdrop.has_scale else "It has no scale yet.")

    def restyled(self, project: Project, at: int, style: Style) -> Project:
        assert project.backdrop is not None
        return project.replace(backdrop=project.backdrop.replace(is_visible=style.is_visible, opacity=style.opacity))

    def removed(self, project: Project, at: int) -> Project:
        return project.replace(backdrop=None).with_notes("picture", [])
