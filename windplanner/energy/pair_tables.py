"""A pair's wake at every speed, from a few numbers that a table holds.

A deficit is its source's strength, which is its deficit at one usual spot, times a factor that changes slowly with Ct.
A cubic in the induction, 1 − √(1 − Ct), gives that factor. It runs through the true values at four nodes.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from windplanner.energy.farm import Farm, Rotor
from windplanner.energy.lanes import as_lines
from windplanner.energy.propagation import Reach
from windplanner.model.record import Floats, Integers, Singles

TERMS = 4
ALONG_CELLS, ACROSS_CELLS, INDUCTION_CELLS = 256, 128, 1024
MIDDLE_RADII = 30.0
"""Half of a table's rows lie within this distance of the source. Strengths are taken there too."""
_MOST_TABLED_ROTORS = 4
"""Each pair of them takes 0.5 MB. The wakes between rarer rotors are worked out at the nodes."""
_STEEP_CT = 0.88
"""Above this a wake's first width changes too fast for a cubic, which matters within `MIDDLE_RADII`."""
_LEAST_RADII = 3.0
_EVEN_SHARE = 0.01
"""Of the weight is spread over all Ct, so that the nodes stay apart on a curve with one Ct."""

Sampler = Callable[[Rotor, Rotor, Floats, Floats, Floats], Floats]
"""From source, target, metres along and across, and values of Ct: deficits as [spot, Ct]."""


class Nodes(NamedTuple):
    """Above `greatest_induction` the factor is taken as constant. The nodes hold from `from_radii` behind a rotor."""

    ct: Floats
    greatest_induction: float
    from_radii: float


ONE_NODE = Nodes(np.array([0.8]), 1.0, _LEAST_RADII)
"""For a wake that has one shape at every Ct."""


class PairTables(NamedTuple):
    """`cubics` is [table, row, column, term], and `table_of` is [source's rotor, target's], with −1 for no table.

    Rows are even in `along / (along + MIDDLE_RADII × radius)`, and columns span the wake's reach.
    `to_terms` is [rotor, node, term], for a pair's deficits at the nodes. `strengths` are [rotor] lines by induction.
    """

    nodes: Nodes
    cubics: Singles
    table_of: Integers
    to_terms: Floats
    strengths: Singles


def gauss_nodes(ct: Floats, weights: Floats, greatest_ct: float) -> Nodes:
    """The nodes of Gauss's quadrature for these weights, so that the cubic's errors cancel in the energy."""
    even_ct = np.linspace(0.1, greatest_ct, 20)
    inductions = 1 - np.sqrt(1 - np.r_[np.clip(ct, 0.01, greatest_ct), even_ct])
    weights = np.r_[weights / max(weights.sum(), 1e-300), np.full(len(even_ct), _EVEN_SHARE / len(even_ct))]
    powers = np.vander(inductions, TERMS + 1) * np.sqrt(weights)[:, None]
    # Of all polynomials that begin with x⁴, the least in the weighted squares has the nodes as its roots.
    lower = np.linalg.lstsq(powers[:, 1:], -powers[:, 0], rcond=None)[0]
    node_ct = 1 - (1 - np.sort(np.roots([1, *lower]).real)) ** 2
    return Nodes(node_ct, 1 - (1 - greatest_ct) ** 0.5, MIDDLE_RADII if ct.max() > _STEEP_CT else _LEAST_RADII)


def tabulate_pairs(farm: Farm, sample: Sampler, reach: Reach, nodes: Nodes) -> PairTables:
    def strengths(rotor: Rotor, ct: Floats) -> Floats:
        return np.asarray(sample(rotor, rotor, np.array([MIDDLE_RADII * rotor.radius_m]), np.zeros(1), ct)[0])

    fit = np.linalg.inv(np.vander(1 - np.sqrt(1 - nodes.ct), increasing=True)).T @ np.eye(len(nodes.ct), TERMS)
    to_terms = np.array([fit / strengths(rotor, nodes.ct)[:, None] for rotor in farm.rotors])
    commonest = np.argsort(-np.bincount(farm.rotor_index))[:_MOST_TABLED_ROTORS]
    table_of, cubics = np.full((len(farm.rotors), len(farm.rotors)), -1), list[Singles]()
    for source in commonest:
        for target in commonest:
            table_of[source, target] = len(cubics)
            deficits = _on_grid(sample, reach, farm.rotors[source], farm.rotors[target], nodes.ct)
            cubics.append(np.einsum("rcn,nt->rct", deficits, to_terms[source]).astype(np.float32))
    every_ct = 1 - np.linspace(1, 0, INDUCTION_CELLS + 1) ** 2
    lines = as_lines(np.array([strengths(rotor, every_ct) for rotor in farm.rotors]))
    return PairTables(nodes, np.array(cubics), table_of, to_terms, lines)


def _on_grid(sample: Sampler, reach: Reach, source: Rotor, target: Rotor, ct: Floats) -> Floats:
    """As [row, column, Ct]. The last row lies at infinity, and two more columns let lanes read past the edge."""
    rows = np.arange(ALONG_CELLS)[:, None]
    along_m = MIDDLE_RADII * source.radius_m * rows / (ALONG_CELLS - rows)
    reach_m = reach.source_radii * source.radius_m + target.radius_m + reach.slope * along_m
    along_m, across_m = np.broadcast_arrays(along_m, reach_m * np.arange(ACROSS_CELLS + 3) / ACROSS_CELLS)
    deficits = sample(source, target, along_m.ravel(), across_m.ravel(), ct).reshape(*along_m.shape, len(ct))
    return np.pad(deficits, ((0, 1), (0, 0), (0, 0)))
