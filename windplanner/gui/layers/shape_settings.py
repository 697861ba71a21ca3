"""What a layer of shapes counts as, and its setback or greatest distance."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from windplanner.drawing.numbers import shown
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.fields import Choice, NumberField, show_in
from windplanner.gui.widgets.plain import hint_label, plain_label, side_by_side
from windplanner.model.layout import own_turbines
from windplanner.model.project import Project
from windplanner.model.site import Layer, Network

_KINDS = {
    "boundary": "Boundary",
    "exclusion": "No-build zone",
    "reach": "Something to stay near",
    "reference": "Reference only",
}
_UNITS = {"setback_m": "metres", "setback_tip_heights": "× tip height", "setback_diameters": "× rotor diameter"}
_SETBACK = ("Setback", "How far turbines keep from this layer: inside a boundary, or away from a zone.")
_REACH = ("Within", "The greatest distance from a turbine to the nearest shape of this layer.")


class ShapeSettings(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._at = document, 0
        self.counts_as, self.hint, self._title = Choice(_KINDS), hint_label(), plain_label()
        self.setback, self.setback_unit = NumberField(0, 100_000, 10, 2), Choice(_UNITS)
        self.setback_unit.setToolTip("Multiples follow each turbine's own size. The map shows the largest's.")
        self.setback_unit.setMinimumContentsLength(10)
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow("Counts as", self.counts_as)
        self._form.addRow(self._title, side_by_side(self.setback, self.setback_unit))
        self.stops: dict[Network, QCheckBox] = {"cables": QCheckBox("cables"), "roads": QCheckBox("roads")}
        self._stops_title = plain_label()
        self._form.addRow(self._stops_title, side_by_side(*self.stops.values()))
        self._form.addRow(self.hint)
        for network, box in self.stops.items():
            box.clicked.connect(partial(self._on_stops, network))
        self.counts_as.activated.connect(self._on_kind)
        self.setback.valueChanged.connect(self._set_setback)
        self.setback_unit.activated.connect(self._on_unit)

    def show_layer(self, at: int) -> None:
        self._at, layer = at, self._document.project.site.layers[at]
        unit = next((name for name in _UNITS if getattr(layer, name)), self.setback_unit.currentData())
        show_in(self.counts_as, layer.kind)
        show_in(self.setback_unit, unit)
        show_in(self.setback, getattr(layer, unit))
        title, tip = _REACH if layer.kind == "reach" else _SETBACK
        self._title.setText(title)
        self.setback.setToolTip(tip)
        self.setback.setSingleStep(10 if unit == "setback_m" else 0.1)
        self.hint.setText(_hint(self._document.project, layer))
        self._form.setRowVisible(self._title, layer.kind != "reference")
        self._form.setRowVisible(self.hint, bool(self.hint.text()))
        self._show_stops(layer)

    def _show_stops(self, layer: Layer) -> None:
        """Only for the networks that the project has. Points stop nothing."""
        project, is_boundary = self._document.project, layer.kind == "boundary"
        has = {"cables": bool(project.cables.substations), "roads": bool(project.access.shapes)}
        can_stop = any(shape.form != "point" for shape in layer.shapes)
        self._stops_title.setText("Keeps in" if is_boundary else "Stops")
        self._form.setRowVisible(self._stops_title, can_stop and any(has.values()))
        for network, box in self.stops.items():
            show_in(box, layer.stops(network))
            box.setVisible(has[network])
            way = "stay inside the site" if is_boundary else "go round its shapes, though not round their setback"
            box.setToolTip(f"If ticked, {network} {way}.")

    def _on_stops(self, network: Network, _: bool = False) -> None:
        said = {f"stops_{network}": self.stops[network].isChecked()}
        self._edit(f"what stops {network}", lambda layer: layer.replace(**said))

    def _edit(self, label: str, change: Callable[[Layer], Layer]) -> None:
        def edit(project: Project) -> Project:
            return project.replace(site=project.site.with_layer(self._at, change(project.site.layers[self._at])))

        # A field that loses the focus may report after its layer has gone.
        if self._at < len(self._document.project.site.layers):
            self._document.edit(label, edit)

    def _on_kind(self) -> None:
        self._edit("what the layer counts as", lambda layer: layer.counting_as(self.counts_as.currentData()))

    def _on_unit(self) -> None:
        """The distance stays the same."""
        project = self._document.project
        diameter_m, tip_height_m = project.largest_rotor_m()
        unit_m = dict(zip(_UNITS, (1, tip_height_m, diameter_m), strict=True))[self.setback_unit.currentData()]
        self._set_setback(project.site.layers[self._at].whole_setback_m(diameter_m, tip_height_m) / unit_m)

    def _set_setback(self, size: float) -> None:
        sizes = dict.fromkeys(_UNITS, 0.0) | {self.setback_unit.currentData(): size}
        label = "the greatest distance" if self.counts_as.currentData() == "reach" else "the setback"
        self._edit(label, lambda layer: layer.replace(**sizes))


def _hint(project: Project, layer: Layer) -> str:
    if layer.kind == "reference":
        return "It is only shown, and limits nothing."
    whole_m = layer.whole_setback_m(*project.largest_rotor_m())
    if not whole_m and any(shape.form != "area" for shape in layer.shapes):
        return f"Lines and points {'need a distance' if layer.kind == 'reach' else 'count only with a setback'}."
    is_mixed = len({(each.type, each.hub_height_m) for each in own_turbines(project.layout)}) > 1
    return f"That is {shown(whole_m, ',.0f')} m{' for the largest turbine' * is_mixed}." * (whole_m != layer.setback_m)
