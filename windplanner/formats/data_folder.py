"""Where the program keeps what belongs to its user: turbines, preferences, autosaves and the log."""

import os
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    return Path(os.environ.get("WINDPLANNER_DATA") or platformdirs.user_data_dir("windplanner", appauthor=False))
