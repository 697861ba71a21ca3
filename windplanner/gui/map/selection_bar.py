"""The fields of what is selected on the map."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSizePolicy, QWidget

from windplanner.formats.turbines.library import turbine_library
from windplanner.gui.map.mode_button import ModeButton
from windplanner.gui.state import selection_edits as edits
from windplanner.gui.state.document import Document, SelectedShape
from windplanner.gui.state.points import SelectedPoint
from windplanner.gui.widgets.fields import Choice, coordinate_field, show_in, text_field
from windplanner.gui.widgets.plain import button, plain_label
from windplanner.gui.widgets.small_screens import FoldingRow
from windplanner.model.edits import with_turbines_retyped
from windplanner.model.layout import Layout, own_turbines
from windplanner.model.turbine_type import TurbineType


class SelectionBar(QWidget):
    settings_asked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.count, self.hint = plain_label(), plain_label("Drag a corner, or an edge to add one.", "hint")
        self.hint.setMinimumWidth(1)
        self.name: QLineEdit = text_field(tip="Its name")
        self.east, self.north = coordinate_field("E"), coordinate_field("N")
        self.type, self.locked = Choice({}), QCheckBox("Locked")
        self.type.setPlaceholderText("Several types")
        self.type.setToolTip("The type of what is selected")
        self.locked.setToolTip("A search leaves a locked turbine where it is (L)")
        self.delete_button = button("Delete", lambda: edits.delete_selected(document))
        self.mode, self.settings_button = ModeButton(document), button("", self.settings_asked.emit)
        self.delete_button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.row = FoldingRow(
            self,
            [(self.count, 1), (self.name, 1), (self.east, 0), (self.north, 0), (self.hint, 2)],
            [(self.type, 2), (self.mode, 0), (self.locked, 0), (self.settings_button, 0), (self.delete_button, 0)],
        )
        self._types: dict[str, TurbineType] = {}
        self._library = turbine_library()
        self.name.editingFinished.connect(self._rename)
        self.east.valueChanged.connect(self._move)
        self.north.valueChanged.connect(self._move)
        self.type.activated.connect(self._retype)
        self.locked.clicked.connect(lambda: edits.toggle_lock(document))
        for signal in (document.changed, document.selection_changed, document.refused):
            signal.connect(self._show)

    def _show(self) -> None:
        selection, turbines = self._document.selection, self._document.selected_turbines
        name, point_m, settings_title = None, None, ""
        if isinstance(selection, SelectedShape):
            shape = edits.shape_of(self._document, selection)
            name, point_m = (
                shape.name,
                selection.corner and edits.rings_of(shape)[selection.corner[0]][selection.corner[1]],
            )
        elif isinstance(selection, SelectedPoint):
            member = selection.member(self._document.project)
            name, point_m, settings_title = member.id, (member.x_m, member.y_m), selection.among.settings_title
        elif not turbines:
            return
        elif len(turbines) == 1:
            name, point_m = turbines[0].id, (turbines[0].x_m, turbines[0].y_m)
        for widget, is_shown in (
            (self.count, name is None),
            (self.name, name is not None),
            (self.east, point_m),
            (self.north, point_m),
            (self.hint, not turbines and not point_m),
            (self.type, turbines),
            (self.mode, self.mode.shared_modes()),
            (self.settings_button, settings_title),
            (self.locked, own_turbines(turbines)),
        ):
            widget.setVisible(bool(is_shown))
        show_in(self.name, name or "")
        for field, value_m in zip((self.east, self.north), point_m or (), strict=False):
            show_in(field, value_m)
        self.settings_button.setText(settings_title)
        is_corner = isinstance(selection, SelectedShape) and point_m and shape.form != "point"
        self.delete_button.setText("Delete corner" if is_corner else "Delete")
        if turbines:
            self._show_turbines(turbines)

    def _show_turbines(self, turbines: Layout) -> None:
        self._types = {each.name: each for each in (*self._library, *self._document.project.turbine_types)}
        self.type.offer({name: name for name in self._types})
        types = {turbine.type for turbine in turbines}
        show_in(self.type, types.pop() if len(types) == 1 else None)
        self.count.setText(f"{len(turbines):,} turbines")
        self.locked.setChecked(edits.are_selected_locked(self._document))

    def _rename(self) -> None:
        document, selection, name = self._document, self._document.selection, self.name.text().strip()
        if not self.name.isModified():
            return
        self.name.setModified(False)
        if isinstance(selection, SelectedShape):
            edits.replace_shape(
                document, "the new name", selection, edits.shape_of(document, selection).replace(name=name)
            )
        elif isinstance(selection, SelectedPoint):
            edits.rename_point(document, selection, name)
        elif selection and edits.change_selected(document, "the new name", lambda turbine: turbine.replace(id=name)):
            document.select(frozenset([name]))

    def _move(self) -> None:
        document, selection = self._document, self._document.selection
        x_m, y_m = self.east.value(), self.north.value()
        if isinstance(selection, SelectedShape) and selection.corner is not None:
            rings = edits.rings_of(shape := edits.shape_of(document, selection))
            rings[selection.corner[0]][selection.corner[1]] = (x_m, y_m)
            edits.replace_shape(document, "moving a corner", selection, edits.with_rings(shape, rings))
        elif isinstance(selection, SelectedPoint):
            edits.move_point(document, selection, (x_m, y_m))
        elif len(document.selected_turbines) == 1:
            edits.place_turbines(document, (document.selected_turbines[0].replace(x_m=x_m, y_m=y_m),))

    def _retype(self) -> None:
        ids, chosen = {each.id for each in self._document.selected_turbines}, self._types[self.type.currentData()]
        self._document.edit("the change of type", lambda project: with_turbines_retyped(project, ids, chosen))
