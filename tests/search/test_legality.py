import numba
import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.builders import AWKWARD_SITE, buildable, site
from windplanner.search.legality import bin_ground, is_on_ground


@numba.njit
def on_ground(ground, points_m):
    return np.array([is_on_ground(ground, x_m, y_m) for x_m, y_m in points_m])


def agrees_with_shapely(area, points_m):
    origin_m = np.round(area.centroid.coords[0])
    ours = on_ground(bin_ground(area, origin_m), points_m - origin_m)
    is_clear_cut = shapely.distance(area.boundary, shapely.points(points_m)) > 1e-6
    return np.array_equal(ours[is_clear_cut], shapely.contains_xy(area, *points_m.T)[is_clear_cut])


@given(seed=st.integers(0, 2**32), corners=st.integers(3, 60))
def test_the_kernel_agrees_with_shapely_on_tangled_sites(seed, corners):
    random = np.random.default_rng(seed)
    outlines = [tuple(map(tuple, random.uniform(0, 5000, (corners, 2)) + np.array([4e5, 6e6]))) for _ in range(2)]
    area = buildable(site(outlines[0], zones=outlines[1:]))
    near_edges_m = shapely.get_coordinates(area.segmentize(150))
    near_edges_m += random.normal(0, 0.002, near_edges_m.shape)
    anywhere_m = random.uniform(-500, 5500, (2000, 2)) + np.array([4e5, 6e6])
    assert area.is_empty or agrees_with_shapely(area, np.vstack([anywhere_m, near_edges_m]))


def test_the_kernel_agrees_with_shapely_in_line_with_corners():
    x_m, y_m = np.meshgrid(np.arange(-100.0, 5400, 50), np.arange(-100.0, 2700, 50))
    assert agrees_with_shapely(buildable(AWKWARD_SITE), np.column_stack([x_m.ravel(), y_m.ravel()]))
