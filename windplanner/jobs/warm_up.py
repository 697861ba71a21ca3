"""Compiles each kernel, or loads it from the cache, by running it once. A bundle ships what this compiles."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from windplanner.costs.cables.network import Cable
from windplanner.costs.cables.routing import route
from windplanner.energy.assessment import assess
from windplanner.energy.wake_model import MOST_TURBINES_WITHOUT_TABLES
from windplanner.energy.wakes import WAKE_MODELS
from windplanner.jobs.evaluate import evaluate
from windplanner.jobs.examples import load_example
from windplanner.jobs.gain_check import best_model_gain_percent
from windplanner.jobs.optimise import optimise
from windplanner.jobs.place import full_layout, grid_layout
from windplanner.jobs.what_if import WhatIf, excess_rises, newcomer
from windplanner.model.alignment import Alignment
from windplanner.model.errors import Checkpoint, InputError, carry_on
from windplanner.model.networks import Access, Cables, Substation
from windplanner.model.project import Project
from windplanner.model.settings import METHODS, SearchSettings, WakeSettings
from windplanner.model.site import Shape, Site
from windplanner.model.typical_prices import with_typical_prices

_BRIEF = SearchSettings(evaluations=40, workers=1)
_ENOUGH_TO_CLIMB = _BRIEF.replace(evaluations=10_000)


def warm_up_plain_search(checkpoint: Checkpoint = carry_on) -> None:
    """The default wake model and method, with no limits and no costs."""
    checkpoint()
    optimise(_small_farm())


def warm_up_the_check() -> None:
    """Of a search's gain, under the best-validated wake model."""
    farm = _small_farm()
    best_model_gain_percent(farm, farm.layout, 0.0)


def warm_up_the_rest() -> None:
    """What is likeliest to be needed comes first."""
    warm_up_the_check()
    farm = _small_farm()
    for plain in _with_each_model(farm):
        WhatIf(plain, with_newcomer=True)
        optimise(plain.replace(search=_ENOUGH_TO_CLIMB))
    assess(_large_farm(farm))
    village = load_example("village").replace(search=_BRIEF)
    excess_rises(village, newcomer(village), np.zeros((1, 2)), carry_on)
    optimise(village)
    evaluate(costed := _with_networks(farm))
    route([(0, 100), (0, 200)], [(0, 0)], [Cable(1)])  # The far one's cable must bend round the near one.
    full_layout(crowded := farm.replace(site=_square(1000.0)))
    with suppress(InputError):  # Only a grid that does not fit is filled up.
        optimise(crowded.replace(search=_BRIEF.replace(alignment=Alignment.parse("600..700x600..700"))))
    for project in (*_with_each_model(farm), *_with_each_model(costed)):
        for method in METHODS:
            optimise(project.replace(search=project.search.replace(method=method)))
        optimise(project.replace(search=project.search.replace(alignment=Alignment.parse("*x*"))))


def _small_farm() -> Project:
    paper = load_example("paper-10")
    return paper.replace(wake=paper.wake.replace(model=WakeSettings().model), search=_BRIEF)


def _large_farm(farm: Project) -> Project:
    return farm.with_layout(grid_layout(farm.replace(site=_square(10_000.0)), MOST_TURBINES_WITHOUT_TABLES + 1))


def _with_each_model(project: Project) -> Iterator[Project]:
    return (project.replace(wake=project.wake.replace(model=model)) for model in WAKE_MODELS)


def _square(side_m: float) -> Site:
    corners = ((0.0, 0.0), (side_m, 0.0), (side_m, side_m), (0.0, side_m))
    return Site().with_shape("boundary", Shape("Farm", corners))


def _with_networks(farm: Project) -> Project:
    """With a zone, which cables and roads must go round."""
    zone = Shape("Lake", ((1300.0, 1300.0), (1700.0, 1300.0), (1700.0, 1700.0), (1300.0, 1700.0)))
    return farm.replace(
        site=farm.site.with_shape("exclusion", zone),
        cables=Cables((Substation("S1", 1500.0, 1200.0),), place="land"),
        access=Access((Shape("Gate", ((0.0, -100.0),), form="point"),)),
        costs=with_typical_prices(farm.costs, "land"),
        search=farm.search.replace(aim="cost"),
    )
