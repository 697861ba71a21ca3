"""Wind Planner. The command line, the project file and the names in `__all__` are public; all else is private."""

from typing import TYPE_CHECKING

__version__ = "0.2.0"
__all__ = ["InputError", "Project", "Result", "evaluate", "load", "optimise", "save", "study"]

if TYPE_CHECKING:
    from windplanner.api import InputError, Project, Result, evaluate, load, optimise, save, study


def __getattr__(name: str) -> object:
    """The API loads on first use, so that the program starts without it."""
    if name not in __all__:
        raise AttributeError(f"module 'windplanner' has no attribute '{name}'")
    from windplanner import api

    return getattr(api, name)
