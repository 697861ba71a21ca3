"""Keeps the map's legends and what stands on it out of each other's way."""

from PySide6.QtCore import QRectF, QSizeF

from windplanner.drawing.furniture import places_for_legends
from windplanner.drawing.projection import Projection
from windplanner.model.record import Bounds, Floats

_DOT_PX, _NAME_PX = 10, 36
"""A mark's reach, and with the name on its right."""
_MARGIN_SHARE = 0.04


def fitted(bounds_m: Bounds, frame: QRectF, legends: QSizeF) -> Projection:
    """In the middle if the legends leave that free, and else beside them or above them, whichever shows it larger."""
    margin_x_px, margin_y_px = _MARGIN_SHARE * frame.width(), _MARGIN_SHARE * frame.height()
    inside = frame.adjusted(margin_x_px, margin_y_px, -margin_x_px, -margin_y_px)
    middle, taken = Projection.fitting(bounds_m, inside), _with_reach(places_for_legends(frame, legends)[0])
    corner = middle.point((bounds_m[2], bounds_m[1]))
    beside, above = QRectF(inside), QRectF(inside)
    beside.setRight(taken.left() + _DOT_PX)
    above.setBottom(taken.top())
    rooms = [each for each in (beside, above) if each.isValid()]
    if legends.isEmpty() or corner.x() < taken.left() or corner.y() < taken.top() or not rooms:
        return middle
    return min((Projection.fitting(bounds_m, each) for each in rooms), key=lambda each: each.metres_per_px)


def freest_corner(frame: QRectF, legends: QSizeF, marks_px: Floats) -> tuple[int, int]:
    """How many of the marks it hides, and which of `places_for_legends` it is."""

    def hidden_count(place: QRectF) -> int:
        taken = _with_reach(place)
        is_under = (marks_px > (taken.left(), taken.top())) & (marks_px < (taken.right(), taken.bottom()))
        return 0 if legends.isEmpty() else int(is_under.all(axis=1).sum())

    return min((hidden_count(each), at) for at, each in enumerate(places_for_legends(frame, legends)))


def _with_reach(place: QRectF) -> QRectF:
    return place.adjusted(-_NAME_PX, -_DOT_PX, _DOT_PX, _DOT_PX)
