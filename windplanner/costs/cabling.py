"""A project's cables: the network, its price, and what it loses."""

import math
from typing import TYPE_CHECKING

import numpy as np
import shapely

from windplanner.costs.barriers import Barriers
from windplanner.costs.cost import Cost, Estimate, Item, problems_of, rated_mw
from windplanner.costs.links import CLOSE_M, CableBill, Link, close_passes
from windplanner.costs.memory import Memory
from windplanner.costs.ohmic import loss_kw_per_m, rms_power_kw
from windplanner.costs.prices import LinkPrices
from windplanner.costs.rejoining import watch_links
from windplanner.costs.trees import served, shared_out
from windplanner.energy.assessment import GWH_PER_KW_YEAR, Assessment
from windplanner.model.errors import Checkpoint
from windplanner.model.layout import Layout, positions_m
from windplanner.model.networks import CableType, Place
from windplanner.model.points import point_tree
from windplanner.model.project import Project
from windplanner.model.record import Floats, Integers
from windplanner.model.typical_prices import CABLE_SOURCES, CABLES, FARMS

if TYPE_CHECKING:
    from windplanner.costs.cables.network import Network

_NETWORKS: "Memory[Network]" = Memory(64)
_TOO_LARGE = "no cable carries the power of {}, so none is priced; add a larger cable"
_UNREACHED = "no cable reaches {}, so none is priced; add a substation, or let cables cross the layer in the way"


class CableCost(Cost[CableBill]):
    name = "cables"

    @property
    def is_on(self) -> bool:
        return bool(self.project.cables.substations)

    @property
    def place(self) -> Place:
        """Which typical cables hold."""
        is_at_sea = self.project.depth is not None or self.project.costs.per_mw == FARMS["sea"].per_mw
        return self.project.cables.place or ("sea" if is_at_sea else "land")

    @property
    def types(self) -> tuple[CableType, ...]:
        return self.project.cables.types or CABLES[self.place]

    def inputs(self) -> object:
        return self._barriers(), self.types, self.project.cables.may_branch, self.project.cables.power_factor

    def copied_to(self, bare: Project) -> Project:
        cables = self.project.cables
        return bare.replace(cables=cables.replace(types=self.types, substation_source=None, type_source=None))

    def bill(self, energy: Assessment, checkpoint: Checkpoint) -> CableBill:
        turbines, count = energy.turbines, len(energy.turbines)
        turbines_mw = rated_mw(self.project, turbines)
        is_carried = np.array([self._cheapest(1, mw) is not None for mw in turbines_mw])
        parents, paths_m = np.full(count, -1), tuple[Floats, ...]()
        if is_carried.any():
            network = self._network(positions_m(turbines), turbines_mw * is_carried, checkpoint)
            parents, paths_m = network.parents, network.paths_m
        has_losses = all(each.ohm_per_km is not None for each in self.types)
        rms_kw = rms_power_kw(self.project, energy) if has_losses else None
        links = self._links(turbines, parents, paths_m, rms_kw)
        tree, (costs, losses_gwh) = np.where(parents < count, parents, -1), np.zeros((2, count))
        for link in links:
            costs[link.from_node], losses_gwh[link.from_node] = link.cost, link.loss_gwh or 0
        return CableBill(
            items=self._items(links),
            turbine_capital=shared_out(tree, costs, turbines_mw),
            problems=[
                *problems_of(turbines, np.flatnonzero(~is_carried), _TOO_LARGE, True),
                *problems_of(turbines, np.flatnonzero(is_carried & (parents < 0)), _UNREACHED, True),
                *close_passes(links),
            ],
            turbine_loss_gwh=None if rms_kw is None else shared_out(tree, losses_gwh, rms_kw),
            links=links,
        )

    def prices(self, energy: Assessment) -> LinkPrices:
        """For turbines of the mean size."""
        cables, settings = self._by_count(energy.turbines), self.project.cables
        has_losses = all(each.ohm_per_km is not None for each in self.types)
        rms_kw = float(rms_power_kw(self.project, energy).mean()) if has_losses else 0.0
        losses = [loss_kw_per_m(each, count * rms_kw, settings.power_factor) for count, each in enumerate(cables, 1)]
        per_m = np.array([each.cost_per_km / 1000 for each in cables])
        return LinkPrices(self.name, settings.substations_m, per_m, np.array(losses), True)

    def watch(self, turbines: Layout, bill: CableBill, movers: Integers) -> Estimate:
        parents = np.full(len(turbines), -1)
        parents[[link.from_node for link in bill.links]] = [link.to_node for link in bill.links]
        nodes_m = np.vstack([positions_m(turbines), self.project.cables.substations_m])
        per_m = np.array([each.cost_per_km / 1000 for each in self._by_count(turbines)])
        return watch_links(nodes_m, parents, per_m, movers)

    def _cheapest(self, count: int, load_mw: float) -> CableType | None:
        fitting = (each for each in self.types if each.carries(count, load_mw))
        return min(fitting, key=lambda each: (each.cost_per_km, each.ohm_per_km or 0), default=None)

    def _by_count(self, turbines: Layout) -> list[CableType]:
        """The cable for one turbine, for two, and so on while there is one."""
        mean_mw = float(rated_mw(self.project, turbines).mean())
        return [cable for count in range(1, len(turbines) + 1) if (cable := self._cheapest(count, count * mean_mw))]

    def _barriers(self) -> Barriers:
        outposts_m = tuple((each.x_m, each.y_m) for each in self.project.cables.substations)
        return Barriers.of(self.project.site, "cables")._replace(outposts_m=outposts_m)

    def _network(self, turbines_m: Floats, turbines_mw: Floats, checkpoint: Checkpoint) -> "Network":
        """The router knows one kind of load. Where some capacities are in turbines, each counts as the largest."""
        from windplanner.costs.cables.network import Cable  # The window opens before numba is loaded.
        from windplanner.costs.cables.routing import route

        if all(each.turbines is None for each in self.types):
            weights, capacities = turbines_mw, [each.capacity_mw or 0.0 for each in self.types]
        else:
            weights = (turbines_mw > 0).astype(float)
            counts = range(1, len(turbines_m) + 1)
            largest_mw = float(turbines_mw.max())
            capacities = [sum(each.carries(count, count * largest_mw) for count in counts) for each in self.types]
        cables = tuple(Cable(size, each.cost_per_km / 1000) for size, each in zip(capacities, self.types, strict=True))
        barriers, may_branch = self._barriers(), self.project.cables.may_branch

        def routed() -> "Network":
            with barriers.passage(checkpoint) as passage:
                stations_m = barriers.outposts_m
                return route(
                    turbines_m, stations_m, cables, passage, checkpoint, weights=weights, may_branch=may_branch
                )

        key = (barriers, cables, may_branch, turbines_m.tobytes(), weights.tobytes())
        return _NETWORKS.recall(key, routed, checkpoint)

    def _links(
        self, turbines: Layout, parents: Integers, paths_m: tuple[Floats, ...], rms_kw: Floats | None
    ) -> list[Link]:
        """The turbines on a link are taken to rise and fall together."""
        settings, count = self.project.cables, len(turbines)
        ids = [each.id for each in turbines] + [each.id for each in settings.substations]
        tree, standing = np.where(parents < count, parents, -1), point_tree(positions_m(turbines))
        counts, loads_mw = served(tree, np.ones(count)), served(tree, rated_mw(self.project, turbines))
        flows_kw = None if rms_kw is None else served(tree, rms_kw)
        links = []
        for node in np.flatnonzero(parents >= 0).tolist():
            parent, load = int(parents[node]), (int(counts[node]), float(loads_mw[node]))
            cable, line, loss_gwh = self._cheapest(*load), shapely.LineString(paths_m[node]), None
            assert cable is not None
            if flows_kw is not None:
                loss_kw = loss_kw_per_m(cable, float(flows_kw[node]), settings.power_factor) * line.length
                loss_gwh = loss_kw * GWH_PER_KW_YEAR
            near = sorted(set(standing.query(line, "dwithin", distance=CLOSE_M).tolist()) - {node, parent})
            ends, passes = (ids[node], ids[parent], node, parent), tuple(ids[at] for at in near)
            links.append(Link(*ends, cable, *load, line.length, loss_gwh, paths_m[node], passes))
        return links

    def _items(self, links: list[Link]) -> list[Item]:
        basis = "" if self.project.cables.types else CABLE_SOURCES[self.place]
        return [
            Item(f"Cable: {cable.name}", km, "km", km * cable.cost_per_km, basis)
            for cable in self.types
            if (km := math.fsum(link.length_m for link in links if link.cable == cable) / 1000)
        ]
