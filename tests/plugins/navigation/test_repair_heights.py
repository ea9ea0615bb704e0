"""Early heights, mended by the orbit that a swath's own times and places imply."""
import numpy as np
import pytest
import xarray as xr
from flown_swaths import EPOCH, element_lines, flown_swath
from harness import mwcdr, sample
from simulated import area_mean, rms, simulate
from swath_runs import ORBITS, run_swath


def as_filed(swath, error=0):
    """With the places and heights rounded as in MSU level 1b."""
    return swath.assign(latitude=(swath.latitude * 128).round() / 128,
                        longitude=(swath.longitude * 128).round() / 128,
                        height=(swath.height + error).round())


def repaired(folder, swath, step="repair-heights"):
    swath.to_netcdf(folder / "given.nc")
    return run_swath(folder, folder / "given.nc", step)


@pytest.mark.parametrize("start, scans, every", [(0, 240, 1), (3e6, 215, 1), (5e6, 170, 10),
                                                 (7e6, 1500, 4)])
def test_wrong_heights_are_mended_and_good_ones_kept(tmp_path, start, scans, every):
    true = flown_swath(EPOCH + start, scans, every)
    angle = 2 * np.pi * (true.scan_time - EPOCH) / 6120
    good = repaired(tmp_path, as_filed(true))
    np.testing.assert_array_equal(good.height, true.height.round())
    assert good.heights_replaced == 0 and "repaired" not in good.stderr
    for error in 30, -3, 12 * np.cos(angle + 1), 8 * np.sin(2 * angle):
        mended = repaired(tmp_path, as_filed(true, error))
        assert abs(mended.height - true.height).max() < 0.5
        assert mended.heights_replaced == scans and "only element sets" in mended.note_heights


def test_wrong_places_and_times_do_not_mislead_it(tmp_path):
    true = flown_swath(EPOCH, 260)
    given = as_filed(true, 20)
    given.latitude[10:14] *= -1
    given.latitude[100:110] = np.nan
    given.scan_time[200:220] += 8
    given.scan_time[50] += 3e7
    mended = repaired(tmp_path, given)
    assert abs(mended.height - true.height).drop_isel(scan=50).max() < 0.7


@pytest.mark.parametrize("scans, jump", [(150, 0), (240, 1), (240, 3), (240, 20), (240, 600)])
def test_a_short_or_broken_track_does_no_harm(tmp_path, scans, jump):
    """A clock that jumps in mid-orbit would pass for another period and eccentricity."""
    given = as_filed(flown_swath(EPOCH, scans))
    given.scan_time[scans // 2:] += jump
    after = repaired(tmp_path, given)
    assert abs(after.height - given.height).max() == 0
    assert "too short or too broken" in after.note_heights


@pytest.mark.parametrize("name", ORBITS)
def test_the_track_of_a_real_orbit_gives_the_heights_that_it_reports(tmp_path, name):
    real = run_swath(tmp_path, sample(name))
    assert "heights_replaced" not in repaired(tmp_path, real).attrs
    assert repaired(tmp_path, real, "repair-heights:any-date").heights_replaced == 0
    mended = repaired(tmp_path, real.assign(height=real.height + 25), "repair-heights:any-date")
    assert rms(mended.height - real.height) < 0.4


@pytest.mark.parametrize("footprints", [2000, 37000])
def test_simulated_heights_are_kept(tmp_path, footprints):
    flight = {"satellites": "NOAA-7", "from": "1983-07", "to": "1983-07", "footprints": footprints}
    np.testing.assert_array_equal(simulate(tmp_path / "a.nc", **flight).height,
                                  simulate(tmp_path / "b.nc", "repair-heights", **flight).height)


def test_grid_repairs_unasked_and_says_what_it_did(tmp_path):
    true = flown_swath(EPOCH, 480)
    as_filed(true).to_netcdf(tmp_path / "good.nc")
    as_filed(true, 30).to_netcdf(tmp_path / "bad.nc")
    (tmp_path / "noaa9.tle").write_text("\n".join(element_lines()))

    def gridded(name, *flags):
        mwcdr("grid", tmp_path / name, "--keep-thin", "--layer", "TLT", *flags,
              "-o", tmp_path / "out")
        grid = xr.load_dataset(tmp_path / "out/NOAA-9_TLT_198612.nc")
        return area_mean(grid.brightness_temperature), grid.note_heights
    good, _ = gridded("good.nc")
    kelvin, note = gridded("bad.nc")
    assert kelvin == pytest.approx(good, abs=0.005) and "repaired" in note
    kelvin, note = gridded("bad.nc", "--no-height-repair")
    assert kelvin < good - 0.25 and "turned off" in note
    kelvin, note = gridded("bad.nc", "--elements", tmp_path / "noaa9.tle")
    assert kelvin == pytest.approx(good, abs=0.005) and "given elements" in note
