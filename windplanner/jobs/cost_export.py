"""The results of costs that can be exported besides the layout."""

from pathlib import Path

from windplanner.costs.appraisal import is_appraised
from windplanner.formats.tables.export import write_table
from windplanner.jobs.cost_figures import appraisal_json, turbine_money
from windplanner.jobs.evaluate import Evaluation
from windplanner.jobs.export import EXPORTS, PICTURE_SUFFIXES, check_degrees, export_networks
from windplanner.jobs.limit_tables.register import TABLE_SUFFIXES
from windplanner.model.errors import require
from windplanner.model.project import Project

COST_RESULTS = {
    "networks": tuple(suffix for suffix in EXPORTS if suffix not in (*PICTURE_SUFFIXES, ".wrg")),
    "bill": TABLE_SUFFIXES,
    "turbine-costs": TABLE_SUFFIXES,
}
"""The formats of each."""


def check_cost_result(name: str, path: Path, project: Project) -> None:
    require(
        path.suffix.lower() in COST_RESULTS[name], f"{path}: end the name in one of {', '.join(COST_RESULTS[name])}"
    )
    check_degrees(path, project)
    if name == "networks":
        has_network = project.cables.substations or project.access.shapes
        require(has_network, "--export networks: there are no cables or roads; give --substations or --access")
    require(is_appraised(project), f"--export {name}: there are no costs; give --cost or --typical-prices")


def export_cost_result(
    name: str, path: Path, project: Project, evaluation: Evaluation, has_decimal_comma: bool = False
) -> None:
    check_cost_result(name, path, project)
    assert evaluation.appraisal is not None
    if name == "networks":
        export_networks(path, project, evaluation.energy, has_decimal_comma)
        return
    if name == "bill":
        items = appraisal_json(evaluation.appraisal)["bill"]
        title, columns = "Bill of quantities", {key: [each[key] for each in items] for key in items[0]}
    else:
        title, columns = "Costs", {"id": [each.id for each in evaluation.energy.turbines]}
        columns |= {key: list(values) for key, values in turbine_money(evaluation.appraisal).items()}
    rounded = {
        key: [round(each, 4) if isinstance(each, float) else each for each in cells] for key, cells in columns.items()
    }
    write_table(path, rounded, title, has_decimal_comma)
