import pytest


@pytest.fixture
def among_tables(request, tmp_path, monkeypatch):
    """Works in a folder that holds the test module's `TABLES` as files."""
    for name, text in request.module.TABLES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
