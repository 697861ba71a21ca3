import pytest

from tests.builders import box, buildable
from windplanner.model.site import Layer, Shape, Site, geometries_of


def test_many_zones_that_overlap_in_pairs_or_lie_apart_count_once():
    pairs = [box(100 * at + shift, 10, 100 * at + shift + 40, 50) for at in range(60) for shift in (10, 30)]
    lone = [box(100 * at + 10, 60, 100 * at + 30, 80) for at in range(60)]
    zones = Layer("Zones", "exclusion", tuple(Shape("zone", each) for each in pairs + lone))
    site = Site((zones,)).with_shape("boundary", Shape("site", box(0, 0, 6000, 100)))
    assert buildable(site).area == pytest.approx(6000 * 100 - 60 * (60 * 40 + 20 * 20))


def test_shapes_made_all_at_once_are_those_made_one_by_one():
    shapes = [
        Shape("plain", box(0, 0, 10, 10)),
        Shape("line", ((0, 0), (5, 5)), form="line"),
        Shape("bow tie", ((0, 0), (10, 10), (10, 0), (0, 10))),
        Shape("with a hole", box(0, 0, 10, 10), (box(2, 2, 4, 4),)),
        Shape("closed by hand", ((0, 0), (10, 0), (0, 10), (0, 0))),
        Shape("flat", ((0, 0), (10, 0), (0, 0))),
        Shape("points", ((1, 1), (2, 2)), form="point"),
    ]
    assert [each.area for each in geometries_of(shapes)] == [100, 0, 50, 96, 50, 0, 0]
    assert geometries_of(shapes) == [shape.geometry() for shape in shapes]
