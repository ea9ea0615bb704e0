"""examples/merge-term, built against the install alone, finds a planted quadratic target effect."""
import hashlib

import numpy as np
import pytest
from numpy.testing import assert_allclose

from planted_grids import (SINE, add_noise, column, error_of, global_trend, months_of, product,
                           trio, vary_targets)

LINEAR = [0.01, 0.035, -0.02]
QUADRATIC = [0.012, -0.008, 0.02]  # for each K^2


def checksums(folder):
    return {path: hashlib.sha256(path.read_bytes()).digest()
            for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module", name="plugin")
def built_example(install, tmp_path_factory):
    before = checksums(install.prefix)
    yield install.build("merge-term", tmp_path_factory.mktemp("merge-term"))
    assert checksums(install.prefix) == before


def planted():
    """The targets vary with latitude too, so a mean's square is not the mean of the squares."""
    satellites = trio()
    vary_targets(satellites, LINEAR)
    for satellite, linear, quadratic in zip(satellites, LINEAR, QUADRATIC):
        tilt = SINE * column(2 * np.cos(satellite.months))
        satellite.target = satellite.target + tilt
        departure = satellite.target - satellite.target.mean()
        satellite.temperature = satellite.temperature + linear * tilt + quadratic * departure ** 2
    return satellites


def merge(install, plugin, folder, satellites, *options):
    for satellite in satellites:
        satellite.write(folder / "grids")
    install.run("mwcdr", "merge", folder / "grids", "--plugin-path", plugin, "--draws", 40,
                *options, "-o", folder / "out")
    return product(folder, "avrg")


def test_it_passes_the_check(install, plugin):
    assert "FAIL" not in install.run("mwcdr", "check", plugin / "target_squared.so").stdout


@pytest.mark.parametrize("options", [
    ["--fit", "target,target-squared,offsets"],
    ["--fit", "target-squared,target,offsets"],
    ["--fit", "target,offsets,target-squared"],
    ["--fit", "target,target-squared,offsets", "--method", "joint"],
    ["--method", "v4-squared"]])
def test_the_planted_factors_come_back(install, plugin, tmp_path, options):
    record = merge(install, plugin, tmp_path, planted(), *options)
    assert_allclose(record.target_squared, QUADRATIC, atol=1e-5)
    assert_allclose(record.target_factor, LINEAR, atol=1e-5)
    assert np.abs(error_of(record)).max() < 1e-3


def test_without_it_the_trend_is_wrong(install, plugin, tmp_path):
    record = merge(install, plugin, tmp_path, planted(), "--fit", "target,offsets")
    assert "target_squared" not in record
    assert abs(global_trend(error_of(record), months_of(record))) > 0.05


def test_it_is_in_the_parameters_the_error_budget_and_the_report(install, plugin, tmp_path):
    satellites = planted()
    add_noise(satellites, 1, 0.01)
    merge(install, plugin, tmp_path, satellites, "--fit", "target,target-squared,offsets")
    parameters = product(tmp_path, "parameters")
    factors, errors = parameters.target_squared.values, parameters.target_squared_error.values
    assert np.all((errors > 3e-4) & (errors < 3e-3) & (np.abs(factors - QUADRATIC) < 3 * errors))
    shares = dict(zip(parameters.source_name.values, parameters.trend_variance_share.values))
    assert sum(shares.values()) == pytest.approx(1, abs=1e-4)
    assert abs(shares["SAT-X target-squared factor"]) > 1e-3

    install.run("mwcdr", "report", tmp_path / "out", "-o", tmp_path / "page.html")  # no plugin
    page = (tmp_path / "page.html").read_text()
    for part in ["Target-squared factor (K-1)", f"{factors[2]:.4f} ± {errors[2]:.4f}",
                 "After the step target-squared", "<td>target_squared</td>"]:
        assert part in page, part
