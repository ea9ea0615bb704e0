"""The refit of half-scan weights, on grids with planted means by view."""
import tomllib

import numpy as np
import pytest
from harness import mwcdr
from planted_grids import Satellite, span


def test_view_weights_are_recovered(tmp_path):
    weights = np.array([-2.64, -1.14, 0.44, 1.41, 1.61, 1.17, 0.40, -0.25])
    random = np.random.default_rng(1)
    half = random.normal(250, 3, (2, 3, 15, 36)).repeat(2, axis=3)
    layer = np.einsum("v,tsvl->tsl", weights, half[:, :, :8])
    layer[:, 2] += 30  # high land must not count
    msu = layer[:, :, None] + np.array([-4, -4, -3, -3, 9, 9, 9, -3, -3, -4, -4])[:, None]
    axes = ("time", "surface", "view", "latitude")
    for name, instrument, views in [("NOAA-14", "MSU", msu), ("NOAA-15", "AMSU-A", np.concatenate(
            [half + 1, half[:, :, ::-1] - 1], axis=2))]:
        Satellite(name, span("2000-01", "2000-02"), instrument, extra={
            "view_mean": (axes, views), "view_count": (axes, np.ones(views.shape, "i4")),
        }).write(tmp_path / "grids", "TLT")

    def fit(smoothness):
        mwcdr("view-weights", tmp_path / "grids", "--reference", "msu", "--smoothness", smoothness,
              "-o", tmp_path / "weights.toml")
        return tomllib.loads((tmp_path / "weights.toml").read_text())["TLT"]["half_scan_weights"]

    assert fit(0) == pytest.approx(weights, abs=1e-4)
    assert fit(1e4) == pytest.approx([1 / 8] * 8, abs=1e-4)
    command = "view-weights", tmp_path / "grids", "--reference", "msu", "-o"
    assert ".toml" in mwcdr(*command, tmp_path / "v.zarr", status=2).stderr
    for name in "v.txt", "v":
        mwcdr(*command, tmp_path / name)
        assert "half_scan_weights" in (tmp_path / name).read_text()
