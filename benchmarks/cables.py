"""Cable networks against OptiWindNet's HGS, in processor time. Shapely checks each of ours."""

import math
import time
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from optiwindnet.api import HGSRouter, WindFarmNetwork
from optiwindnet.importer import L_from_yaml

from benchmarks.measure import Row, print_table
from benchmarks.peers.networks import network_faults, total_length_m
from windplanner.costs.cables.network import Cable
from windplanner.costs.cables.routing import route
from windplanner.costs.ways import Passage
from windplanner.model.record import Floats

# fmt: off
BUNDLED = {
    "Anholt": 8, "Taylor-2023": 12, "Horns Rev 1": 10, "DanTysk": 9, "Race Bank": 6, "Yi-2019": 7, "London Array": 9,
    "Borssele": 8, "Thanet": 10, "Moray East": 7, "Walney Extension": 5, "Ormonde": 8,
}
"""Sites that come with OptiWindNet, and the turbines to a feeder."""
# fmt: on
RECORDS_M = {"Anholt": 145_931, "Taylor-2023": 100_778, "IEA 740-10 regular": 139_645, "IEA 740-10 irregular": 134_808}
"""Anholt's is from HGS. The others are OptiWindNet's exact solutions (Souza de Alencar and others 2026)."""
MOST_S = 5
_IEA_740 = Path(__file__).parents[2] / "shared/cases/iea740"


class Case(NamedTuple):
    name: str
    capacity: int
    turbines_m: Floats
    substations_m: Floats
    border_m: Floats
    obstacles_m: list[Floats]


def run() -> bool:
    route([(0, 100), (0, 200)], [(0, 0)], [Cable(1)], Passage())  # Compiles.
    ratios: list[float] = []
    headings = ("site", "turbines", "length", "time", "over the best known", "over HGS")
    all_met = print_table(headings, (_row(case, ratios) for case in _cases()))
    print()
    (small_s, small_is_legal), (large_s, large_is_legal) = _scattered(100, 1), _scattered(1000, 10)
    rows = [
        Row(("length over HGS, on average", _over(np.mean(ratios))), np.mean(ratios) < 1),
        Row(
            ("1,000 turbines to 10 substations, against 100 to 1", f"{large_s:.1f} s, {large_s / small_s:.1f} times"),
            small_is_legal and large_is_legal and large_s < 15 * small_s,
        ),
    ]
    return print_table(("measure", "result"), rows) and all_met


def _cases() -> Iterator[Case]:
    for name, capacity in BUNDLED.items():
        site = L_from_yaml(files("optiwindnet") / "data" / f"{name}.yaml").graph
        points_m = site["VertexC"]
        obstacles_m = [points_m[ring] for ring in site.get("obstacles", [])]
        yield Case(name, capacity, points_m[: site["T"]], points_m[-site["R"] :], points_m[site["border"]], obstacles_m)
    for layout in ("regular", "irregular") if _IEA_740.exists() else ():
        tables = (_IEA_740 / f"{name}.csv" for name in (layout, "substations", "site"))
        points_m = (np.loadtxt(table, delimiter=",", skiprows=1, usecols=(1, 2), ndmin=2) for table in tables)
        yield Case(f"IEA 740-10 {layout}", 7, *points_m, [])


def _routed(case: Case) -> tuple[float, float, bool]:
    """The length, the time, and whether the network is legal."""
    site = shapely.Polygon(case.border_m)
    obstacles = shapely.union_all([shapely.Polygon(ring_m) for ring_m in case.obstacles_m])
    began = time.process_time()
    passage = Passage(site, obstacles, case.substations_m)
    network = route(case.turbines_m, case.substations_m, [Cable(case.capacity)], passage)
    seconds = time.process_time() - began
    points_m = np.vstack([case.turbines_m, case.substations_m])
    if not shapely.dwithin(site, shapely.points(case.substations_m), 1).all():
        site = shapely.MultiPoint(np.vstack([case.border_m, case.substations_m])).convex_hull
    # Some turbines stand a little off their site.
    off_m = shapely.distance(site, shapely.points(points_m)).max()
    area = site.buffer(off_m).difference(obstacles)
    faults = network_faults(points_m, network.parents, network.paths_m, case.capacity, area)
    return total_length_m(network.paths_m), seconds, not faults


def _row(case: Case, ratios: list[float]) -> Row:
    length_m, seconds, is_legal = _routed(case)
    peer = WindFarmNetwork(case.capacity, case.turbines_m, case.substations_m, case.border_m, case.obstacles_m)
    peer.optimize(router=HGSRouter(time_limit=seconds, seed=1))
    ratios.append(length_m / peer.length())
    over_best = length_m / min(peer.length(), RECORDS_M.get(case.name, math.inf))
    ours = (case.name, str(len(case.turbines_m)), f"{length_m:,.0f} m", f"{seconds:.1f} s")
    return Row((*ours, _over(over_best), _over(ratios[-1])), is_legal and over_best <= 1.01 and seconds <= MOST_S)


def _scattered(count: int, substations: int) -> tuple[float, bool]:
    """Blocks of 10 by 10 turbines, shaken, with a substation in each."""
    places = np.arange(count)
    turbines_m = 800 * np.c_[places // 10, places % 10] + np.random.default_rng(1).uniform(-250, 250, (count, 2))
    substations_m = np.array([(3600 + 8000 * block, 3600) for block in range(substations)], float)
    border_m = shapely.get_coordinates(shapely.box(-400, -400, 8000 * substations, 8000))
    return _routed(Case("", 8, turbines_m, substations_m, border_m, []))[1:]


def _over(ratio: float) -> str:
    return f"{100 * (ratio - 1):+.2f} %"
