"""The chapter on what went in: all that is needed to repeat the work."""

from windplanner import __version__
from windplanner.energy.wakes import ERROR_MEANING, wake_entry
from windplanner.jobs.tables import Cell, Column, Table
from windplanner.limits.fined import FinedLimit
from windplanner.limits.register import buildable, limits_of
from windplanner.model.errors import sentence
from windplanner.model.project import Project
from windplanner.model.settings import AIMS, METHODS, SearchSettings
from windplanner.model.site import Layer
from windplanner.model.source import Source
from windplanner.model.wording import listed
from windplanner.report.chapters.chapter import Chapter, for_a_client, standing_types, system_of
from windplanner.report.contents import Contents, Files
from windplanner.report.manuscript import Manuscript

_NO_FLOW = "The flow over terrain is modelled only as far as the wind data holds it. "
_NOT_CORRECTED = "The wind data was not corrected to the long term, beyond any factor named here. "

_LAYER_KINDS = {"boundary": "boundary", "exclusion": "no-build", "reach": "stay near", "reference": "reference only"}


def _write(text: Manuscript, contents: Contents) -> None:
    project = contents.project
    text.facts(_settings(project))
    _write_layers(text, project)
    _write_files(text, project, contents.files)
    text.heading("Notes")
    of_limits = contents.evaluation.notes
    of_costs = contents.evaluation.appraisal.notes if contents.evaluation.appraisal else []
    unassessed = [
        *["slope"] * (project.terrain is None),
        *["blockage"] * project.losses.is_typical("blockage"),
        *contents.unassessed,
    ]
    not_modelled = _NO_FLOW * (not project.models_flow) + _NOT_CORRECTED * (project.long_term is None)
    not_modelled += sentence(f"{listed([*unassessed, 'loads'])} were not assessed")
    for note in (*project.assumptions, *of_limits, *of_costs, not_modelled):
        if not text.has_bullet(words := for_a_client(note)):
            text.bullets([words])


def _settings(project: Project) -> list[tuple[str, str]]:
    wake, air, run = project.wake, project.air, project.scenario.run
    step_deg = wake.direction_step_deg
    heights_m = {project.hub_height_m(turbine) for turbine in project.layout}
    facts = [
        ("Program", f"Wind Planner {__version__}"),
        ("Coordinates", system_of(project)),
        ("Wake model", wake_entry(wake.model).described(wake)),
        ("Its measured error", f"{wake_entry(wake.model).error_points:.1f} points. {ERROR_MEANING}"),
        ("Wind directions", "the centres of the sectors only" if step_deg is None else f"in steps of {step_deg:g}°"),
        ("Wind at the hubs", "; ".join(air.assumptions(heights_m)) or "as given, at hub height"),
        ("Air density", f"{air.density_kg_m3:g} kg/m³"),
        ("Year", "8,760 hours"),
        *(fact for limit in limits_of(project) if not isinstance(limit, FinedLimit) for fact in limit.facts()),
    ]
    if project.site.has_boundary:
        facts.append(("Buildable area", f"{buildable(project).area / 1e6:,.3f} km²"))
    if run is None:
        return [*facts, ("Search", "none is on record for this layout with these inputs")]
    searches = "; then ".join(map(_described_search, (*run.earlier, run.settings)))
    version = f" It ran in Wind Planner {run.version}." * (run.version not in ("", __version__))
    is_exact = all(each.seconds is None for each in (*run.earlier, run.settings))
    repeat = (
        "These repeat the layout exactly" if is_exact else "A search against the clock repeats closely, not exactly"
    )
    made = f"It made {run.evaluations:,} evaluations. {repeat}, from the start that the project file holds."
    return [*facts, ("Search", f"{searches}. {made}{version}")]


def _described_search(search: SearchSettings) -> str:
    parts = [
        METHODS[search.method].split(" (")[0],
        f"seed {search.seed}",
        f"{search.workers} worker{'s' * (search.workers != 1)}",
        f"a limit of {search.limits_text()}",
    ]
    parts += [f"for the {AIMS[search.aim][0].lower()}{AIMS[search.aim][1:]}"] * (search.aim != "energy")
    parts += [f"on the grid {search.alignment}"] * (search.alignment is not None)
    if search.method == "tda":
        values = {name: getattr(search.tda, name) for name in search.tda.__struct_fields__}
        parts += [f"{name.replace('_', ' ')} {value:g}" for name, value in values.items() if value is not None]
    return ", ".join(parts)


def _write_layers(text: Manuscript, project: Project) -> None:
    if not project.site.layers:
        return
    rows: list[tuple[Cell, ...]] = [
        (layer.name, _LAYER_KINDS[layer.kind], len(layer.shapes), *_distance_cells(layer, outline.setback_m))
        for layer, outline in zip(project.site.layers, project.ground().outlines, strict=True)
    ]
    text.heading("Site")
    title = "Distance" if project.site.layers_of("reach") else "Setback"
    columns = (Column("Layer"), Column("Kind"), Column("Shapes", ","), Column(title), Column(f"{title} (m)", ",.1f"))
    text.table(Table(columns, rows), "The layers of the site.")


def _distance_cells(layer: Layer, whole_m: float) -> tuple[Cell, Cell]:
    if layer.kind == "reference":
        return "", None
    return (
        f"at most {layer.setback_text() or '0 m'}" if layer.kind == "reach" else layer.setback_text() or "none",
        whole_m,
    )


def _write_files(text: Manuscript, project: Project, of_chapters: Files) -> None:
    sources: list[tuple[str, Source | None]] = [
        *((layer.name, layer.source) for layer in project.site.layers),
        ("Wind", project.wind_source),
        ("Long-term reference", project.long_term.source if project.long_term else None),
        *((each.name, each.file) for each in standing_types(project)),
        *((f"Sound of {each.name}", each.sound_file) for each in standing_types(project)),
        ("First layout", project.scenario.layout_source),
        ("Neighbours", project.scenario.neighbour_source),
        ("Dwellings", project.dwellings.source),
        *dict.fromkeys(of_chapters),
        ("Background", project.backdrop.source if project.backdrop else None),
    ]
    rows: list[tuple[Cell, ...]] = [
        (
            use,
            "\n".join((source.file_name, *source.choices, *["Changed since it was read"] * source.is_edited)),
            f"{source.sha256[:32]}\n{source.sha256[32:]}",
        )
        for use, source in sources
        if source is not None
    ]
    text.heading("Input files")
    if rows:
        text.table(Table((Column("For"), Column("File"), Column("SHA-256")), rows), "The files that were read.")
    which = "Other inputs" if rows else "The inputs"
    modes = " The files of quieter modes are not listed." * any(each.modes for each in standing_types(project))
    text.note(f"{which} were entered in the program, or came with it.{modes} The project file holds them all.")


CHAPTER = Chapter(_write)
