"""The chapter on the rows of an aligned grid, and the lanes between them."""

import math

from windplanner.jobs.coordinates import grid_north_deg
from windplanner.jobs.tables import Cell, Column, Table
from windplanner.model.layout import own_turbines, positions_m
from windplanner.model.orientation import lines_of_orientation
from windplanner.report.chapters.chapter import Chapter, cost_words
from windplanner.report.contents import Contents
from windplanner.report.manuscript import Manuscript

_COLUMNS = (
    Column("Bearing (°)", ".1f"),
    Column("Rows", ","),
    Column("Narrowest lane (m)", ",.0f"),
    Column("Greatest offset (m)", ",.1f"),
)


def _write(text: Manuscript, contents: Contents) -> None:
    project, run = contents.project, contents.project.scenario.run
    assert run is not None and run.lattice is not None
    lattice, north_deg = run.lattice, grid_north_deg(project)
    north = "the map's north" if project.crs is None else "true north"
    cost = cost_words(contents, "alignment", "alignment")
    text.paragraph(
        f"The search put each free turbine on a node of one grid. Bearings count clockwise from {north}.{cost}"
    )
    facts = [
        (title, f"{math.hypot(*step_m):,.1f} m at {round(math.degrees(math.atan2(*step_m)) - north_deg, 2) % 360:.2f}°")
        for title, step_m in (("First spacing", lattice.first_m), ("Second spacing", lattice.second_m))
    ]
    text.facts([*facts, ("One node", "east {:z.3f} m, north {:z.3f} m".format(*lattice.origin_m))])
    lines = lines_of_orientation(positions_m(own_turbines(project.layout)), project.largest_rotor_m()[0], north_deg)
    if not lines:
        text.paragraph("The turbines form no rows with clear lanes between them.")
        return
    rows: list[tuple[Cell, ...]] = [(round(each.bearing_deg, 1) % 180, *each[1:]) for each in lines]
    text.table(Table(_COLUMNS, rows), "The bearings along which the turbines stand in rows, widest lane first.")
    text.note("A lane is clear from blade tip to blade tip. The offset is a turbine's from the middle line of its row.")


CHAPTER = Chapter(_write, lambda project: project.scenario.run and project.scenario.run.lattice)
