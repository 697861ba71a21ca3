"""Imports a wind."""

from pathlib import Path

from windplanner.formats.reading import Reading
from windplanner.formats.wind.climate import Climate
from windplanner.formats.wind.files import read_wind
from windplanner.formats.windio.plant import Plant
from windplanner.jobs.importing.long_term import without_long_term
from windplanner.jobs.importing.step import Content, is_windio, source_of
from windplanner.jobs.importing.turbulence import with_mast_turbulence
from windplanner.model.plausible import checked, mean_speed_doubts, wind_doubts
from windplanner.model.project import Project


def climate_in(path: Path, reading: Reading) -> Climate:
    climate = Plant(path, reading).climate() if is_windio(path) else read_wind(path, reading)
    of_record = mean_speed_doubts(climate.wind.mean_speed_ms) if climate.coverage else []  # Never a mere flow case.
    reading.notes += checked(wind_doubts(climate.wind) or of_record)
    return climate


def with_wind(project: Project, path: Path, reading: Reading) -> tuple[Project, Content, str]:
    climate = climate_in(path, reading)
    height_m = climate.height_m
    if not any(question.topic == "wind_height" for question in reading.asked):
        height_m = reading.number("wind_height", (0, 500), height_m or 0) or None
        if climate.height_m not in (None, height_m):
            reading.note(f"it gives a height of {climate.height_m:g} m, which was overridden")
    air = project.air.replace(wind_height_m=height_m, wind_scale=1.0).from_north(0.0)
    project = without_long_term(project).replace(wind_record=climate.record)
    project = project.replace(wind=climate.wind, resource=climate.resource, wind_source=source_of(path, reading))
    return with_mast_turbulence(project, climate.turbulence).with_air(air), climate, "wind"
