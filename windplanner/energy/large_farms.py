"""`propagate` for a large farm: with wakes from tables, and eight speeds at a time in single precision."""

from typing import NamedTuple

import numpy as np

from windplanner.energy.compiler import helper, kernel, unsigned
from windplanner.energy.curves import RotorTables, run_turbine, speed_up_at
from windplanner.energy.directions import Queues
from windplanner.energy.lanes import WIDTH, Lanes, filled, load, on_line, root, rows_of_lanes, store, within
from windplanner.energy.pair_tables import ACROSS_CELLS, ALONG_CELLS, INDUCTION_CELLS, MIDDLE_RADII, TERMS, PairTables
from windplanner.energy.propagation import Deficit, Pair, Reference, Rules
from windplanner.energy.speeds import TurbineBins
from windplanner.energy.upwind import Cones, cast_cone, find_sources
from windplanner.model.record import Floats, Integers, Singles

_ROW = (ACROSS_CELLS + 3) * TERMS
_TABLE = (ALONG_CELLS + 1) * _ROW


class Room(NamedTuple):
    """What a walk keeps. Rows of speeds are padded to whole lanes."""

    cones: Cones
    rotor: Integers
    """For each place in the queue."""
    ct: Singles
    reference_speed: Singles
    strength: Singles
    induction: Singles
    """These four are [place, speed]."""
    terms: Singles
    """The cubic of each source that was found."""
    totals: Singles
    remaining: Singles
    one_ct: Floats
    deficits: Floats

    @staticmethod
    def room_for(count: int, speed_count: int) -> "Room":
        singles = (*rows_of_lanes(4, count, speed_count), np.zeros((count + 1, TERMS), np.float32))
        rows = (*rows_of_lanes(2, speed_count), *rows_of_lanes(2, speed_count).astype(float))
        return Room._make([Cones.room_for(count), np.zeros(count, np.int64), *singles, *rows])


@helper
def _between(low: Lanes, high: Lanes, share: float) -> Lanes:
    return low + (high - low) * share


@helper
def _look_up(tables: PairTables, table: int, rules: Rules, pair: Pair, terms: Singles, at: int) -> None:
    reach_m = rules.reach.source_radii * pair.source_radius_m + pair.target_radius_m + rules.reach.slope * pair.along_m
    row = ALONG_CELLS * pair.along_m / (pair.along_m + MIDDLE_RADII * pair.source_radius_m)
    column = ACROSS_CELLS * min(pair.across_m / reach_m, 1.0)
    cubics, cell = tables.cubics, table * _TABLE + int(row) * _ROW + int(column) * TERMS
    nearer = _between(load(cubics, cell), load(cubics, cell + TERMS), column - int(column))
    further = _between(load(cubics, cell + _ROW), load(cubics, cell + _ROW + TERMS), column - int(column))
    store(terms, at * TERMS, _between(nearer, further, row - int(row)))


@helper
def _fit(deficit: Deficit, rules: Rules, tables: PairTables, rotor: int, pair: Pair, room: Room, at: int) -> None:
    deficit(pair, rules.parameters, tables.nodes.ct, room.deficits)
    for term in range(TERMS):
        room.terms[at, term] = 0.0
        for node in range(len(tables.nodes.ct)):
            room.terms[at, term] += room.deficits[node] * tables.to_terms[rotor, node, term]


@helper
def _add_exactly(deficit: Deficit, rules: Rules, source: int, pair: Pair, room: Room, at: int) -> None:
    for speed in range(len(room.totals)):
        room.one_ct[speed] = room.ct[source, speed]
    deficit(pair, rules.parameters, room.one_ct, room.deficits)
    for speed in range(len(room.totals)):
        slowing = room.deficits[speed] * room.reference_speed[source, speed]
        room.totals[speed] += slowing**2 if rules.adds_squares else slowing
    store(room.terms, at * TERMS, filled(0.0))


@helper
def _add_cubics(room: Room, sources: Integers, is_constant: bool, adds_squares: bool) -> None:
    row = len(room.totals)
    for at in range(len(sources)):
        start, terms = sources[at] * row, room.terms[at]
        first, second, third, fourth = terms[0], terms[1], terms[2], terms[3]
        for speed in range(0, row, WIDTH):
            factor = filled(first)
            if not is_constant:
                induction = load(room.induction, start + speed)
                factor += induction * (second + induction * (third + induction * fourth))
            slowing = factor * load(room.strength, start + speed)
            store(room.totals, speed, load(room.totals, speed) + (slowing * slowing if adds_squares else slowing))


@helper
def _cast_wake(tables: PairTables, reference: Reference, free: float, room: Room, place: int) -> None:
    row, strengths = len(room.totals), tables.strengths[room.rotor[place]]
    for speed in range(0, row, WIDTH):
        at, induction = place * row + speed, 1.0 - root(1.0 - load(room.ct, place * row + speed))
        reference_speed = load(room.remaining, speed) * free if reference == Reference.WAKED_SOURCE else filled(free)
        store(room.reference_speed, at, reference_speed)
        store(room.strength, at, on_line(strengths, induction * float(INDUCTION_CELLS)) * reference_speed)
        store(room.induction, at, within(induction, 0.0, tables.nodes.greatest_induction))


@kernel
def propagate_by_tables(
    deficit: Deficit,
    rules: Rules,
    rotors: RotorTables,
    rotor_index: Integers,
    bins: TurbineBins,
    queues: Queues,
    least_deficits: Floats,
    tables: PairTables,
    room: Room,
    power_kw: Floats,
) -> None:
    """Fills in `power_kw`."""
    for direction in range(len(queues.sector)):
        along, across, sector = queues.along_m[direction], queues.across_m[direction], queues.sector[direction]
        for target in range(len(along)):
            turbine = queues.turbines[direction, target]
            rotor = room.rotor[target] = rotor_index[turbine]
            own_m, hub_m = rotors.radius_m[rotor], rotors.hub_height_m[rotor]
            for speed in range(0, len(room.totals), WIDTH):
                store(room.totals, speed, filled(0.0))
            sources = room.cones.found[: find_sources(room.cones, target, along, across, own_m)]
            for at in range(len(sources)):
                source = unsigned(sources[at])
                other = unsigned(room.rotor[source])
                behind_m, aside_m = along[target] - along[source], abs(across[target] - across[source])
                pair = Pair(behind_m, aside_m, rotors.radius_m[other], own_m, rotors.hub_height_m[other], hub_m)
                table = tables.table_of[other, unsigned(rotor)]
                if behind_m < tables.nodes.from_radii * pair.source_radius_m:
                    _add_exactly(deficit, rules, source, pair, room, at)
                elif table >= 0:
                    _look_up(tables, table, rules, pair, room.terms, at)
                else:
                    _fit(deficit, rules, tables, other, pair, room, at)
            _add_cubics(room, sources, len(tables.nodes.ct) == 1, rules.adds_squares)
            free = rotors.speed_factor[rotor] * speed_up_at(bins, sector, turbine)
            free = 1.0 if rules.reference == Reference.FREE_TARGET else free
            for speed in range(0, len(room.totals), WIDTH):
                total = root(load(room.totals, speed)) if rules.adds_squares else load(room.totals, speed)
                store(room.remaining, speed, within(1.0 - total * (1 / free), 0.0, 1.0))
            for speed in range(least_deficits.shape[2]):
                room.remaining[speed] = min(room.remaining[speed], 1 - least_deficits[direction, turbine, speed])
            ct = room.ct[target]
            power_kw[direction, turbine] = run_turbine(rotors, rotor, bins, sector, turbine, room.remaining, ct)
            _cast_wake(tables, rules.reference, free, room, target)
            first_width_m = rules.reach.source_radii * own_m
            cast_cone(room.cones, target, along[target], across[target], first_width_m, rules.reach.slope)
