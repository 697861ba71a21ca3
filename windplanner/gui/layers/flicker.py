"""The map of shadow flicker, with its limits and all that the count depends on."""

from functools import cached_property

from windplanner.drawing.layers.flicker import FLICKER
from windplanner.drawing.numbers import read_number, shown
from windplanner.gui.layers.kind import Kind, Row
from windplanner.gui.layers.limit_settings import LimitSettings, hours_field, minutes_field
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.fields import Choice, NumberField, text_field
from windplanner.gui.widgets.fold import Fold
from windplanner.gui.widgets.plain import side_by_side
from windplanner.limits.flicker.scene import has_place, place_of
from windplanner.model.errors import InputError, require, sentence
from windplanner.model.project import Project


class FlickerSettings(LimitSettings):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        add, self._form, self.more = self.add_setting, self.section(), Fold("More settings")
        form, more = self._form, self.more.form
        self.place = text_field("Such as 52.4 13.1", "Latitude and longitude in degrees; south and west are negative.")
        form.addRow("Place", self.place)
        self.bind(self.place, "the site's place", _place, _with_place)
        tip = "In the worst case, at each dwelling that has no limit of its own."
        add(form, "Limit", "flicker.limit_hours", hours_field("None"), tip)
        add(form, "Daily limit", "flicker.limit_minutes", minutes_field("None"), tip)
        self.met_by = Choice({"layout": "The layout", "stops": "Stopping turbines"})
        self.met_by.setToolTip("Stops leave the layout free, and their cost joins the losses in P50.")
        form.addRow("Met by", self.met_by)
        self.bind(
            self.met_by,
            "how flicker is limited",
            lambda project: "stops" if project.flicker.stops else "layout",
            lambda project, way: _with(project, stops=way == "stops"),
        )
        self.column.addWidget(self.more)
        self.reach, self.reach_unit = NumberField(1, 10_000, 1, 2), Choice({"D": "× diameter", "m": "metres"})
        self.reach.setToolTip("How far from a turbine its shadow counts.")
        more.addRow("Reach", side_by_side(self.reach, self.reach_unit))
        self.bind(self.reach, "the reach", lambda each: each.flicker.reach, lambda each, far: _with(each, reach=far))
        self.bind(self.reach_unit, "the reach's unit", lambda each: each.flicker.reach_unit, _with_reach_unit)
        add(more, "Height", "flicker.height_m", NumberField(0.5, 100, 0.5, 1, " m"), "At which flicker is counted.")
        tip = "Percent of the daylight hours: one figure, or 12 from January to December. It gives the expected case."
        self.sunshine = text_field("1 or 12 percentages", tip)
        more.addRow("Sunshine", self.sunshine)
        self.bind(self.sunshine, "the sunshine", _sunshine, _with_sunshine)
        self.time_zone = text_field("UTC", "For the clocks of the calendar, written like Europe/Warsaw.")
        more.addRow("Time zone", self.time_zone)
        self.bind(
            self.time_zone,
            "the time zone",
            lambda project: project.flicker.time_zone,
            lambda project, zone: _with(project, time_zone=zone or "UTC"),
        )

    def refresh(self) -> None:
        super().refresh()
        project = self.document.project
        self._form.setRowVisible(self.place, project.crs is None)
        try:
            place_of(project)
            self.show_lacking("")
        except InputError as error:
            self.show_lacking(sentence(str(error)))


def _with(project: Project, **changes: object) -> Project:
    return project.replace(flicker=project.flicker.replace(**changes))


def _numbers(text: str) -> list[float]:
    """Apart by spaces or semicolons; by bare commas too where there are several, as no one number has."""
    words = text.replace(";", " ").replace("%", " ").replace("°", " ").split()
    if len(words) == 1 and (text.count(",") > 1 or "." in text):
        words = words[0].split(",")
    return [read_number(word.rstrip(",")) for word in words]


def _place(project: Project) -> str:
    place_deg = (project.flicker.latitude_deg, project.flicker.longitude_deg)
    return "  ".join(shown(each, ".10g") for each in place_deg if each is not None)


def _with_place(project: Project, text: str) -> Project:
    require(len(numbers := _numbers(text)) in (0, 2), "give a latitude and a longitude, with a space between them")
    return _with(project, **dict(zip(("latitude_deg", "longitude_deg"), numbers or (None, None), strict=True)))


def _sunshine(project: Project) -> str:
    months = project.flicker.sunshine_percent
    return " ".join(shown(each, "g") for each in (months[:1] if len(set(months)) == 1 else months))


def _with_sunshine(project: Project, text: str) -> Project:
    months = tuple(_numbers(text))
    return _with(project, sunshine_percent=months * 12 if len(months) == 1 else months)


def _with_reach_unit(project: Project, unit: str) -> Project:
    """The distance stays the same."""
    diameter_m = project.largest_rotor_m()[0]
    reach = project.flicker.reach_m(diameter_m) / (diameter_m if unit == "D" else 1)
    return _with(project, reach=round(reach, 2), reach_unit=unit)


class FlickerKind(Kind):
    style_name = FLICKER
    can_remove = False

    @cached_property
    def settings(self) -> FlickerSettings:
        return FlickerSettings(self.document)

    def rows(self, project: Project) -> list[Row]:
        """A limit that has outlived the dwellings keeps its row, so that it can be lifted."""
        given = ((project.flicker.limit_hours, "h"), (project.flicker.limit_minutes, "min"))
        limits = [f"{shown(most, 'g')} {unit}" for most, unit in given if most is not None]
        if not (project.dwellings.each or limits):
            return []
        detail = " / ".join(limits) if has_place(project) else "Needs a place"
        return [Row("Flicker", "flicker", project.style_of(FLICKER), None, detail)]
