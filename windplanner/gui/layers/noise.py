"""Noise contours, with the limits and the method."""

from functools import cached_property

from windplanner.drawing.layers.noise import NOISE
from windplanner.drawing.numbers import shown
from windplanner.gui.layers.kind import Kind, Row
from windplanner.gui.layers.limit_settings import LimitSettings, noise_limit_field
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.fields import Choice, NumberField, OptionalField
from windplanner.gui.widgets.fold import Fold
from windplanner.limits.noise.emitters import lacking_sound
from windplanner.limits.noise.listeners import periods_of
from windplanner.model.errors import sentence
from windplanner.model.noise import NOISE_METHODS
from windplanner.model.project import Project

_METHODS = {"iso": "ISO 9613-2", "uk": "ISO 9613-2, as in the UK", "germany": "Interimsverfahren"}


def _lacking(project: Project) -> str:
    if not project.layout and project.turbine_type.sound is None:
        return f"{project.turbine_type.name} has no sound data; give its sound table or sound power"
    return lacking_sound(project, tuple(each for period in periods_of(project.layout) for each in period))


class NoiseSettings(LimitSettings):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        add, form, self.more = self.add_setting, self.section(), Fold("More settings")
        tip = "At each dwelling that has no limit of its own, all day and night."
        add(form, "Limit", "noise.limit_dba", noise_limit_field("None"), tip)
        tip = "A lower limit for the night, which quieter modes at night can meet."
        add(form, "Night limit", "noise.night_limit_dba", noise_limit_field("As by day"), tip)
        tip = "The UK's settings give LA90, and Germany's Interimsverfahren fixes the ground and the air."
        add(form, "Method", "noise.method", Choice(_METHODS), tip)
        self.column.addWidget(self.more)
        for title, name, field, tip in (
            ("Night", "night_hours", NumberField(1, 23, 1, 1, " hours"), "The time for which night modes cost energy."),
            ("Ground", "ground", NumberField(0, 1, 0.1, 2), "The ground factor G: 0 is hard, and 1 is porous."),
            ("Height", "height_m", OptionalField(0.5, 100, 0.5, 1, " m", "-", usual=4), "At which noise is heard."),
            ("Margin", "margin_db", OptionalField(0, 10, 0.5, 2, " dB", "-", usual=2), "Added to every level."),
            ("Temperature", "temperature_c", NumberField(-20, 50, 1, 1, " °C"), "For the air's absorption."),
            ("Humidity", "humidity_percent", NumberField(10, 100, 5, 1, " %"), "For the air's absorption."),
        ):
            add(self.more.form, title, f"noise.{name}", field, tip)

    def refresh(self) -> None:
        project = self.document.project
        method = NOISE_METHODS[project.noise.method]
        for name, usual, unit in (("height_m", method.height_m, "m"), ("margin_db", method.margin_db, "dB")):
            if isinstance(field := self.fields[name], NumberField):
                field.setSpecialValueText(f"The method's {shown(usual, 'g')} {unit}")
        super().refresh()
        for name in ("ground", "temperature_c", "humidity_percent"):
            self.fields[name].setEnabled(project.noise.method != "germany")
        lacking = _lacking(project)
        self.show_lacking(lacking and sentence(f"{lacking} under Turbine"))


class NoiseKind(Kind):
    style_name = NOISE
    can_remove = False

    @cached_property
    def settings(self) -> NoiseSettings:
        return NoiseSettings(self.document)

    def rows(self, project: Project) -> list[Row]:
        """A limit that has outlived the dwellings keeps its row, so that it can be lifted."""
        limits = [shown(each, "g") for each in (project.noise.limit_dba, project.noise.night_limit_dba) if each]
        if not (project.dwellings.each or limits):
            return []
        detail = "Needs sound" if _lacking(project) else f"{' / '.join(limits)} dB(A)" * bool(limits)
        return [Row("Noise", "noise", project.style_of(NOISE), "noise", detail)]
