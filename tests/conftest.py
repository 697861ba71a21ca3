import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def empty_data_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("WINDPLANNER_DATA", str(tmp_path_factory.mktemp("data")))


@pytest.fixture(scope="session")
def qapp():
    from PySide6.QtCore import QLocale

    from windplanner.gui.app import make_application

    QLocale.setDefault(QLocale.c())
    return make_application()
