"""Runs each test once for every folder of the samples' released/, which is named by its commit."""
import pytest
from harness import SAMPLES, sample
from installs import install  # noqa: F401

COMMITS = sorted(path.name for path in SAMPLES.glob("released/*") if path.is_dir())


@pytest.fixture(scope="session", params=COMMITS or ["COMMIT"])
def release(request):
    return sample(f"released/{request.param}")
