"""What DXF does its own way: blocks that are symbols or drawings, and labels as separate texts."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal

import numpy as np
import shapely

from windplanner.formats.maps.dxf_entities import Entity, drawn_entities
from windplanner.formats.maps.dxf_export import ATTRIBUTE_PREFIX
from windplanner.formats.maps.dxf_units import drawing_scale
from windplanner.formats.maps.features import WIDEST_SYMBOL_M, Features, Geometries, MapLayer
from windplanner.formats.maps.kind_words import called
from windplanner.formats.maps.positions import named_system
from windplanner.formats.reading import Reading
from windplanner.model.record import Floats

Symbols = Literal["points", "repeated points", "shapes"]
"""What small blocks are taken as. 'repeated points' draws one that stands alone, or that is called an exclusion."""
_LABEL_REACH_M = 150


def drawing_layers(content: bytes, reading: Reading, symbols: Symbols) -> Iterator[MapLayer]:
    entities, unit_code = drawn_entities(content, reading)
    if not entities:
        return
    scale = drawing_scale(unit_code, _corners(entities), reading)
    found = list(_unpacked(entities, (), symbols, WIDEST_SYMBOL_M / scale))
    drawn = [(each, blocks) for each, blocks in found if each.text is None]
    geometries = shapely.transform(_geometries([each for each, _ in drawn]), lambda corners: corners * scale)
    attributes = [dict(each.attributes) for each, _ in drawn]
    _label(geometries, attributes, [each for each, _ in found if each.text is not None], scale)
    named = named_system(each.pop("crs") for each in attributes if "crs" in each)
    system = None if reading.given.get("file_crs") else named
    if reading.keeps_heights:
        # Heights that the user calls feet are converted later, and must not be here too.
        up_scale = 1.0 if "ft" in map(str.lower, reading.given.get("height_unit", [])) else scale
        attributes = [{"elevation": f"{each.level * up_scale:.10g}"} for each, _ in drawn]
    members: dict[str, list[int]] = {}
    for index, (each, _) in enumerate(drawn):
        members.setdefault(each.layer, []).append(index)
    for name, indices in members.items():
        groups = [(name, *drawn[at][1]) for at in indices]
        yield MapLayer(name, system, Features(geometries[indices], [attributes[at] for at in indices], True, groups))


def _geometries(entities: list[Entity]) -> Geometries:
    return np.array([each.geometry for each in entities], dtype=object)


def _leaves(entities: list[Entity]) -> list[Entity]:
    return [leaf for each in entities for leaf in (_leaves(each.parts) if each.parts else [each])]


def _corners(entities: list[Entity]) -> Floats:
    leaves = _leaves(entities)
    return shapely.get_coordinates(_geometries([each for each in leaves if each.text is None] or leaves))


def _unpacked(
    entities: list[Entity], blocks: tuple[str, ...], symbols: Symbols, widest: float
) -> Iterator[tuple[Entity, tuple[str, ...]]]:
    """Each with the names of the blocks that it is in."""
    uses = Counter(each.block for each in entities)
    for each in entities:
        names = (each.block, *blocks) if each.block else blocks
        if not any(leaf.text is None for leaf in _leaves(each.parts)):
            yield each, names
            continue
        is_excluded = any(called(name) == "exclusion" for name in (each.layer, *names))
        is_repeated = (uses[each.block] > 1 or bool(each.attributes)) and not is_excluded
        if (symbols == "points" or (symbols == "repeated points" and is_repeated)) and _is_symbol(each, widest):
            yield each, names
            continue
        for part in each.parts:
            part.attributes = each.attributes | part.attributes
        yield from _unpacked(each.parts, names, symbols, widest)


def _is_symbol(block: Entity, widest: float) -> bool:
    """Small, close to where it is inserted, and no group of points or of symbols that stand apart."""
    corners = np.vstack([_corners(block.parts), shapely.get_coordinates(block.geometry)])
    places = [each for each in block.parts if each.text is None and isinstance(each.geometry, shapely.Point)]
    is_group = bool(places) and np.ptp(shapely.get_coordinates(_geometries(places)), axis=0).max() > widest / 4
    # A turbine's symbol may hold a wide ring or ellipse, for its spacing.
    is_centred = np.abs((corners.min(axis=0) + corners.max(axis=0)) / 2 - corners[-1]).max() < widest / 400
    is_ringed = is_centred and (bool(block.attributes) or len(block.parts) > 1) and _is_concentric(block, widest / 400)
    return bool((np.ptp(corners, axis=0).max() < widest or is_ringed) and not is_group)


def _is_concentric(block: Entity, tolerance: float) -> bool:
    centres = shapely.centroid(_geometries([each for each in _leaves(block.parts) if each.text is None]))
    return bool(np.all(shapely.distance(centres, block.geometry) < tolerance))


def _label(geometries: Geometries, attributes: list[dict[str, str]], texts: list[Entity], scale: float) -> None:
    """A text names the nearest point or centre. One that says what ground is also names the outline around it."""
    if not len(geometries) or not texts:
        return
    places = shapely.transform(_geometries(texts), lambda corners: corners * scale)
    tree = shapely.STRtree(shapely.centroid(geometries))
    (text, owner), gaps_m = tree.query_nearest(places, _LABEL_REACH_M, return_distance=True)
    named = [{name.lower() for name, value in row.items() if value} for row in attributes]
    for at in np.argsort(gaps_m, kind="stable"):
        label = texts[text[at]]
        name = label.layer.removeprefix(ATTRIBUTE_PREFIX) if label.layer.startswith(ATTRIBUTE_PREFIX) else "id"
        if name not in named[owner[at]] and not (name == "id" and "name" in named[owner[at]]):
            attributes[owner[at]].setdefault(name, label.text or "")
    telling = [at for at in sorted(set(range(len(texts))) - set(text)) if called(texts[at].text or "") == "exclusion"]
    outlines = np.flatnonzero(shapely.is_closed(geometries) | (shapely.area(geometries) > 0))
    areas = {at: shapely.build_area(geometries[at]) for at in outlines if telling}
    for at in telling:
        around = sorted((area.area, index) for index, area in areas.items() if area.contains(places[at]))
        # In the largest outline, it may be a legend or a note.
        if around and around[0][0] < max(area.area for area in areas.values()):
            attributes[around[0][1]].setdefault("label", texts[at].text or "")
