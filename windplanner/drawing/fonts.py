"""The bundled fonts, so that a report looks the same everywhere and names in any script print."""

from functools import cache

from PySide6.QtCore import QLoggingCategory
from PySide6.QtGui import QFont, QFontDatabase, QGuiApplication

from windplanner.formats.resources import resource_path

_MAIN_FAMILY = "Noto Sans"


@cache
def bundled_families() -> list[str]:
    """The first call must come from the main thread. It starts Qt, without a display, if no window has."""
    if QGuiApplication.instance() is None:
        QGuiApplication(["windplanner", "-platform", "offscreen"])
    QLoggingCategory.setFilterRules("qt.text.font.db=false")  # It names each font that it passes over for a script.
    families = [_MAIN_FAMILY]
    for path in sorted(resource_path("fonts").glob("*.tt[fc]")):
        families += QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(path)))[:1]
    return list(dict.fromkeys(families))


def print_font(size_px: int, is_bold: bool = False) -> QFont:
    font = QFont(bundled_families())
    font.setPixelSize(size_px)
    font.setBold(is_bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
