import pyproj
import pytest

from tests.builders import box, project, site
from windplanner.jobs.coordinates import with_crs
from windplanner.model.errors import InputError

LOCAL = project([(700_100, 6_000_100)], site=site(box(700_000, 6_000_000, 702_000, 6_001_000)))


def test_a_local_project_is_declared_to_be_in_a_system_and_keeps_its_numbers():
    assert with_crs(LOCAL, "25832") == LOCAL.replace(crs="EPSG:25832")


def test_a_placed_project_is_projected_to_another_system():
    moved = with_crs(with_crs(LOCAL, "EPSG:25832"), "EPSG:25833")
    expected_m = pyproj.Transformer.from_crs(25832, 25833, always_xy=True).transform(700_100, 6_000_100)
    assert (moved.layout[0].x_m, moved.layout[0].y_m) == pytest.approx(expected_m, abs=0.001)
    assert moved.ground().buildable().area == pytest.approx(2e6, rel=0.001)


@pytest.mark.parametrize("code", ["EPSG:3857", "EPSG:2263", "EPSG:4326"])
def test_a_project_cannot_work_in_false_metres_feet_or_degrees(code):
    with pytest.raises(InputError, match="not in ground metres"):
        with_crs(LOCAL, code)
