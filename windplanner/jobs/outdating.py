"""What an edit outdates: results, notes, and the record of a file."""

from windplanner.costs.register import cost_inputs
from windplanner.limits.register import binding_limits
from windplanner.model.long_term import LONG_TERM
from windplanner.model.notes import without_outdated_notes
from windplanner.model.plausible import require_possible
from windplanner.model.project import Project
from windplanner.model.scenario import Scenario
from windplanner.model.source import edited


def following(project: Project, earlier: Project) -> Project:
    """Without the results and notes that an edit has outdated, and with files marked whose content it has changed."""
    require_possible(project, earlier)
    project = without_outdated_notes(project, earlier)
    if (
        project.wind != earlier.wind
        and project.wind_source is earlier.wind_source
        and project.long_term is earlier.long_term
    ):
        project = _with_edited_wind(project)
    if len(project.scenarios) == len(earlier.scenarios):
        pairs = zip(project.scenarios, earlier.scenarios, strict=True)
        project = project.replace(scenarios=tuple(_followed(project, now, earlier, then) for now, then in pairs))
    project = _after_costs(project, earlier)
    return project if _conditions(project) == _conditions(earlier) else _without_runs(project)


def _with_edited_wind(project: Project) -> Project:
    """Neither the measured record nor its correction describes it any more."""
    if project.long_term is not None:
        project = project.with_notes(LONG_TERM, ["the wind was corrected to the long term, and edited afterwards"])
    return project.replace(wind_source=edited(project.wind_source), wind_record=None, long_term=None)


def _conditions(project: Project) -> tuple[object, ...]:
    """All that every scenario's search depends on."""
    limits = [limit.inputs() for limit in binding_limits(project)]
    winds = project.wind, project.resource, project.flow_inputs, project.air
    return limits, project.noise.night_hours, *winds, project.wake


def _after_costs(project: Project, earlier: Project) -> Project:
    """A search for energy outlasts any change of costs. A study keeps its bills, and works out the rest afresh."""
    has_other_bills = cost_inputs(project) != cost_inputs(earlier)
    if not has_other_bills and (project.costs, project.losses) == (earlier.costs, earlier.losses):
        return project
    scenarios = tuple(
        each.replace(run=None) if each.run and each.run.settings.aim != "energy" else each for each in project.scenarios
    )
    if (study := project.study) and (has_other_bills or study.search.aim != "energy"):
        study = study.replace(is_outdated=True)
    return project.replace(scenarios=scenarios, study=study)


def _without_runs(project: Project) -> Project:
    scenarios = tuple(scenario.replace(run=None) for scenario in project.scenarios)
    return project.replace(scenarios=scenarios, study=project.study and project.study.replace(is_outdated=True))


def _followed(project: Project, scenario: Scenario, earlier: Project, before: Scenario) -> Scenario:
    if scenario is before and project.turbine_types == earlier.turbine_types:
        return scenario
    if scenario.run is not None and _makes(project, scenario) != _makes(earlier, before):
        scenario = scenario.replace(run=None)
    for field, are_neighbours in (("layout_source", False), ("neighbour_source", True)):
        now, then = (
            [(each.x_m, each.y_m) for each in one.layout if (each.role == "neighbour") == are_neighbours]
            for one in (scenario, before)
        )
        if now != then and (source := getattr(scenario, field)) is getattr(before, field):
            scenario = scenario.replace(**{field: edited(source) if now else None})
    return scenario


def _makes(project: Project, scenario: Scenario) -> list[object]:
    """What each turbine is, whatever it or its type is called."""
    sound_counts = bool(binding_limits(project, "noise"))
    makes = {
        each.name: (
            each.diameter_m,
            each.hub_height_m,
            each.curve,
            each.density_tables,
            each.regulation,
            each.sound if sound_counts else None,
            each.modes,
        )
        for each in project.turbine_types
    }
    return [makes[turbine.type] for turbine in sorted(scenario.layout, key=lambda each: (each.x_m, each.y_m))]
