"""`windplanner [PROJECT]`"""

import gc
import os
import sys
from collections.abc import Sequence

from windplanner.cli import optimize
from windplanner.cli.console import Parser
from windplanner.jobs.telling import tell
from windplanner.model.errors import require

_FIRST_EXAMPLE = "example:woolnorth"
_QT_SWITCHES = ("reverse", "widgetcount", "nograb", "dograb")
_QT_OPTIONS = (
    *("style", "stylesheet", "platform", "platformtheme", "platformpluginpath", "plugin", "session", "display"),
    *("geometry", "qwindowgeometry", "qwindowtitle", "qwindowicon"),
)


def has_display() -> bool:
    return sys.platform in ("win32", "darwin") or any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    )


def without_qt_flags(arguments: list[str]) -> tuple[list[str], list[str]]:
    """The other arguments, and Qt's own flags with their values."""
    others, flags, rest = [], [], iter(arguments)
    for argument in rest:
        name, has_value, value = argument.lstrip("-").partition("=")
        if not argument.startswith("-") or name not in _QT_SWITCHES + _QT_OPTIONS:
            others.append(argument)
        elif name in _QT_SWITCHES:
            flags.append(f"-{name}")
        else:
            flags += [f"-{name}", value if has_value else next(rest, "")]
    return others, flags


def run(source: str | None, qt_flags: Sequence[str] = ()) -> int:
    if has_display() or "-platform" in qt_flags or "-display" in qt_flags:
        gc.disable()  # All that loads now is there to stay. The window's `Engine` turns it on again.
        try:
            from windplanner.gui.app import run_window

            return run_window(source, qt_flags)
        finally:
            gc.enable()
    require(source is None, f"there is no display for the window; try 'windplanner evaluate {source}'")
    arguments = ["optimize", _FIRST_EXAMPLE, "--seconds", "5"]
    tell(f"There is no display, so the window cannot open. Running: windplanner {' '.join(arguments)}")
    parser = Parser()
    optimize.register(parser.add_subparsers().add_parser)
    return optimize.run(parser.parse_args(arguments))
