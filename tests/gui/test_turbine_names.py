from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QRectF

from windplanner.drawing.turbine_names import place_names

FRAME = QRectF(0, 0, 400, 300)


@pytest.mark.parametrize(
    ("points_px", "corner_px"),
    [
        pytest.param([(100, 100)], (108, 90), id="upper right"),
        pytest.param([(390, 100)], (352, 95), id="left, at the frame"),
        pytest.param([(100, 100), (125, 92)], (62, 95), id="left, beside a turbine"),
        pytest.param([(10, 6)], (18, 6), id="lower right, in a corner"),
    ],
)
def test_a_name_takes_the_first_side_with_room(points_px, corner_px):
    places = place_names(FRAME, np.array(points_px, dtype=float), 5, np.full(len(points_px), 30.0), 10)
    assert places[0] == QRectF(*corner_px, 30, 10)


def test_names_in_a_crowd_cover_nothing():
    random = np.random.default_rng(1)
    points_px = random.uniform(0, (400, 300), (120, 2))
    places = place_names(FRAME, points_px, 5, random.uniform(15, 40, 120), 10).values()
    dots = [QRectF(x - 5, y - 5, 10, 10) for x, y in points_px]
    assert 40 < len(places) < 120
    assert all(FRAME.contains(place) for place in places)
    assert not any(one.intersects(other) for one, other in combinations(places, 2))
    assert not any(place.intersects(dot) for place in places for dot in dots)
