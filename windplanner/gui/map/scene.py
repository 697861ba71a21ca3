"""What the map shows of the document and of a running search."""

import math
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt, QTimer
from PySide6.QtGui import QFontMetrics, QPainter, QPixmap

from windplanner.drawing import turbine_painting as marks
from windplanner.drawing.colours import palette
from windplanner.drawing.furniture import KeyEntry, legends_size, paint_furniture, paint_label, places_for_legends
from windplanner.drawing.layers.flicker import FLICKER
from windplanner.drawing.layers.neighbours import shown_turbines
from windplanner.drawing.layers.painter import FollowingPainter, Stand
from windplanner.drawing.layers.register import following_painters
from windplanner.drawing.scales import Ramp
from windplanner.drawing.turbine_names import paint_names, squares_around
from windplanner.gui.map.canvas import Canvas
from windplanner.gui.map.ground import Ground
from windplanner.gui.map.legend_room import freest_corner
from windplanner.gui.map.live_flicker import LiveFlicker
from windplanner.gui.map.loss_scale import LossScale
from windplanner.gui.map.overlays import Overlays
from windplanner.gui.map.readings import hover_label
from windplanner.gui.state.document import Document
from windplanner.gui.state.points import POINT_SETS
from windplanner.gui.widgets.chart_view import small_font
from windplanner.gui.work.figures import Figures
from windplanner.gui.work.runner import Runner
from windplanner.model.layout import Layout, own_turbines, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Floats
from windplanner.model.scenario import Scenario
from windplanner.model.style import Style

_CATCH_UP_MS = 60
_ROOM_ABOVE_LEGENDS_PX = 60
_LEAST_WIDTH_FOR_LEGENDS_PX = 300
"""On a narrower map they would cover the scale and the site."""


def _paint_best(painter: QPainter, centre: QPointF) -> None:
    marks.paint_ring(painter, centre, 6, palette().ink)


class Scene:
    """All that holds still is kept as one picture, so a frame of a drag or a search paints only what moves."""

    def __init__(
        self, document: Document, runner: Runner, figures: Figures, canvas: Canvas, overlays: Overlays
    ) -> None:
        self._document, self._runner, self._figures = document, runner, figures
        self._canvas, self._overlays, self._ground = canvas, overlays, Ground(canvas, overlays)
        self.positions_m, self.loss_percent = np.empty((0, 2)), np.empty(0)
        self.ramp, self.loss_scale = marks.loss_ramp(self.loss_percent), LossScale(canvas)
        self._matched: tuple[Layout, Layout] = ((), ())
        self._places = np.empty(0, dtype=int)
        self._locked: list[int] = []
        self._own = np.empty(0, dtype=int)
        self._followed: Project | None = None
        self._followers: list[FollowingPainter] = []
        self._edition = self._corner = 0
        self._still_key: object = None
        self._still = QPixmap()
        self._furniture: QPixmap | None = None
        self._searched = document.project
        self._live_flicker = LiveFlicker(canvas)
        self._dragged_m, self._turn = np.empty((0, 2)), 0
        self._catching_up = QTimer(canvas, singleShot=True, interval=_CATCH_UP_MS)
        self._catching_up.timeout.connect(canvas.redraw)

    @property
    def is_behind(self) -> bool:
        """Whether a newer picture of the ground is on its way."""
        return self._ground.is_behind

    def lacks_site(self) -> bool:
        return self._ground.lacks_site(self._document.project)

    def forget(self) -> None:
        self._ground.forget()
        self._canvas.legends_size = QSizeF(0, 0)
        self.loss_scale.forget()
        self.ramp = marks.loss_ramp(np.empty(0))

    def outdate(self) -> None:
        self._edition += 1

    def update(self) -> None:
        project, energy, progress = self._document.project, self._figures.energy, self._runner.progress
        self.positions_m = positions_m(project.layout) if progress is None else progress.positions_m
        losses = np.empty(0) if energy is None else energy.turbine_wake_loss_percent
        turbines = () if energy is None else energy.turbines
        if self._matched[0] is not turbines or self._matched[1] is not project.layout:
            # By id, so that colours stay while the figures for an edit are on their way.
            place = {turbine.id: at for at, turbine in enumerate(turbines)}
            self._matched = (turbines, project.layout)
            self._places = np.array([place.get(turbine.id, -1) for turbine in project.layout], dtype=int)
            self._locked = [at for at, turbine in enumerate(project.layout) if turbine.role == "locked"]
            self._own = np.flatnonzero([turbine.role != "neighbour" for turbine in project.layout])
        if project is not self._followed:
            self._followed, self._followers = project, following_painters(project)
            self._searched = project.with_style(FLICKER, Style(is_visible=False))  # That map is too slow to follow.
        self.loss_percent = np.append(losses, math.nan)[self._places]
        # The legend holds still through a search, so that the gain shows as lighter turbines.
        is_settled = progress is None and self._figures.is_current and not self._document.is_locked
        compared_percent = self.loss_scale.worst_percent(project, energy if is_settled else None)
        self.ramp = marks.loss_ramp(np.append(losses, compared_percent), self.ramp.high * (progress is not None))
        self._edition += progress is None

    def paint(self, painter: QPainter) -> None:
        canvas, is_searching = self._canvas, self._runner.progress is not None
        ground_key = self._ground.refresh(self._searched if is_searching else self._document.project)
        ratio, titles = canvas.devicePixelRatioF(), [title for title, _ in self._followers_key()]
        view = (canvas.projection, canvas.frame, ratio, palette())
        moving, dragged_m = self._followers * is_searching, None
        if followers := [each for each in self._followers if each.follows_drags and not is_searching]:
            dragged_m = canvas.tool.dragged_m()
            moving = followers * (dragged_m is not None)
        if not moving:
            self._live_flicker.forget()
        if (key := (ground_key, view, self._edition, self.ramp, is_searching, moving, titles)) != self._still_key:
            self._still_key = key
            self._paint_still(is_searching, moving)
        painter.drawPixmap(0, 0, self._still)
        self._paint_followers(painter, moving, self.positions_m if dragged_m is None else dragged_m, is_moving=True)
        if is_searching:
            self._paint_turbines(painter, canvas.projection.to_px(self.positions_m))
        if self._furniture is not None:
            painter.drawPixmap(0, 0, self._furniture)
        canvas.tool.paint(painter)
        if not is_searching:
            self._paint_hovered(painter)

    @property
    def _radius_px(self) -> float:
        return marks.dot_radius_px(self._document.project, self._canvas.projection.metres_per_px)

    def _blank(self) -> QPixmap:
        pixmap = QPixmap(self._canvas.size() * self._canvas.devicePixelRatioF())
        pixmap.setDevicePixelRatio(self._canvas.devicePixelRatioF())
        return pixmap

    def _paint_still(self, is_searching: bool, moving: list[FollowingPainter]) -> None:
        """Where lines will move over it, standing turbines and legends get a picture of their own, to lie on top."""
        self._still, self._furniture = self._blank(), None
        with QPainter(self._still) as painter:
            self._ground.paint(painter)
            painter.setFont(small_font(self._canvas))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            points_px = self._canvas.projection.to_px(self.positions_m)
            key = self._paint_start(painter, None if is_searching else points_px) + self._paint_compared(painter)
            self._paint_followers(painter, [each for each in self._followers if each not in moving], self.positions_m)
        if any(each.follows_drags for each in moving):
            self._furniture = self._blank()
            self._furniture.fill(Qt.GlobalColor.transparent)
        with QPainter(self._furniture or self._still) as painter:
            painter.setFont(small_font(self._canvas))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            ramps, key = self._legends(painter.fontMetrics(), self._ground.key + self._followers_key() + key)
            place = self._place_legends(legends_size(painter.fontMetrics(), ramps, key))
            if not is_searching:
                self._paint_turbines(painter, points_px)
                self._paint_marks(painter, place)
            self._paint_furniture(painter, ramps, key, place)

    def _followers_key(self) -> list[KeyEntry]:
        return [entry for each in self._followers if each.has_key_on_screen for entry in each.key()]

    def _legends(self, metrics: QFontMetrics, key: list[KeyEntry]) -> tuple[list[Ramp], list[KeyEntry]]:
        """As many as the map has room for."""
        frame = self._canvas.frame
        key = key + [("Best next spot", _paint_best)] * (self._overlays.where_next.value is not None)
        ramps = [self.ramp] * (self._figures.energy is not None)
        ramps += [each.ramp for each in self._overlays.shadings() if each.ramp] + self._ground.ramps
        choices = [(ramps[:count], key) for count in range(len(ramps), 0, -1)] or [([], key)]
        for choice in (*choices, (ramps[:1], [])) * (frame.width() >= _LEAST_WIDTH_FOR_LEGENDS_PX):
            if legends_size(metrics, *choice).height() <= frame.height() - _ROOM_ABOVE_LEGENDS_PX:
                return choice
        return [], []

    def _paint_furniture(self, painter: QPainter, ramps: list[Ramp], key: list[KeyEntry], place: QRectF) -> None:
        frame, projection = self._canvas.frame, self._canvas.projection
        if (where_next := self._overlays.where_next.value) is not None:
            _paint_best(painter, projection.point(where_next.shading.peak_m))
        paint_furniture(painter, frame, projection.metres_per_px, ramps, key, place)
        if self._overlays.tiles.rasters and self._overlays.tiles.credit:
            paint_label(painter, frame, QPointF(frame.center().x(), frame.bottom()), self._overlays.tiles.credit)

    def _place_legends(self, size: QSizeF) -> QRectF:
        """In the corner where they hide least. If none is free the view makes room, but not under a tool.

        Once the user pans or zooms they stay put, or they would hop about.
        """
        canvas, project = self._canvas, self._document.project
        canvas.legends_size, places = size, places_for_legends(canvas.frame, size)
        if canvas.is_fitted:
            marks_m = np.vstack([positions_m(project.layout), *(each.shown_m(project) for each in POINT_SETS)])
            hidden_count, self._corner = freest_corner(canvas.frame, size, canvas.projection.to_px(marks_m))
            if hidden_count and not canvas.tool.caption() and canvas.tool.dragged_m() is None:
                QTimer.singleShot(0, canvas, canvas.refit)
        return places[self._corner % len(places)]

    def _paint_followers(
        self, painter: QPainter, followers: list[FollowingPainter], where_m: Floats, is_moving: bool = False
    ) -> None:
        if not followers:
            return
        stand = self._stand(where_m, is_moving)
        painter.save()
        painter.setFont(small_font(self._canvas))
        for follower in followers:
            follower.paint(painter, stand)
        painter.restore()

    def _stand(self, where_m: Floats, is_moving: bool) -> Stand:
        project, progress, findings = self._document.project, self._runner.progress, self._figures.findings
        turn = self._next_turn(where_m) if is_moving and progress is None else None
        if is_moving and not self._catching_up.isActive():  # A moving mouse needs the whole of each frame.
            self._live_flicker.count(project, findings, where_m)
        latest = self._live_flicker.findings or findings
        stand = Stand(self._canvas.projection, where_m, self._radius_px, True, findings=latest, is_moving=is_moving)
        if progress is None:
            return stand._replace(routed=self._figures.routed.value, turn=turn)
        layout = progress.layout if any(each.modes for each in project.turbine_types) else ()
        return stand._replace(layout=layout, links_m=progress.links_m, may_lag=self._runner.state == "running")

    def _next_turn(self, dragged_m: Floats) -> int:
        """Once the mouse rests, one more frame lets what had to wait catch up."""
        if not np.array_equal(dragged_m, self._dragged_m):
            self._catching_up.start()
        self._dragged_m, self._turn = dragged_m, self._turn + 1
        return self._turn

    def _paint_turbines(self, painter: QPainter, points_px: Floats) -> None:
        if len(own := self._own):
            marks.stamp_dots(painter, points_px[own], self.loss_percent[own] / self.ramp.high, self._radius_px)
        for x_px, y_px in points_px[self._locked].tolist():
            marks.paint_lock(painter, QPointF(x_px, y_px), self._radius_px)

    def _paint_marks(self, painter: QPainter, legends: QRectF) -> None:
        layout, radius_px = shown_turbines(self._document.project), self._radius_px
        points_px = self._canvas.projection.to_px(positions_m(layout))
        breaking = {name for violation in self._figures.violations for name in violation.ids}
        if (appraisal := self._figures.appraisal) is not None:
            breaking |= {name for each in appraisal.problems if each.is_cut_off for name in each.ids}
        selected = {turbine.id for turbine in self._document.selected_turbines}
        for turbine, point_px in zip(layout, points_px.tolist(), strict=True):
            if turbine.id in breaking:
                marks.paint_cross(painter, QPointF(*point_px), radius_px)
            if turbine.id in selected:
                marks.paint_ring(painter, QPointF(*point_px), radius_px + 5.5, palette().accent)
        taken = [legends, *squares_around(self._canvas.projection.to_px(self._document.project.cables.substations_m))]
        paint_names(painter, self._canvas.frame, [each.id for each in layout], points_px, radius_px + 3, taken)

    def _paint_start(self, painter: QPainter, points_px: Floats | None) -> list[KeyEntry]:
        run, progress = self._document.project.scenario.run, self._runner.progress
        start = run.start if run else progress.start if progress else ()
        if not (start and self._overlays.start_action.isChecked()):
            return []
        for at, start_px in enumerate(self._canvas.projection.to_px(positions_m(start)).tolist()):
            marks.paint_ghost(painter, QPointF(*start_px), min(self._radius_px, 4.5))
            if points_px is not None and at < len(points_px):
                marks.paint_arrow(
                    painter, QPointF(*start_px), QPointF(*points_px[at]), self._radius_px + 1, palette().muted
                )
        return [("Start layout", marks.paint_ghost)]

    def _paint_compared(self, painter: QPainter) -> list[KeyEntry]:
        project, key = self._document.project, list[KeyEntry]()
        compared: list[tuple[int, Scenario]] = [
            (at, each)
            for at, each in enumerate(project.scenarios)
            if each.name in self._document.compared and at != project.active_scenario
        ]
        for series, scenario in compared:
            for point_px in self._canvas.projection.to_px(positions_m(own_turbines(scenario.layout))).tolist():
                marks.paint_marker(painter, QPointF(*point_px), series, min(self._radius_px, 5))
            key.append((scenario.name, partial(marks.paint_marker, series=series)))
        return key

    def _paint_hovered(self, painter: QPainter) -> None:
        if label := hover_label(self._document.project, self._figures, self._canvas.tool):
            foot = self._canvas.projection.point(label.point_m) - QPointF(0, self._radius_px + 10)
            paint_label(painter, self._canvas.frame, foot, "\n".join(label.lines))
