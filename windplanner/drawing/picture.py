"""A project's map as a picture, and as a PNG or SVG file."""

import math
from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen
from PySide6.QtSvg import QSvgGenerator

from windplanner.costs.appraisal import appraise
from windplanner.costs.register import costs_of
from windplanner.drawing.colours import on_paper, palette
from windplanner.drawing.fonts import bundled_families, print_font
from windplanner.drawing.furniture import KeyEntry, legends_size, paint_furniture, places_for_legends
from windplanner.drawing.grid import grid_lines_m
from windplanner.drawing.layers.neighbours import shown_turbines
from windplanner.drawing.layers.painter import FollowingPainter, Routed, Stand, StillPainter
from windplanner.drawing.layers.register import following_painters, paint_ground, still_inputs
from windplanner.drawing.projection import Projection
from windplanner.drawing.scales import Ramp
from windplanner.drawing.turbine_names import paint_names, squares_around
from windplanner.drawing.turbine_painting import dot_radius_px, loss_ramp, paint_dot, paint_lock, paint_ring
from windplanner.energy.assessment import Assessment
from windplanner.formats.disk import write_atomically
from windplanner.limits.fined import Findings
from windplanner.model.extent import extent_m
from windplanner.model.layout import own_turbines, positions_m
from windplanner.model.project import Project
from windplanner.model.record import Bounds

_SIZE = QSize(1000, 800)
_PNG_PIXELS_PER_POINT = 2.5
_LEGEND_WIDTH_PX, _KEY_LINE_PX, _RAMP_HEIGHT_PX, _SCALE_BAR_PX = 165, 16, 55, 28
_Align = Qt.AlignmentFlag


class Subject(NamedTuple):
    """What a map is about. With one it has names and legends, and keeps the site clear of them."""

    ramp: Ramp | None = None
    """For the farm's own turbines, each of which has one of the `values`."""
    values: Sequence[float] = ()
    routed: Routed | None = None
    findings: Sequence[Findings] = ()
    followers: list[FollowingPainter] | None = None
    """In place of the project's own."""
    names_dwellings: bool = False
    ringed: Collection[str] = ()
    """The ids of turbines over a limit."""
    shared_bounds_m: Bounds | None = None
    """For one of several small maps, which has no room for names or a key."""


def _wake_loss_subject(project: Project, energy: Assessment, findings: Sequence[Findings]) -> Subject:
    routed = Routed(energy.turbines, appraise(project, energy)) if costs_of(project) else None
    losses_percent = energy.turbine_wake_loss_percent
    return Subject(loss_ramp(losses_percent), losses_percent.tolist(), routed, findings)


def paint_map(painter: QPainter, frame: QRectF, project: Project, subject: Subject | None = None) -> Projection:
    about, is_whole = subject or Subject(), subject is not None and subject.shared_bounds_m is None
    layers = [kind(project) for kind in still_inputs(project)]
    followers = following_painters(project) if about.followers is None else about.followers
    ramps = ([about.ramp] if about.ramp else []) + [each for layer in layers for each in layer.ramps()]
    # Some followers learn of more entries for the key as they paint.
    key_px = _KEY_LINE_PX * (len(_key(project, layers, followers)) + 3 * bool(followers) + 1) * is_whole
    clear_frames = (
        frame.adjusted(0, 0, -_LEGEND_WIDTH_PX, -_SCALE_BAR_PX),
        frame.adjusted(0, 0, 0, -min(key_px + _RAMP_HEIGHT_PX * len(ramps), frame.height() - 1)),
    )
    bounds_m = about.shared_bounds_m or extent_m(project)
    fits = (Projection.fitting(bounds_m, each) for each in (clear_frames if subject else [frame]))
    projection = min(fits, key=lambda each: each.metres_per_px)
    painter.save()
    painter.setClipRect(frame)
    paint_ground(painter, projection, frame, layers)
    radius_px = dot_radius_px(project, projection.metres_per_px)
    stand = Stand(
        projection, positions_m(project.layout), radius_px, False, findings=about.findings, routed=about.routed
    )
    for follower in followers:
        follower.paint(painter, stand)
    for at, turbine in enumerate(own_turbines(project.layout)):
        centre, ramp = projection.point((turbine.x_m, turbine.y_m)), about.ramp
        share = (about.values[at] - ramp.low) / (ramp.high - ramp.low) if ramp else math.nan
        paint_dot(painter, centre, radius_px, share, plain=subject and palette().accent)
        if turbine.role == "locked":
            paint_lock(painter, centre, radius_px)
        if turbine.id in about.ringed:
            _paint_over(painter, centre, radius_px)
    key = _key(project, layers, followers)
    key += [("Turbine", partial(paint_dot, radius_px=4, loss_share=math.nan, plain=palette().accent))] * (
        not about.ramp
    )
    key += [("Over the limit", _paint_over)] * bool(about.ringed)
    if is_whole:
        legends = places_for_legends(frame, legends_size(painter.fontMetrics(), ramps, key))[0]
        _paint_names(painter, frame, project, stand, about.names_dwellings, legends)
    paint_furniture(painter, frame, projection.metres_per_px, ramps, key * is_whole)
    painter.restore()
    return projection


def _paint_over(painter: QPainter, centre: QPointF, radius_px: float = 2.5) -> None:
    paint_ring(painter, centre, radius_px + 3, palette().danger)


def _paint_names(
    painter: QPainter, frame: QRectF, project: Project, stand: Stand, with_dwellings: bool, legends: QRectF
) -> None:
    """Where the dwellings leave too little room, only the turbines are named."""
    turbines = [(each.id, (each.x_m, each.y_m)) for each in shown_turbines(project)]
    dwellings = [(each.id, (each.x_m, each.y_m)) for each in project.dwellings.each]
    taken = [legends, *squares_around(stand.projection.to_px(project.cables.substations_m))]
    for named in [turbines + dwellings] * with_dwellings + [turbines]:
        points_px = stand.projection.to_px([spot_m for _, spot_m in named])
        if paint_names(painter, frame, [name for name, _ in named], points_px, stand.radius_px, taken):
            return


def _key(project: Project, layers: list[StillPainter], followers: list[FollowingPainter]) -> list[KeyEntry]:
    """The boundary, which is painted last, comes first."""
    key = [entry for layer in (*layers[-1:], *layers[:-1]) for entry in layer.key()]
    if any(turbine.role == "locked" for turbine in project.layout):
        key.append(("Locked turbine", partial(paint_lock, radius_px=2.5)))
    return key + [entry for follower in followers for entry in follower.key()]


def paint_framed_map(painter: QPainter, area: QRectF, project: Project, subject: Subject) -> None:
    """With its coordinates along two sides."""
    frame = area.adjusted(painter.fontMetrics().horizontalAdvance("55,555,555") + 2, 0, -1, -20)
    projection = paint_map(painter, frame, project, subject)
    painter.setPen(QPen(QColor(palette().muted), 0.7))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)
    eastings_m, northings_m = grid_lines_m(projection, frame)
    for x_m in eastings_m:
        box = QRectF(projection.point((x_m, 0)).x() - 34, frame.bottom() + 3, 68, 16)
        painter.drawText(box, _Align.AlignCenter, f"{x_m:z,.0f}" if box.right() <= area.right() else "")
    for y_m in northings_m:
        box = QRectF(area.left(), projection.point((0, y_m)).y() - 8, frame.left() - area.left() - 5, 16)
        painter.drawText(box, _Align.AlignRight | _Align.AlignVCenter, f"{y_m:z,.0f}" if box.top() > area.top() else "")


def write_picture(path: Path, project: Project, energy: Assessment, findings: Sequence[Findings]) -> None:
    bundled_families()
    content = QBuffer()
    if path.suffix.lower() == ".svg":
        drawing = QSvgGenerator()
        drawing.setOutputDevice(content)
        drawing.setSize(_SIZE)
        drawing.setViewBox(QRectF(0, 0, _SIZE.width(), _SIZE.height()))
        with on_paper(), QPainter(drawing) as painter:
            _paint_page(painter, project, energy, findings)
    else:
        image = QImage(_SIZE * _PNG_PIXELS_PER_POINT, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_PNG_PIXELS_PER_POINT)
        with on_paper(), QPainter(image) as painter:
            _paint_page(painter, project, energy, findings)
        image.save(content, "PNG")  # type: ignore[call-overload]  # The stubs ask for bytes, which Qt refuses.
    write_atomically(path, bytes(content.data().data()))


def _paint_page(painter: QPainter, project: Project, energy: Assessment, findings: Sequence[Findings]) -> None:
    page = QRectF(0, 0, _SIZE.width(), _SIZE.height())
    heading = QRectF(78, 12, page.width() - 98, 44)
    painter.fillRect(page, QColor(palette().paper))
    painter.setFont(print_font(18))
    painter.setPen(QColor(palette().ink))
    name = painter.fontMetrics().elidedText(project.name, Qt.TextElideMode.ElideRight, int(heading.width()))
    painter.drawText(heading, _Align.AlignTop, name)
    painter.setFont(print_font(11))
    figures = f"{len(energy.turbines):,} turbines, {energy.net_gwh:,.2f} GWh a year"
    painter.drawText(heading, _Align.AlignBottom, f"{figures} after {energy.wake_loss_percent:z.1f} % wake loss")
    painter.drawText(heading, _Align.AlignBottom | _Align.AlignRight, f"Metres, {project.crs or 'local coordinates'}")
    paint_framed_map(painter, page.adjusted(18, 62, -20, -12), project, _wake_loss_subject(project, energy, findings))
