"""The map with its tools, the bar above it, and the messages that appear over it."""

from contextlib import suppress
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QStackedLayout, QToolBar, QVBoxLayout, QWidget

from windplanner.formats.crs import reproject
from windplanner.gui.map.canvas import Canvas
from windplanner.gui.map.desk import Desk
from windplanner.gui.map.draw_tool import DrawTool
from windplanner.gui.map.estimates import Estimates
from windplanner.gui.map.feature_tool import FeatureTool
from windplanner.gui.map.guide import Guide
from windplanner.gui.map.hole_tool import HoleTool
from windplanner.gui.map.measure_tool import MeasureTool
from windplanner.gui.map.overlays import Overlays
from windplanner.gui.map.point_tool import PointTool
from windplanner.gui.map.row_tool import RowTool
from windplanner.gui.map.scale_tool import ScaleTool
from windplanner.gui.map.scene import Scene
from windplanner.gui.map.select_tool import SelectTool
from windplanner.gui.map.selection_bar import SelectionBar
from windplanner.gui.map.snapping import Snapper
from windplanner.gui.map.toast import Toast
from windplanner.gui.map.tool import Tool
from windplanner.gui.map.turbine_tool import TurbineTool
from windplanner.gui.state import selection_edits as edits
from windplanner.gui.state.document import NOTHING, Document, SelectedShape
from windplanner.gui.state.points import POINT_SETS, SelectedPoint
from windplanner.gui.widgets.actions import ToolBar, add_menu_button, add_variants, make_action, make_switch, spacer
from windplanner.gui.widgets.plain import framed
from windplanner.gui.work.engine import Engine
from windplanner.gui.work.figures import Figures
from windplanner.gui.work.runner import Runner
from windplanner.model.errors import InputError
from windplanner.model.extent import extent_m
from windplanner.model.layout import own_turbines, positions_m

_DIAMETERS_AROUND_A_PLACE = 12
_LEAST_LINES_ACROSS_FOR_ONE_ROW = 38
_LEAST_WIDTH_FOR_A_ROOMY_BAR_PX = 320
_VARIANTS = {"boundary": ("hole",), "zone": ("line", "point", "clearing"), "turbine": ("row", "grid")}
"""The tools in the menu of another's button."""
_ICONS = {"clearing": "hole", "grid": "rows"}
_Keys = QKeySequence.StandardKey


class MapView(QWidget):
    tool_used = Signal()

    def __init__(self, document: Document, engine: Engine, runner: Runner, figures: Figures) -> None:
        super().__init__()
        self._document, self._crs = document, document.project.crs
        self.canvas = canvas = Canvas(lambda painter: self.scene.paint(painter))
        self.overlays, self.toast = Overlays(document, engine, canvas), Toast(canvas)
        self.scene: Scene = Scene(document, runner, figures, canvas, self.overlays)
        estimates = Estimates(document, engine, figures, canvas)
        self.desk = Desk(
            document, canvas, Snapper(document, canvas), estimates, self.scene.lacks_site, self._choose_select
        )
        self._select_tool = SelectTool(self.desk)
        self.guide, self.selection_bar = Guide(document), SelectionBar(document)
        self._build_tools()
        self._build_actions()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (self._build_tool_bar(), self._build_strip(), canvas):
            column.addWidget(widget)
        document.changed.connect(self._on_edit)
        document.opened.connect(self._on_opened)
        document.selection_changed.connect(self._on_selection)
        document.looked_up.connect(self._go_to_selection)
        document.lock_changed.connect(self._on_lock)
        document.told.connect(self.toast.tell)
        document.refused.connect(self.toast.refuse)
        self.overlays.changed.connect(self.scene.outdate)
        canvas.pressed.connect(self.toast.hide)
        document.comparison_changed.connect(self.toast.hide)
        canvas.used.connect(self._update_strip)
        for signal in (
            figures.changed,
            self.overlays.changed,
            document.comparison_changed,
            self.scene.loss_scale.changed,
        ):
            signal.connect(self._update_scene)

    def _build_tools(self) -> None:
        desk = self.desk
        self.tool_actions: dict[str, QAction] = {}
        self._tool_group = QActionGroup(self)
        for name, title, key, tip, tool in (
            (
                "select",
                "Select",
                "V",
                "Drag turbines and reshape outlines. Hold Shift to select several",
                self._select_tool,
            ),
            ("boundary", "Boundary", "B", "Draw where turbines may stand", DrawTool(desk, "boundary")),
            ("hole", "Cut a hole in a boundary", "", "", HoleTool(desk, "boundary")),
            ("zone", "No-build", "Z", "Draw a zone where they may not", DrawTool(desk, "exclusion")),
            ("line", "Line with a setback", "", "A road or a power line, say", FeatureTool(desk, "line")),
            ("point", "Points with a setback", "", "Houses or masts, say", FeatureTool(desk, "point")),
            ("clearing", "Cut a hole in a zone", "", "", HoleTool(desk, "exclusion")),
            ("turbine", "Turbine", "T", "Add turbines one by one", TurbineTool(desk)),
            ("row", "Row of turbines", "R", "Lay a row between two clicks", RowTool(desk, is_grid=False)),
            ("grid", "Grid of turbines", "Shift+R", "Lay a row, and more beside it", RowTool(desk, is_grid=True)),
            *((each.noun, f"Place {each.noun}s", each.key, "", PointTool(desk, each)) for each in POINT_SETS),
            ("measure", "Measure", "M", "Measure a distance", MeasureTool(desk)),
            ("picture", "Scale the background", "", "Scale it by two points", ScaleTool(desk)),
            ("reach", "Draw something to stay near", "", "", DrawTool(desk, "reach")),
            ("reference", "Draw for reference", "", "", DrawTool(desk, "reference")),
            ("access", "Draw an existing road", "", "", DrawTool(desk, "access")),
        ):
            action = make_switch(self, title, partial(self._use, tool), _ICONS.get(name, name), key, tip)
            self.tool_actions[name] = self._tool_group.addAction(action)

    def _build_actions(self) -> None:
        document, canvas = self._document, self.canvas
        self.delete_action = make_action(
            self, "&Delete", partial(edits.delete_selected, document), "delete", _Keys.Delete
        )
        self.lock_action = make_action(self, "&Lock or unlock", partial(edits.toggle_lock, document), keys="L")
        self.select_all_action = make_action(self, "Select &all turbines", self._select_all, keys=_Keys.SelectAll)
        tip = "Snap to corners, to the buildable area's edge, and to round coordinates"
        self.snap_action = make_switch(self, "Snap", self._switch_snap, "snap", "S", tip)
        self.fit_action = make_action(self, "Fit", self.fit, "fit", "F", "Show the whole site")
        self.zoom_in_action = make_action(self, "Zoom in", partial(canvas.zoom, 1.4), keys=_Keys.ZoomIn)
        self.zoom_out_action = make_action(self, "Zoom out", partial(canvas.zoom, 1 / 1.4), keys=_Keys.ZoomOut)

    def _build_tool_bar(self) -> QToolBar:
        self.tool_bar = bar = ToolBar("Map tools")
        bar.addActions([self.tool_actions[name] for name in ("select", "boundary", "zone", "turbine", "measure")])
        for name, variants in _VARIANTS.items():
            add_variants(bar, self.tool_actions[name], [self.tool_actions[each] for each in variants])
        bar.addWidget(spacer())
        bar.addAction(self.snap_action)
        add_menu_button(bar, self.overlays.menu, "show", "Where next, wakes, the start layout and an online map")
        bar.addAction(self.fit_action)
        return bar

    def _build_strip(self) -> QWidget:
        """Its height follows only the map's width, so that the map never jumps under the mouse."""
        self._strip_frame = strip = framed("strip")
        strip.setContentsMargins(10, 0, 8, 0)
        self._strip = QStackedLayout(strip)
        self._strip.addWidget(self.guide)
        self._strip.addWidget(self.selection_bar)
        strip.setMinimumWidth(1)
        return strip

    def resizeEvent(self, event: QResizeEvent) -> None:
        line_px = self.fontMetrics().height()
        is_narrow = self.width() < _LEAST_LINES_ACROSS_FOR_ONE_ROW * line_px
        for each in (self.guide, self.selection_bar):
            each.row.set_folded(is_narrow)
        tight = "QToolBar { padding: 1px; spacing: 1px; }" * (self.width() < _LEAST_WIDTH_FOR_A_ROOMY_BAR_PX)
        if tight != self.tool_bar.styleSheet():
            self.tool_bar.setStyleSheet(tight)
        self._strip_frame.setFixedHeight(2 * line_px + (32 if is_narrow else 10))

    def fit(self) -> None:
        self.canvas.fit(extent_m(self._document.project))

    def take_back(self) -> None:
        self.canvas.tool.key(Qt.Key.Key_Backspace)
        self._update_strip()
        self.canvas.redraw()

    def show_imported(self) -> None:
        self.fit()
        self._choose_select()

    def _go_to_selection(self) -> None:
        if len(points_m := positions_m(self._document.selected_turbines)):
            margin_m = _DIAMETERS_AROUND_A_PLACE / 2 * self._document.project.turbine_type.diameter_m
            self.canvas.fit(
                tuple(np.hstack([points_m.min(axis=0) - margin_m, points_m.max(axis=0) + margin_m]).tolist())
            )

    def _select_all(self) -> None:
        if not self._document.is_locked:
            self._document.select(frozenset(turbine.id for turbine in own_turbines(self._document.project.layout)))
            self.canvas.setFocus()  # For Esc.

    def _switch_snap(self) -> None:
        self.desk.snapper.is_on = self.snap_action.isChecked()

    def _use(self, tool: Tool) -> None:
        self.canvas.tool.reset()
        self.canvas.tool = Tool() if self._document.is_locked and tool.edits else tool
        self.canvas.tool.pick_up()
        if tool is not self._select_tool:
            self._document.select(NOTHING)
            self.canvas.setFocus()
        self._update_strip()
        self.canvas.redraw()

    def _choose_select(self) -> None:
        self.tool_actions["select"].setChecked(True)
        self._offer_tools()
        self._use(self._select_tool)

    def _offer_tools(self) -> None:
        for name, action in self.tool_actions.items():
            is_at_hand = not self._document.is_locked or name in ("select", "measure")
            action.setEnabled(is_at_hand and (name != "picture" or self._document.project.backdrop is not None))

    def _on_lock(self) -> None:
        if self.canvas.tool.edits:
            self._choose_select()
        else:
            self._offer_tools()

    def _on_opened(self) -> None:
        self.scene.forget()
        self._on_edit()
        self.show_imported()
        self._on_selection()

    def _follow_system(self) -> None:
        before, self._crs = self._crs, self._document.project.crs
        if before and self._crs and before != self._crs:
            self.canvas.tool.reset()
            with suppress(InputError):  # Another project may lie where this view's ground has no coordinates.
                self.canvas.follow(partial(reproject, before, self._crs))

    def _on_edit(self) -> None:
        self._follow_system()
        if isinstance(self.canvas.tool, SelectTool):  # It may hold a part of the project as it was.
            self.canvas.tool.reset()
        self._offer_tools()
        self.toast.hide()
        self._update_strip()
        self._update_scene()

    def _on_selection(self) -> None:
        selection = self._document.selection
        self.delete_action.setEnabled(bool(selection))
        self.lock_action.setEnabled(bool(self._document.selected_turbines))
        is_out_of_reach = isinstance(selection, SelectedPoint) and not isinstance(self.canvas.tool, SelectTool)
        if is_out_of_reach or (isinstance(selection, SelectedShape) and self.canvas.tool is not self._select_tool):
            self._choose_select()
        self._update_strip()
        self._update_scene()

    def _update_strip(self) -> None:
        self.guide.show_next(self.canvas.tool.caption())
        self.guide.show_fields(self.canvas.tool.fields())
        self._strip.setCurrentWidget(self.selection_bar if self._document.selection else self.guide)
        self.tool_used.emit()

    def _update_scene(self) -> None:
        self.scene.update()
        self.canvas.redraw()
