"""Builds the mock plugin, and gives each test a clean folder in which to run it."""
from pathlib import Path

import pytest
from harness import compile_plugin, files_in


@pytest.fixture(scope="session")
def mock_plugin(tmp_path_factory):
    return compile_plugin(Path(__file__).parent / "mock_reader.c",
                          tmp_path_factory.mktemp("mock") / "mock.so")


@pytest.fixture
def mocked(mock_plugin, tmp_path, monkeypatch):
    """Work in a new folder with the steps of mock_reader.c, and leave nothing in TMPDIR."""
    (tmp_path / "scratch").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    monkeypatch.setenv("MWCDR_PLUGIN_PATH", str(mock_plugin.parent))
    yield
    assert files_in(tmp_path / "scratch") == []
