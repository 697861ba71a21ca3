"""The turbine type: a library to choose from, its size, and its curves."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QPushButton

from windplanner.drawing.numbers import localised, read_number, shown
from windplanner.drawing.plots import curve_chart
from windplanner.formats.turbines.library import turbine_library
from windplanner.gui.panels.number_table import NumberTable
from windplanner.gui.panels.panel import Panel
from windplanner.gui.panels.sound_settings import SoundSettings
from windplanner.gui.panels.type_list import TypeList
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.actions import make_action, menu_text
from windplanner.gui.widgets.chart_view import ChartView
from windplanner.gui.widgets.fields import Choice, NumberField, text_field
from windplanner.gui.widgets.plain import hint_label, side_by_side
from windplanner.jobs.importing.role import Role
from windplanner.jobs.type_edits import dropped_tables_note, with_edited_type, with_library_type
from windplanner.model.edits import with_new_scenario
from windplanner.model.errors import InputError, require, sentence
from windplanner.model.project import Project
from windplanner.model.turbine_type import CurvePoint, TurbineType


class TurbinePanel(Panel):
    def __init__(self, document: Document, import_as: Callable[[Role], None]) -> None:
        super().__init__(document)
        self.library = Choice({})
        self.library.setPlaceholderText("Choose a turbine…")
        self.name = text_field()
        self.diameter = NumberField(1, 500, 1, 2, " m")
        self.hub_height = NumberField(1, 500, 1, 2, " m")
        self.regulation = Choice({"pitch": "Pitch or active stall", "stall": "Stall"})
        self.regulation.setToolTip(
            "In thin air a pitch turbine still reaches its rated power, and a stall one does not."
        )
        self.plot, self.table, self.source = ChartView(), NumberTable(), hint_label()
        self.add_button, self.remove_button = QPushButton("Add row"), QPushButton("Remove")
        self.paste_button = QPushButton("Paste table")
        self.paste_button.setToolTip("Copy speed, power in kW and Ct in a spreadsheet, with or without headings.")

        self.types = TypeList(document)
        self.column.addWidget(self.types)
        form = self.section()
        self.diameter.setToolTip("In metres. Spacings and setbacks in diameters follow it.")
        self.hub_height.setToolTip("In metres above the ground.")
        self.compare_button, self.compare_menu = QPushButton("Compare with another type…"), QMenu(self)
        self.compare_button.setToolTip("Copy this scenario, with another type in place of this one.")
        self.compare_button.setMenu(self.compare_menu)
        self.compare_menu.aboutToShow.connect(self._list_others)
        form.addRow("Library", self.library)
        form.addRow(self.compare_button)
        form.addRow("Name", self.name)
        form.addRow("Rotor diameter", self.diameter)
        form.addRow("Hub height", self.hub_height)
        form.addRow("Regulation", self.regulation)
        self.sound = SoundSettings(document, import_as)
        self.column.addWidget(self.sound)
        self.column.addWidget(self.plot, 1)
        self.column.addWidget(self.table, 1)
        self.column.addWidget(side_by_side(self.add_button, self.remove_button, self.paste_button))
        self.column.addWidget(self.source)

        self.bind(self.library, "the choice of turbine", lambda project: project.turbine_type.name, _from_library)
        self.bind(self.name, "the turbine's name", lambda project: project.turbine_type.name, _setter("name"))
        self.bind(self.diameter, "the diameter", lambda project: project.turbine_type.diameter_m, _setter("diameter_m"))
        self.bind(
            self.hub_height, "the hub height", lambda each: each.turbine_type.hub_height_m, _setter("hub_height_m")
        )
        self.bind(self.regulation, "the regulation", lambda each: each.turbine_type.regulation, _setter("regulation"))
        self.table.typed.connect(self._on_typed)
        self.table.pasted.connect(self._on_pasted)
        self.add_button.clicked.connect(self._add_row)
        self.remove_button.clicked.connect(self._remove_rows)
        self.paste_button.clicked.connect(lambda: self._on_pasted(0, 0, QGuiApplication.clipboard().text()))
        self._shown: TurbineType | None = None
        self._offered: tuple[TurbineType, ...] = ()

    def refresh(self) -> None:
        turbine_type = self.document.project.turbine_type
        self.types.refresh()
        if (types := self.document.project.turbine_types) is not self._offered:  # An import may have added one.
            self._offered = types
            self.library.offer({name: name for name in _on_offer(self.document.project)})
        if turbine_type is not self._shown:
            self._shown = turbine_type
            self.plot.show_chart(partial(curve_chart, turbine_type))
            self.table.show_numbers({"Speed (m/s)": 2, "Power (kW)": 1, "Ct": 3}, turbine_type.curve, 3)
            self.source.setText(_described(turbine_type))
        self.sound.setVisible(bool(self.document.project.dwellings.each or turbine_type.sound or turbine_type.modes))
        super().refresh()

    def _list_others(self) -> None:
        self.compare_menu.clear()
        for each in _on_offer(self.document.project).values():
            if each != self.document.project.turbine_type:
                edit = partial(self.document.edit, "the comparison", partial(_with_scenario_of, each))
                self.compare_menu.addAction(make_action(self.compare_menu, menu_text(each.name), edit))

    def _on_typed(self, row: int, column: int, text: str) -> None:
        def change(curve: list[CurvePoint]) -> None:
            values = list(curve[row])
            values[column] = read_number(text)
            curve[row] = CurvePoint(*values)
            curve.sort(key=lambda point: point.speed_ms)

        self._edit_curve(change)

    def _add_row(self) -> None:
        """Halfway to the next row, which leaves the curves as they are; or beyond the last."""
        row = max(self.table.selected_rows(), default=len(self.document.project.turbine_type.curve) - 1)

        def change(curve: list[CurvePoint]) -> None:
            point = curve[row]
            after = curve[row + 1] if row + 1 < len(curve) else point._replace(speed_ms=point.speed_ms + 2)
            curve.insert(row + 1, CurvePoint(*((one + other) / 2 for one, other in zip(point, after, strict=True))))

        self._edit_curve(change)
        self.table.selectRow(row + 1)

    def _remove_rows(self) -> None:
        rows = self.table.selected_rows()

        def change(curve: list[CurvePoint]) -> None:
            require(rows, "click the row to remove first")
            del curve[rows[0] : rows[-1] + 1]

        self._edit_curve(change)

    def _edit_curve(self, change: Callable[[list[CurvePoint]], None]) -> None:
        def changed(project: Project) -> Project:
            curve = list(project.turbine_type.curve)
            change(curve)
            return with_edited_type(project, project.turbine_type.replace(curve=tuple(curve)))

        self._edit("the change of curves", changed)

    def _on_pasted(self, row: int, column: int, text: str) -> None:
        from windplanner.formats.clipboard import paste_into_curve

        def changed(project: Project) -> Project:
            pasted, notes = paste_into_curve(project.turbine_type, text, row, column)
            return with_edited_type(project, pasted, [sentence(note) for note in notes])

        self._edit("the paste", changed)

    def _edit(self, label: str, change: Callable[[Project], Project]) -> None:
        before = self.document.project.turbine_type
        self.document.edit(label, change)
        if note := dropped_tables_note(before, self.document.project.turbine_type):
            self.document.told.emit(localised(f"{sentence(note)} Undo takes this back."))


def _described(turbine_type: TurbineType) -> str:
    count = len(turbine_type.density_tables)
    parts = [
        f"Rated {shown(turbine_type.rated_kw, ',.0f')} kW.",
        turbine_type.source,
        f"Shown for standard air; it has curves for {count} densities." * (count > 1),
    ]
    return " ".join(filter(None, parts))


def _on_offer(project: Project) -> dict[str, TurbineType]:
    """The library's types and the project's. Those win, since they may have been given a sound or another hub."""
    return {each.name: each for each in (*turbine_library(), *project.turbine_types)}


def _from_library(project: Project, name: str) -> Project:
    chosen = _on_offer(project).get(name)
    if chosen is None:
        raise InputError(f"{name} is no longer in the library")
    return with_library_type(project, chosen)


def _with_scenario_of(turbine_type: TurbineType, project: Project) -> Project:
    copy = project.scenario.replace(name=turbine_type.name, run=None)
    return with_library_type(with_new_scenario(project, copy), turbine_type)


def _setter(field: str) -> Callable[[Project, object], Project]:
    return lambda project, value: with_edited_type(project, project.turbine_type.replace(**{field: value}))
