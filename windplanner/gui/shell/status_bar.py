"""The status bar: what is being worked out, and where the mouse is."""

from contextlib import suppress

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStatusBar, QWidget

from windplanner.drawing.numbers import shown
from windplanner.formats.crs import to_lon_lat
from windplanner.gui.map.view import MapView
from windplanner.gui.state.document import Document
from windplanner.gui.widgets.plain import plain_label
from windplanner.gui.widgets.progress_line import ProgressLine
from windplanner.gui.work.background import Background
from windplanner.gui.work.engine import Engine
from windplanner.model.errors import InputError
from windplanner.model.record import Point

_UNNOTICED_MS = 100


class StatusBar(QStatusBar):
    def __init__(self, document: Document, engine: Engine, map_view: MapView) -> None:
        super().__init__()
        self._document, self._engine, self._overlays = document, engine, map_view.overlays
        self.progress, self.message, self.pointer, self.system = (
            ProgressLine(),
            plain_label(),
            plain_label(),
            plain_label(),
        )
        self.progress.setFixedWidth(60)
        self.progress.show_share(None)
        self.message.setMinimumWidth(1)
        self.addWidget(self.message, 1)
        for widget in (self.progress, self.pointer, self.system):
            self.addPermanentWidget(widget)
        self._workers: list[Background] = []
        self._soon = QTimer(self, singleShot=True, interval=_UNNOTICED_MS)
        self._soon.timeout.connect(self._show_state)
        map_view.canvas.pointed_at.connect(self._show_pointer)
        document.changed.connect(self._show_system)
        self._overlays.changed.connect(self.pointer.clear)
        engine.changed.connect(self._show_state)

    def watch(self, owner: QWidget) -> None:
        """All the workers that it has by now."""
        for worker in owner.findChildren(Background):
            if worker.activity:
                self._workers.append(worker)
                worker.busy_changed.connect(self._look_soon)
        self._show_state()

    def _look_soon(self) -> None:
        if not self._soon.isActive() and not self._document.is_locked:
            self._soon.start()

    def _show_state(self) -> None:
        busy = [f"{each.activity}…" for each in self._workers if each.job_count and not self._document.is_locked]
        self.message.setText(self._engine.status or " ".join(busy) or "Scroll to zoom the map, and drag to pan it.")
        self.progress.setVisible(bool(busy) or not self._engine.is_ready)

    def _show_system(self) -> None:
        if (system := self._document.project.crs or "Local coordinates") != self.system.text():
            self.system.setText(system)
            self.pointer.clear()

    def _show_pointer(self, point_m: Point) -> None:
        parts = [
            self._overlays.reading_at(point_m),
            f"E {shown(point_m[0], 'z,.0f')} m    N {shown(point_m[1], 'z,.0f')} m",
        ]
        crs = self._document.project.crs
        with suppress(InputError):  # Far enough out, a map runs off the globe.
            for east_deg, north_deg in to_lon_lat(crs, np.array([point_m])) if crs else ():
                north, east = shown(abs(north_deg), ".5f"), shown(abs(east_deg), ".5f")
                parts.append(f"{north}° {'SN'[int(north_deg >= 0)]}   {east}° {'WE'[int(east_deg >= 0)]}")
        self.pointer.setText("      ".join(parts).strip())
