"""Terms from a plugin: each grouping and fit finds what was planted, and faults are named."""
import html
import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from harness import compile_plugin, mwcdr
from planted_grids import (COSINE, LAND, LATITUDE, SINE, add_noise, blend, column, error_of, merge,
                           trio, vary_targets)

RELATIVE = 1


@pytest.fixture(scope="module", name="plugin")
def trial_plugin(tmp_path_factory):
    return compile_plugin(Path(__file__).with_name("trial_term.c"),
                          tmp_path_factory.mktemp("term") / "trial.so",
                          "-Wl,--no-as-needed", "-lm")


@pytest.fixture(name="merge_with")
def merge_by_method(plugin, tmp_path):
    def run(satellites, *options, steps=("trial", "offsets"), status=0, **keys):
        methods = tmp_path / "own/data/methods"
        methods.mkdir(parents=True, exist_ok=True)
        lines = [f"{key} = {json.dumps(value)}" for key, value in {"steps": steps, **keys}.items()]
        (methods / "mine.toml").write_text("\n".join([
            "[grid]", "variants = []", "reference_hour = 0",
            "[merge]", 'based_on = "v4"', *lines]))
        return merge(tmp_path, satellites, "--method", "mine", "--draws", 40, *options,
                     "--plugin-path", f"{plugin}:{tmp_path / 'own'}", status=status)
    return run


def drifting_trio(error):
    satellites = trio()
    for satellite, start, rate in zip(satellites, [15.5, 13.0, 14.0], [-0.06, 0.12, 0.03]):
        satellite.hours = start + rate * (satellite.months - satellite.months[0])
        satellite.temperature = satellite.temperature + error(column(satellite.hours - 14))
    return satellites


def test_a_relative_term_sums_to_zero(merge_with):
    satellites = trio()
    for satellite, rate in zip(satellites, [0.5, 0.2, -0.1]):
        satellite.temperature = satellite.temperature + rate * column(satellite.months / 120 - 199)
    record, _ = merge_with(satellites, trial_flags=RELATIVE)
    assert_allclose(record.trial, [0.3, 0, -0.3], atol=1e-3)
    assert np.abs(record.pair_mean_difference[-1]).max() < 1e-4


def test_a_basis_that_all_share_is_refused_unless_it_is_relative(merge_with):
    _, messages = merge_with(trio(), status=1)
    assert "too alike to fit the <b>trial</b> term of NOAA-10 (overlap in" in messages
    assert "should be RELATIVE" in messages


def test_joint_solving_does_not_give_a_drift_by_bands_to_the_diurnal_term(merge_with):
    satellites = drifting_trio(lambda hours: 0.1 * np.sin(hours * np.pi / 6))
    for satellite, rate in zip(satellites, [0.1, -0.3, 0.2]):
        satellite.temperature = satellite.temperature + rate * column(satellite.months / 120 - 199)
    record, _ = merge_with(satellites, steps=["target", "trial", "diurnal", "offsets"],
                           together=True, trial_flags=RELATIVE, trial_fit="bands")
    assert_allclose(record.trial.mean(["surface", "latitude"]), [0.1, -0.3, 0.2], atol=0.01)


def test_a_fit_by_pattern_allows_for_offsets_of_that_pattern(merge_with):
    satellites = trio()
    for satellite, rate, offset in zip(satellites, [0.1, -0.3, 0.2], [0.2, 0, -0.1]):
        satellite.temperature += (offset + rate * column(satellite.months / 120 - 199)) * SINE
    record, _ = merge_with(satellites, trial_flags=RELATIVE, trial_fit="pattern",
                           trial_shape="age-by-latitude")
    assert_allclose(record.trial, [0.1, -0.3, 0.2], atol=1e-3)


def test_the_error_budget_is_the_same_wherever_a_basis_has_its_zero(merge_with):
    satellites = trio()
    add_noise(satellites, 1)
    near, far = (merge_with(satellites, trial_flags=RELATIVE, trial_epoch=year)[0]
                 for year in (1990, 1900))
    assert_allclose(far.trend_variance_share, near.trend_variance_share, atol=0.01)


@pytest.mark.parametrize("together", [False, True])
def test_drift_rates_of_a_family_by_latitude_and_surface(merge_with, tmp_path, together):
    slope, curvature = blend(0.01, 0.1 * COSINE), blend(0, -0.02)
    satellites = drifting_trio(lambda hours: slope * hours + curvature * hours ** 2)
    record, _ = merge_with(satellites, steps=["target", "trial", "offsets"], together=together,
                           trial_shape="hours-and-square", trial_group="family", trial_fit="bands")
    assert record.trial.dims == ("family", "trial_term", "surface", "latitude")
    assert list(record.trial_term_name.values) == ["slope", "curvature"]
    mixed = (LAND.mean(axis=1) > 0.1) & (LAND.mean(axis=1) < 0.9)
    assert mixed.sum() > 40
    found = record.trial.values[0][..., mixed]
    assert_allclose(found[0, 1], 0.1 * COSINE[mixed, 0], atol=1e-3)
    assert_allclose(found[0, 0], 0.01, atol=1e-3)
    assert_allclose(found[1, 1], -0.02, atol=1e-3)
    assert np.abs(error_of(record)[:, mixed]).std(axis=0).max() < 1e-3
    assert "MSU <b>trial</b> term" in record.source_name
    assert record.trial.attrs["plugin"] == "trial 2.5"

    mwcdr("report", tmp_path / "out", "-o", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "<b>trial</b> term" in html.unescape(page) and "<b>trial" not in page
    assert "curvature" in page and "After the step trial" in page


def test_a_global_coefficient_of_a_family(merge_with, tmp_path):
    record, _ = merge_with(drifting_trio(lambda hours: 0.05 * hours), trial_shape="hours",
                           trial_group="family")
    assert_allclose(record.trial, [0.05], atol=1e-5)
    mwcdr("report", tmp_path / "out", "-o", tmp_path / "page.html")
    assert "<td>MSU</td><td>0.0500" in (tmp_path / "page.html").read_text()


def test_a_basis_of_maps_with_a_coefficient_by_latitude(merge_with):
    satellites = trio()
    factors = [0.01 + 0.02 * COSINE, 0.03 + 0 * COSINE, -0.02 * COSINE]
    vary_targets(satellites, factors)
    for satellite in satellites:
        satellite.temperature[:, np.abs(LATITUDE) > 85] = np.nan
    record, _ = merge_with(satellites, trial_shape="target", trial_fit="bands")
    assert_allclose(record.trial[:, 0, 10:-10], np.array(factors)[:, 10:-10, 0], atol=1e-4)
    assert np.nanmax(np.abs(error_of(record))) < 2e-3


def test_the_prior_shrinks_as_ridge_regression_does(merge_with):
    satellites = drifting_trio(lambda hours: 0.05 * hours)
    add_noise(satellites, 3)
    keys = {"trial_shape": "hours", "trial_group": "family"}
    free, _ = merge_with(satellites, **keys)
    held, _ = merge_with([], trial_prior=0.004, **keys)
    assert free.trial[0] == pytest.approx(0.05, abs=0.015)
    assert 0.2 * free.trial[0] < held.trial[0] < 0.8 * free.trial[0]
    assert held.trial_error[0] > 2 * free.trial_error[0]  # what it shrinks counts as its error


def test_a_term_after_the_offsets_draws_a_warning(merge_with):
    satellites = drifting_trio(lambda hours: 0.05 * hours)
    keys = {"trial_shape": "hours", "trial_group": "family"}
    warning = "trial is fitted after the offsets"
    assert warning in merge_with(satellites, steps=["offsets", "trial"], **keys)[1]
    assert warning not in merge_with([], steps=["offsets", "trial", "offsets"], **keys)[1]


@pytest.mark.parametrize("keys, cause", [
    ({"trial_fault": "not-finite"}, "term trial: its basis is not finite for NOAA-10 in 1990-03"),
    ({"trial_fault": "mute"}, "the term trial: it returned status 1 and gave no cause"),
    ({"trial_fault": "complains"}, "the term trial: no table"),
    ({"trial_fault": "wild-plant"}, "the term trial: the errors that it plants are not finite"),
    ({"trial_variable": "drift"}, "the term trial cannot have the variable drift"),
    ({"trial_variable": "offset"}, "cannot have the variable offset"),
    ({"trial_variable": "satellite"}, "the term trial cannot have the variable satellite"),
    ({"trial_variable": "a/b"}, "the term trial: its variable must be letters"),
    ({"trial_fit": "pattern"}, "the term trial: a fit by pattern needs"),
    ({"trial_flags": RELATIVE}, "the term trial: a relative term must be by satellite"),
    ({"trial_prior": -1}, "the term trial: its prior must be above 0"),
    ({"trial_prior": "wide"}, 'mine.toml, line 9: trial_prior must be a number, not "wide"'),
    ({"trial_fit": "band"}, 'mine.toml, line 9: "band" is not one of mean, bands, pattern'),
    ({"trial_priors": 1}, 'unknown key "trial_priors" (did you mean "trial_prior"?)'),
])
def test_a_faulty_term_or_key_is_named(merge_with, keys, cause):
    _, messages = merge_with(drifting_trio(lambda hours: 0.05 * hours), trial_shape="hours",
                             trial_group="family", status=1, **keys)
    assert cause in messages


def test_a_term_whose_plugin_is_absent_or_broken_is_explained(tmp_path):
    (tmp_path / "trial.so").write_text("cut short")
    _, messages = merge(tmp_path, trio()[:1], "--fit", "trial", "--plugin-path", tmp_path, status=2)
    assert ('"trial" is not one of diurnal, diurnal-3h, diurnal-4h, diurnal-6h, offsets, scene, '
            'target') in messages
    assert f"not loaded: {tmp_path / 'trial.so'}" in messages


def test_a_term_is_described_but_is_no_step(plugin, tmp_path):
    assert "trial_prior" in mwcdr("plugins", "trial", "--plugin-path", plugin).stdout
    listing = json.loads(mwcdr("plugins", "--json", "--plugin-path", plugin).stdout)
    assert "trial" in [component["name"] for component in listing["components"]]
    assert "trial" not in [step["name"] for step in listing["steps"]]
    both = mwcdr("plugins", "diurnal").stdout
    assert "A filter of the plugin adjust" in both and "diurnal_prior" in both
    done = mwcdr("run", trio()[0].write(tmp_path), "-s", "trial", "--plugin-path", plugin,
                 "-o", tmp_path / "out", status=2)
    assert "trial is not a step" in done.stderr
