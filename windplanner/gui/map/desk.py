"""What every tool works with."""

from collections.abc import Callable
from typing import NamedTuple

from windplanner.gui.document import Document
from windplanner.gui.map.canvas import Canvas
from windplanner.gui.map.estimates import Estimates
from windplanner.gui.map.snapping import Snapper


class Desk(NamedTuple):
    document: Document
    canvas: Canvas
    snapper: Snapper
    estimates: Estimates
    put_down: Callable[[], None]
    """Goes back to the Select tool."""
