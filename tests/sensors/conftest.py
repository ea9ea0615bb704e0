"""Lets the tests of damaged files pass over leaks in the libraries that read them."""
import pytest


@pytest.fixture
def leaky_libraries(monkeypatch, tmp_path_factory):
    """ecCodes and HDF4 lose a few kB on some damaged files. LeakSanitizer is to pass over them."""
    path = tmp_path_factory.mktemp("leaks") / "known"
    path.write_text("leak:libeccodes.so\nleak:libdfalt.so\n")
    monkeypatch.setenv("LSAN_OPTIONS", f"suppressions={path}:print_suppressions=0")
