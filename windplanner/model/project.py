"""A whole project: all that a `.windplan` file holds."""

from collections import Counter

import numpy as np

from windplanner.model.air import AT_HUB_HEIGHT, Air
from windplanner.model.backdrop import Backdrop
from windplanner.model.costs import Costs
from windplanner.model.dwellings import Dwellings
from windplanner.model.errors import InputError, require
from windplanner.model.flicker import FlickerSettings
from windplanner.model.ground import Ground
from windplanner.model.layout import Layout, Turbine, own_turbines
from windplanner.model.long_term import LongTerm, WindRecord
from windplanner.model.losses import Losses, Uncertainties
from windplanner.model.modes import lost_modes_notes, mode_names, of_type
from windplanner.model.networks import Access, Cables
from windplanner.model.noise import NoiseSettings
from windplanner.model.notes import Note, derived_notes, holds, surviving
from windplanner.model.notes import about_type as about_type
from windplanner.model.record import Floats, Record, replaced_at
from windplanner.model.report import ReportSettings
from windplanner.model.resource import Resource
from windplanner.model.run import Run
from windplanner.model.scenario import Scenario, free_name, is_about_a_scenario
from windplanner.model.seabed import Depth, Foundations
from windplanner.model.settings import SearchSettings, WakeSettings
from windplanner.model.site import Site
from windplanner.model.source import Source
from windplanner.model.spacing import Spacing
from windplanner.model.study import Study
from windplanner.model.style import NamedStyle, Style
from windplanner.model.terrain import Terrain, TerrainSettings
from windplanner.model.turbine_type import TurbineType
from windplanner.model.turbulence import TurbulenceSettings
from windplanner.model.wind import Wind, WindRose


class Project(Record, frozen=True):
    """Coordinates are metres in `crs`, or plainly local if it is None."""

    name: str = "Untitled"
    description: str = ""
    crs: str | None = None
    site: Site = Site()
    wind: Wind | None = None
    air: Air = Air()
    turbine_types: tuple[TurbineType, ...] = ()
    spacing: Spacing = Spacing()
    wake: WakeSettings = WakeSettings()
    search: SearchSettings = SearchSettings()
    scenarios: tuple[Scenario, ...] = (Scenario(),)
    active_scenario: int = 0
    notes: tuple[Note, ...] = ()
    resource: Resource | None = None
    """Where there is one, the wind at each turbine comes from it."""
    wind_source: Source | None = None
    losses: Losses = Losses()
    uncertainties: Uncertainties = Uncertainties()
    client: str = ""
    author: str = ""
    backdrop: Backdrop | None = None
    costs: Costs = Costs()
    study: Study | None = None
    cables: Cables = Cables()
    access: Access = Access()
    depth: Depth | None = None
    foundations: Foundations = Foundations()
    dwellings: Dwellings = Dwellings()
    noise: NoiseSettings = NoiseSettings()
    styles: tuple[NamedStyle, ...] = ()
    turbulence: TurbulenceSettings = TurbulenceSettings()
    flicker: FlickerSettings = FlickerSettings()
    terrain: Terrain | None = None
    terrain_settings: TerrainSettings = TerrainSettings()
    report: ReportSettings = ReportSettings()
    wind_record: WindRecord | None = None
    long_term: LongTerm | None = None
    export_crs: str | None = None
    """Of exported tables, GIS files and drawings; None is the project's."""

    def __post_init__(self) -> None:
        require(0 <= self.active_scenario < len(self.scenarios), "the active scenario does not exist")
        if self.resource is not None:
            is_its_rose = isinstance(self.wind, WindRose) and len(self.wind.sectors) == self.resource.sector_count
            require(is_its_rose, "the wind comes from a resource grid; remove the grid to change its rose")
        names = {turbine_type.name for turbine_type in self.turbine_types}
        require(len(names) == len(self.turbine_types), "two turbine types have the same name")
        modes = {(each.name, mode.name) for each in self.turbine_types for mode in each.modes}
        for scenario in self.scenarios:
            require(scenario.turbine_type in (None, *names), f"there is no turbine type '{scenario.turbine_type}'")
            for turbine in scenario.turbines_on_record:
                if turbine.type not in names:
                    raise InputError(f"turbine {turbine.id} has the unknown type '{turbine.type}'")
                for mode in (turbine.mode, turbine.night_mode):
                    if mode is not None and (turbine.type, mode) not in modes:
                        raise InputError(f"turbine {turbine.id} has the mode '{mode}', which {turbine.type} lacks")

    @property
    def scenario(self) -> Scenario:
        return self.scenarios[self.active_scenario]

    @property
    def layout(self) -> Layout:
        return self.scenario.layout

    @property
    def turbine_type(self) -> TurbineType:
        """The active scenario's, which new turbines get."""
        return self.main_type_of(self.scenario)

    @property
    def types_in_use(self) -> tuple[TurbineType, ...]:
        """By the active scenario."""
        names = {turbine.type for turbine in self.layout}
        return tuple(each for each in self.turbine_types if each.name in names or each is self.turbine_type)

    @property
    def assumptions(self) -> list[str]:
        """The notes that bear on the active scenario, or on the study."""
        used = {each.name for each in (*self.types_in_use, *(self.study.turbine_types if self.study else ()))}
        idle = {about_type(each.name) for each in self.turbine_types if each.name not in used}
        idle |= {note.about for note in self.notes if is_about_a_scenario(note.about)}
        idle -= set(self.scenario.note_subjects.values())
        stored = [note for note in self.notes if note.about not in idle and holds(note, self)]
        on_inputs = [note.text for note in stored if note.about != "search"] + derived_notes(self)
        return list(dict.fromkeys(on_inputs + [note.text for note in stored]))

    @property
    def energy_inputs(self) -> tuple[object, ...]:
        """All that the active scenario's energy depends on."""
        wind = self.wind, self.resource, self.flow_inputs, self.air
        return self.layout, self.turbine_types, *wind, self.wake, self.noise.night_hours

    @property
    def models_flow(self) -> bool:
        """Whether the wind is carried from a mast over the terrain. A grid that the user brings always wins."""
        terrain, mast_m = self.terrain, self.terrain_settings.mast_m
        return bool(self.resource is None and terrain and mast_m and terrain.covers(np.array(mast_m)))

    @property
    def flow_inputs(self) -> object:
        """What the flow model reads, besides the wind and the turbines; None if it is off."""
        settings = self.terrain_settings
        return (
            (self.terrain.geometry_key, settings.mast_m, settings.roughness_m)
            if self.terrain and self.models_flow
            else None
        )

    @property
    def usual_hub_height_m(self) -> float:
        """The commonest among the farm's own turbines, or that of a new one."""
        kinds = Counter((each.type, each.hub_height_m) for each in own_turbines(self.layout))
        name, hub_m = max(kinds, key=kinds.__getitem__, default=(self.turbine_type.name, None))
        return hub_m or self.type_named(name).hub_height_m

    def main_type_of(self, scenario: Scenario) -> TurbineType:
        return self.type_named(scenario.turbine_type) if scenario.turbine_type else self.turbine_types[0]

    def type_named(self, name: str) -> TurbineType:
        return next(known for known in self.turbine_types if known.name == name)

    def type_of(self, turbine: Turbine) -> TurbineType:
        return self.type_named(turbine.type)

    def hub_height_m(self, turbine: Turbine) -> float:
        return turbine.hub_height_m or self.type_of(turbine).hub_height_m

    def rotor_sizes_m(self, layout: Layout) -> Floats:
        """[(diameter, tip height), turbine]"""
        types = {each.name: each for each in self.turbine_types}
        diameters_m = np.array([types[each.type].diameter_m for each in layout], dtype=float)
        hubs_m = np.array([each.hub_height_m or types[each.type].hub_height_m for each in layout], dtype=float)
        return np.array([diameters_m, hubs_m + diameters_m / 2])

    def largest_rotor_m(self, layout: Layout | None = None) -> tuple[float, float]:
        """The greatest diameter and tip height among the farm's own turbines, or those of a new one."""
        kinds = {(each.type, each.hub_height_m) for each in own_turbines(self.layout if layout is None else layout)}
        if not kinds and self.turbine_types:
            kinds = {(self.turbine_type.name, None)}
        sizes_m = [
            (each.diameter_m, hub_m or each.hub_height_m) for name, hub_m in kinds for each in [self.type_named(name)]
        ]
        return max((size for size, _ in sizes_m), default=0), max((hub + size / 2 for size, hub in sizes_m), default=0)

    def ground(self, layout: Layout | None = None) -> Ground:
        """With setbacks for the layout's largest turbine."""
        return Ground.of(self.site, *self.largest_rotor_m(layout))

    def shown_modes(self, layout: Layout) -> list[tuple[str, str]]:
        """Each turbine's by day and at night; or nothing, where modes play no part."""
        has_choice = self.dwellings.each and any(self.type_of(each).modes for each in layout)
        is_shown = has_choice or any(each.mode or each.night_mode for each in layout)
        return [mode_names(each, self.type_of(each)) for each in layout if is_shown]

    def with_scenario(self, scenario: Scenario) -> "Project":
        """In place of the active one."""
        return self.replace(scenarios=replaced_at(self.scenarios, self.active_scenario, scenario))

    def with_layout(self, layout: Layout, run: Run | None = None) -> "Project":
        """Once no turbine has the scenario's type, the first turbine's takes its place."""
        types, main = [turbine.type for turbine in own_turbines(layout)], self.scenario.turbine_type
        if types and self.turbine_types and self.turbine_type.name not in types:
            main = types[0]
        return self.with_scenario(self.scenario.replace(layout=layout, run=run, turbine_type=main))

    def with_notes(self, about: str, texts: list[str]) -> "Project":
        kept = [note for note in self.notes if note.about != about]
        return self.replace(notes=(*kept, *(Note(about, text) for text in texts)))

    def style_of(self, layer: str) -> Style:
        return next((each.style for each in self.styles if each.layer == layer), Style())

    def with_style(self, layer: str, style: Style) -> "Project":
        styles = {each.layer: each.style for each in self.styles} | {layer: style}
        return self.replace(styles=tuple(NamedStyle(*each) for each in styles.items() if each[1] != Style()))

    def telling_of_lost_modes(self, before: Layout) -> "Project":
        notes = lost_modes_notes(before, self.layout)
        return self.with_notes("modes", notes) if notes else self

    def with_air(self, air: Air) -> "Project":
        """From then on, results say so if the wind has no height of its own."""
        return self.replace(air=air).with_notes("air", [AT_HUB_HEIGHT] * (air.wind_height_m is None))

    def knowing_type(self, new: TurbineType) -> tuple["Project", str]:
        """With this type among its own, and the name that it has there: another type may have taken its own."""
        for known in self.turbine_types:
            if known.name.startswith(new.name) and known == new.replace(name=known.name):
                return self, known.name
        name = free_name(new.name, (each.name for each in self.turbine_types))
        return self.replace(turbine_types=(*self.turbine_types, new.replace(name=name))), name

    def with_turbine_type(self, new: TurbineType) -> "Project":
        """Replace the active scenario's type, in all its own turbines that have it. Others keep the old one."""
        if not self.turbine_types:
            return self.replace(turbine_types=(new,))
        old, scenario = self.turbine_type.name, self.scenario
        others = replaced_at(self.scenarios, self.active_scenario, None)
        kept = {self.main_type_of(each).name for each in others}
        kept |= {turbine.type for each in others for turbine in each.turbines_on_record}
        kept |= {turbine.type for turbine in scenario.turbines_on_record if turbine.role == "neighbour"}
        known, name = Project(
            turbine_types=tuple(each for each in self.turbine_types if each.name != old or old in kept)
        ).knowing_type(new)
        types = known.turbine_types
        # A type that is new to the list takes the old one's place. A known one stays, as scenarios rely on the first.
        if old not in kept and len(types) == len(self.turbine_types):
            place = [each.name for each in self.turbine_types].index(old)
            rest = tuple(each for each in types if each.name != name)
            types = (*rest[:place], known.type_named(name), *rest[place:])

        def retyped(layout: Layout) -> Layout:
            return tuple(
                of_type(each, known.type_named(name)) if each.type == old and each.role != "neighbour" else each
                for each in layout
            )

        scenario = scenario.replace(
            layout=retyped(scenario.layout),
            run=scenario.run and scenario.run.replace(start=retyped(scenario.run.start)),
            turbine_type=None if name == types[0].name else name,
        )
        scenarios = replaced_at(self.scenarios, self.active_scenario, scenario)
        project = self.replace(turbine_types=types, scenarios=scenarios).telling_of_lost_modes(self.layout)
        texts = [note.text for note in self.notes if note.about == about_type(old)]
        project = project.with_notes(about_type(old), texts * (old in kept))
        if name != old and name in {each.name for each in self.turbine_types}:  # It has notes of its own.
            return project
        return project.with_notes(about_type(name), surviving(texts, self.turbine_type, new))
