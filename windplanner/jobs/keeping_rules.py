"""Another projection stretches a site by a few metres a kilometre at most, and good layouts stand at their rules."""

import math
from contextlib import suppress

import numpy as np

from windplanner.formats.crs import reproject
from windplanner.limits.fined import Excess
from windplanner.limits.register import held_limits, misplacements, own_grounds, room_for
from windplanner.model.dwellings import Dwelling
from windplanner.model.errors import InputError
from windplanner.model.layout import Layout, Turbine, moved_to, own_turbines, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Floats
from windplanner.search.repair import repair

_FARTHEST_NUDGE_M = 10.0
_STEPS_BACK_M = (0.25, 0.5, 1, 2, 4)


def keeping_rules(projected: Project, before: Project, middle_m: Floats) -> Project:
    """The same project in another system, in which the turbines that kept the rules still do. Notes say how."""
    assert before.crs is not None and projected.crs is not None
    origin_m, *ends_m = reproject(before.crs, projected.crs, middle_m + np.array([[0, 0], [100, 0], [0, 100]]))
    stretch = (np.array(ends_m) - origin_m) / 100
    spacing, notes = projected.spacing, []
    if not spacing.is_circle:
        east, north = np.array([f(math.radians(spacing.bearing_deg)) for f in (math.sin, math.cos)]) @ stretch
        spacing = spacing.replace(bearing_deg=round(math.degrees(math.atan2(east, north)), 4) % 360)
    layouts = _nudged_layouts(projected := projected.replace(spacing=spacing), before)
    if None in layouts and (scale := math.floor(np.linalg.svd(stretch)[1].min() * 1e4 - 0.1) / 1e4) < 1:
        # A packed farm has no room to move. On the ground, this is the spacing that it had.
        long, short = (round(each * scale, 6) for each in (spacing.long, spacing.short))
        narrower = projected.replace(spacing=spacing.replace(long=long, short=short))
        if (others := _nudged_layouts(narrower, before)).count(None) < layouts.count(None):
            projected, layouts = narrower, others
            notes.append(f"the spacing became {narrower.spacing}, since distances are shorter in {projected.crs}")
    legal = [
        now and _within_limits(projected, now, before, then.layout)
        for now, then in zip(layouts, before.scenarios, strict=True)
    ]
    choices = zip(projected.scenarios, legal, layouts, strict=True)
    pairs = [(each, best or nudged or each.layout) for each, best, nudged in choices]
    if moved_m := max(_farthest_m(each.layout, layout) for each, layout in pairs):
        notes.append(f"turbines were moved by up to {moved_m:.2f} m, to keep the rules in {projected.crs}")
    if None in legal:
        notes.append(f"distances differ a little in {projected.crs}, so some turbines now break a rule")
    scenarios = tuple(each.replace(layout=layout) for each, layout in pairs)
    return projected.replace(scenarios=scenarios).with_notes("projection", notes)


def _nudged_layouts(projected: Project, before: Project) -> list[Layout | None]:
    pairs = zip(projected.scenarios, before.scenarios, strict=True)
    return [
        _nudged(projected, now.layout, {(each.rule, each.ids) for each in misplacements(before, then.layout)})
        for now, then in pairs
    ]


def _nudged(project: Project, layout: Layout, broken: set[tuple[str, tuple[str, ...]]]) -> Layout | None:
    """None if small moves do not mend it. Turbines that broke a rule already stay put."""

    def newly_at_fault(turbines: Layout) -> set[str]:
        new = [each for each in misplacements(project, turbines) if (each.rule, each.ids) not in broken]
        return {name for each in new for name in each.ids}

    if not (at_fault := newly_at_fault(layout)):
        return layout
    staying = {name for _, ids in broken for name in ids}
    is_free = np.array([each.role == "free" or (each.role == "locked" and each.id in at_fault) for each in layout])
    is_free &= [each.id not in staying for each in layout]
    try:
        (areas, area_of), room = own_grounds(project, layout), room_for(project, layout)
    except InputError:  # There is no ground to move on.
        return None
    after_m = repair(areas, area_of, room.squeeze, room.clearances_m, is_free, positions_m(layout))
    if after_m is None or _farthest_m(layout, nudged := moved_to(layout, after_m)) > _FARTHEST_NUDGE_M:
        return None
    return None if newly_at_fault(nudged) else nudged


def _within_limits(project: Project, layout: Layout, before: Project, then: Layout) -> Layout | None:
    """A search goes right up to a limit such as that on noise. Where it is now passed, free turbines back away.

    None if that does not help.
    """
    if not len(over_m := _over_m(project, layout)) or len(_over_m(before, then)) or misplacements(project, layout):
        return layout
    moved, is_free = layout, np.array([each.role == "free" for each in layout])
    for step_m in _STEPS_BACK_M:
        spots = positions_m(moved) @ (1, 1j)
        offsets = spots[:, None] - over_m @ (1, 1j)
        push = (offsets / np.maximum(np.abs(offsets), 1) ** 4).sum(axis=1)  # The nearest counts most.
        spots += is_free * step_m * push / np.maximum(np.abs(push), 1e-300)
        nudged = _nudged(project, moved_to(moved, np.column_stack([spots.real, spots.imag]).round(3)), set())
        if nudged is None or _farthest_m(layout, moved := nudged) > _FARTHEST_NUDGE_M:
            break
        if not len(over_m := _over_m(project, moved)):
            return moved
    return None


def _over_m(project: Project, layout: Layout) -> Floats:
    """Where the dwellings and turbines stand that are over a fined limit."""
    names: set[str] = set()
    for limit in held_limits(project) if own_turbines(layout) else ():
        with suppress(InputError):  # A limit may be set before all that it needs is there.
            names |= {each.at for each in limit.violations(layout) if isinstance(each, Excess)}
    places: list[Dwelling | Turbine] = [*project.dwellings.each, *layout]
    return np.array([(each.x_m, each.y_m) for each in places if each.id in names]).reshape(-1, 2)


def _farthest_m(one: Layout, other: Layout) -> float:
    return float(np.hypot(*(positions_m(one) - positions_m(other)).T).max(initial=0))
