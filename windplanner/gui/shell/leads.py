"""Takes the user from an assumption to the input that settles it."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QScrollArea, QWidget

from windplanner.gui.widgets.fold import Fold

if TYPE_CHECKING:
    from windplanner.gui.shell.window import MainWindow

_FIELDS: dict[str, tuple[str, Callable[["MainWindow"], QWidget]]] = {
    "crs": ("Coordinates", lambda window: window.site_panel.crs),
    "wind": ("Wind rose", lambda window: window.wind_panel.table),
    "wind height": ("Wind's height", lambda window: window.wake_panel.fields["wind_height_m"]),
    "long-term factor": ("Long-term factor", lambda window: window.wake_panel.fields["wind_scale"]),
    "long term": ("Long term", lambda window: window.wind_panel.long_term),
    "north": ("Directions", lambda window: window.wake_panel.north),
    "wakes": ("Wake model", lambda window: window.wake_panel.fields["model"]),
    "turbulence": ("Turbulence", lambda window: _ambient(window)),
    "turbine": ("Turbine's curve", lambda window: window.turbine_panel.table),
    "regulation": ("Regulation", lambda window: window.turbine_panel.regulation),
    "hub height": ("Hub height", lambda window: window.turbine_panel.hub_height),
    "diameter": ("Rotor diameter", lambda window: window.turbine_panel.diameter),
    "sound": ("Sound power", lambda window: window.turbine_panel.sound.total),
    "layout": ("Layout", lambda window: window.layout_panel.count),
    "prices": ("Prices", lambda window: window.search_panel.prices.fields["per_mw"]),
    "search": ("Search", lambda window: window.search_panel),
}
_LAYER_TITLES = {"access": "Existing roads", "depth": "Water depth", "picture": "Background"}
"""Any other lead is a layer: by its kind's name, or a zone by its own."""


def _ambient(window: "MainWindow") -> QWidget:
    settings, turbulence = window.wake_panel.turbulence, window.wake_panel.document.project.turbulence
    if turbulence.turbine_class is None:
        return settings.turbine_class
    return settings.import_button if turbulence.table else settings.fields["turbulence"]


def lead_title(lead: str) -> str:
    if lead in _FIELDS:
        return _FIELDS[lead][0]
    return (
        lead.removeprefix("zone ") if lead.startswith("zone ") else _LAYER_TITLES.get(lead, lead.capitalize() or "Site")
    )


def follow_lead(window: "MainWindow", lead: str) -> None:
    tree = window.site_panel.layers.tree
    field = _FIELDS[lead][1](window) if lead in _FIELDS else tree
    if dock := window.tabs.parentWidget():
        dock.show()
    for at in range(window.tabs.count()):
        if isinstance(tab := window.tabs.widget(at), QScrollArea) and tab.isAncestorOf(field):
            window.tabs.setCurrentIndex(at)
            for fold in tab.findChildren(Fold):
                if fold.isAncestorOf(field):
                    fold.set_open(True)
            QTimer.singleShot(0, tab, partial(tab.ensureWidgetVisible, field))  # Once it is laid out.
    if field is tree and not tree.choose(lambda kind, row: kind.style_name == lead or row.name == lead_title(lead)):
        field = window.site_panel.layers.add_button
    field.setFocus(Qt.FocusReason.TabFocusReason)
