"""The wake model, and the air that it works in."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker

from windplanner.drawing.numbers import shown
from windplanner.energy.wakes import ERROR_MEANING, WAKE_MODELS
from windplanner.gui.panels.settings_panel import SettingsPanel
from windplanner.gui.panels.turbulence_settings import TurbulenceSettings
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.fields import Choice, NumberField, show_in
from windplanner.gui.widgets.plain import hint_label
from windplanner.jobs.coordinates import with_true_north
from windplanner.jobs.importing.role import Role
from windplanner.model.project import Project

_NORTHS = {"map": "The map's north", "true": "True north"}


def _north(project: Project) -> str:
    if project.air.has_earlier_north:
        return "earlier"
    return "true" if project.air.true_north_deg else "map"


def _with_north(project: Project, north: str) -> Project:
    return project if north == "earlier" else with_true_north(project, north == "true")


class WakePanel(SettingsPanel):
    def __init__(self, document: Document, import_as: Callable[[Role], None]) -> None:
        super().__init__(document)
        self.advice = hint_label()
        self._form = form = self.section("Wake model")
        models = Choice(
            {name: f"{entry.title}, error {shown(entry.error_points, '.1f')}" for name, entry in WAKE_MODELS.items()}
        )
        self.add_setting(
            form, "Model", "wake.model", models, f"How a turbine slows the wind behind it. {ERROR_MEANING}"
        )
        form.addRow(self.advice)
        decay = NumberField(0.001, 0.5, 0.005, 4)
        self.add_setting(form, "Wake decay", "wake.decay", decay, "Metres of wake radius gained per metre downwind.")
        turbulence = NumberField(0.01, 0.5, 0.01, 3)
        self.add_setting(form, "Turbulence", "wake.turbulence", turbulence, "Ambient intensity: 0.1 is 10 %.")
        fixed_ct = NumberField(0, 1, 0.05, 3)
        self.add_setting(form, "Fixed Ct", "wake.fixed_ct", fixed_ct, "Used in place of the turbine's thrust curve.")
        step = NumberField(0, 360, 0.5, 2, "°", "Sector centres only")
        tip = "Each sector of the rose is split into steps no wider than this, in degrees."
        self.add_setting(self.section("Wind directions"), "Step", "wake.direction_step_deg", step, tip)
        self.column.addWidget(
            hint_label(
                "Keep 1° for real work. With coarser steps a search hides turbines between the scored "
                "directions, and finds gains that the wind will not pay."
            )
        )
        form = self.section("Air")
        density, height = NumberField(0.5, 1.6, 0.005, 3, " kg/m³"), NumberField(0, 500, 10, 1, " m", "Hub height")
        self.add_setting(
            form, "Density", "air.density_kg_m3", density, "At the site, in kg/m³. The curves are for 1.225."
        )
        self.add_setting(
            form,
            "Wind's height",
            "air.wind_height_m",
            height,
            "Where the wind rose was measured, in metres above the ground.",
        )
        shear = NumberField(-0.2, 1, 0.01, 3)
        self.add_setting(form, "Shear", "air.shear", shear, "The power law's exponent, from there to each hub.")
        tip = "A factor on all wind speeds, as from a short record to the long term."
        self.add_setting(form, "Long-term factor", "air.wind_scale", NumberField(0.5, 2, 0.005, 3), tip)
        self.north = Choice(_NORTHS)
        form.addRow("Directions from", self.north)
        self.bind(self.north, "the choice of north", _north, _with_north)
        self.turbulence = TurbulenceSettings(document, import_as)
        self.column.addWidget(self.turbulence)
        self.column.addStretch()

    def refresh(self) -> None:
        project = self.document.project
        with QSignalBlocker(self.north):
            self.north.offer(_NORTHS | ({"earlier": "An earlier map's north"} if project.air.has_earlier_north else {}))
        super().refresh()
        entry = WAKE_MODELS[project.wake.model]
        show_in(self.fields["decay"], project.wake.decay or entry.default_decay)
        self.fields["shear"].setEnabled(project.air.wind_height_m is not None)
        self.north.setEnabled(project.crs is not None)
        error = f"On three measured farms it is off by {shown(entry.error_points, '.1f')} points of power."
        self.advice.setText(f"{entry.advice} {error}")
        for name in {name for each in WAKE_MODELS.values() for name in each.settings}:
            self._form.setRowVisible(self.fields[name], name in entry.settings)
