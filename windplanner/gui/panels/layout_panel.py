"""How many turbines stand how far apart."""

from windplanner.drawing.numbers import shown
from windplanner.gui.panels.panel import Panel
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.fields import Choice, NumberField, show_in
from windplanner.gui.widgets.plain import button, hint_label, side_by_side
from windplanner.gui.work.placing import Placer
from windplanner.model.layout import own_turbines
from windplanner.model.project import Project
from windplanner.model.sizes import MAX_TURBINES


class LayoutPanel(Panel):
    def __init__(self, document: Document, placer: Placer) -> None:
        super().__init__(document)
        self._placer = placer
        self.count = NumberField(0, MAX_TURBINES, 1)
        self.count.setToolTip("How many turbines the scenario has.")
        self.grid_button = button("Reset to grid", self._lay_grid, "Put them on the widest grid that fits the site.")
        self.fill_button = button("Fill", self._fill, "How many fit? Place as many turbines as the rules allow.")
        self.section("Turbines").addRow("Number", side_by_side(self.count, self.fill_button, self.grid_button))
        for signal in (placer.began, placer.finished):
            signal.connect(self._show_filling)
        self._show_filling()
        self.column.addWidget(hint_label("A new number adds turbines at the best spots, or takes the worst away."))
        self.count.valueChanged.connect(lambda count: placer.set_count(int(count)))
        placer.finished.connect(lambda _: self._catch_up())
        self._add_spacing_fields()
        self.column.addStretch()

    def _add_spacing_fields(self) -> None:
        self.spacing, self.spacing_unit = NumberField(0.1, 20_000, 0.5, 2), Choice({"D": "diameters", "m": "metres"})
        self.spacing.setToolTip("The least distance between two towers, in rotor diameters or metres.")
        self.long_spacing, self.bearing = NumberField(0, 20_000, 0.5, 2, "", "None"), NumberField(0, 360, 5, 1, "°")
        self.long_spacing.setToolTip("A longer spacing along one bearing, in the same unit.")
        self.bearing.setToolTip("In degrees clockwise from north; usually that of the prevailing wind.")
        self.bearing.setPrefix("along ")
        self.spacing_hint = hint_label()
        form = self.section("Spacing")
        form.addRow("At least", side_by_side(self.spacing, self.spacing_unit))
        form.addRow("Ellipse", side_by_side(self.long_spacing, self.bearing))
        self.column.addWidget(self.spacing_hint)
        self.bind(self.spacing, "the spacing", lambda project: project.spacing.short, _with_spacing)
        self.bind(self.spacing_unit, "the spacing's unit", lambda project: project.spacing.unit, _with_spacing_unit)
        self.bind(
            self.long_spacing, "the ellipse", lambda each: each.spacing.long * (not each.spacing.is_circle), _with_long
        )
        self.bind(self.bearing, "the ellipse's bearing", lambda project: project.spacing.bearing_deg, _with_bearing)

    def refresh(self) -> None:
        super().refresh()
        project = self.document.project
        spacing = project.spacing
        if not self._placer.is_busy:  # Or a second click on an arrow would count from the old number.
            show_in(self.count, len(own_turbines(project.layout)))
        self.grid_button.setEnabled(bool(project.layout))
        for field in (self.spacing, self.long_spacing):
            field.setSingleStep(0.5 if spacing.unit == "D" else 10)
        self.bearing.setEnabled(not spacing.is_circle)
        least_m = spacing.short_axis_m(project.turbine_type.diameter_m)
        along = (
            ""
            if spacing.is_circle
            else f", and {shown(least_m * spacing.long / spacing.short, ',.0f')} m along the ellipse"
        )
        self.spacing_hint.setText(f"That is {shown(least_m, ',.0f')} m{along}.")

    def _fill(self) -> None:
        if self._placer.is_filling:
            self._placer.cancel()
        else:
            self._placer.fill()

    def _show_filling(self) -> None:
        self.fill_button.setText("Stop" if self._placer.is_filling else "Fill")

    def _lay_grid(self) -> None:
        self._placer.lay_grid(int(self.count.value()))


def _with_spacing(project: Project, short: float) -> Project:
    spacing = project.spacing
    return project.replace(spacing=spacing.replace(short=short, long=short * (spacing.long / spacing.short)))


def _with_long(project: Project, long: float) -> Project:
    """A new ellipse lies along the prevailing wind, and its first step up starts from the circle."""
    spacing = project.spacing
    if spacing.is_circle and project.wind is not None:
        prevailing_deg = float(project.wind.directions_deg[project.wind.shares.argmax()] % 360)
        long = long if long > spacing.short else spacing.short + long
        return project.replace(spacing=spacing.replace(long=long, bearing_deg=prevailing_deg))
    return project.replace(spacing=spacing.replace(long=max(long, spacing.short)))


def _with_bearing(project: Project, bearing_deg: float) -> Project:
    return project.replace(spacing=project.spacing.replace(bearing_deg=bearing_deg))


def _with_spacing_unit(project: Project, unit: str) -> Project:
    """The same distance, in the other unit."""
    spacing, diameter_m = project.spacing, project.turbine_type.diameter_m
    factor = 1 if unit == spacing.unit else diameter_m if unit == "m" else 1 / diameter_m
    return project.replace(spacing=spacing.replace(long=spacing.long * factor, short=spacing.short * factor, unit=unit))
