"""Sound data, real and simulated, pass the checks; faults planted in real orbits do not."""
import gzip

import numpy as np
import pytest
from harness import mwcdr, sample
from swath_runs import ORBITS, run_swath
from weather_swaths import findings

OTHER_SAMPLES = [
    *(f"swath/data/bufr/{name}_55.bufr" for name in ("aaen", "amsa", "amse", "atov")),
    "swath/data/ioda/amsua_metop-b.20211211T210000Z.nc4",
    "swath/data/ioda/amsua_n19.20211211T210000Z.nc4",
    "swath/data/ioda/amsua_n19.hofx.2020-12-14T21Z.nc4",
    "archives/data/ncep_amsua_n15_021023.bufr", "archives/data/ncep_amsua_n15_021123.bufr"]


@pytest.mark.parametrize("name", [*ORBITS, *OTHER_SAMPLES])
def test_real_samples_lose_nothing(tmp_path, name):
    done = mwcdr("grid", sample(name), "--keep-thin", "-o", tmp_path / "on")
    unchecked = mwcdr("grid", sample(name), "--keep-thin", "--no-scan-checks",
                      "-o", tmp_path / "off")
    assert findings(tmp_path / "on") == findings(tmp_path / "off")
    assert done.stderr.count("warning") == unchecked.stderr.count("warning")
    assert name not in ORBITS or not findings(tmp_path / "on")


@pytest.mark.parametrize("name, found", [
    ("amsu-a-noaa-19.bufr", {("drop", "location"), ("drop", "thin")}),  # its one scan is flagged
    ("amsu_55.bufr", {("doubt", "noise")})])  # Aqua in 2012
def test_real_samples_with_real_faults(tmp_path, name, found):
    mwcdr("grid", sample(f"swath/data/bufr/{name}"), "--keep-thin", "--layer", "TMT",
          "-o", tmp_path)
    assert {(row["action"], row["check"]) for row in findings(tmp_path)} == found


@pytest.mark.parametrize("options", [
    "satellites=NOAA-14,from=2003-01,to=2003-12,days=1",
    "satellites=NOAA-15,from=2003-01,to=2003-07,days=1",
    "satellites=NOAA-14 NOAA-15,from=2003-01,to=2003-12,days=6,footprints=20000"])
def test_the_clean_simulation_loses_nothing(tmp_path, options):
    done = mwcdr("run", "-s", f"simulate:{options}", "-s", "screen", "-s", "quality", "-s", "layer",
                 "-s", "grid:min-days=0", "-o", tmp_path)
    assert len(list(tmp_path.glob("*.nc"))) >= 28
    assert not findings(tmp_path) and "warning" not in done.stderr


@pytest.mark.parametrize("steps", [(), ("recalibrate",)])
def test_faults_in_the_counts_of_a_real_orbit(tmp_path, steps):
    words = np.frombuffer(gzip.decompress(sample(ORBITS[0]).read_bytes()), ">u2").copy()
    records = words.reshape(-1, 1280)[1:]
    records[300:340, [1932 // 2 + 2, 1932 // 2 + 15]] += 130  # channel 5's space views, by 9 K
    records[600:660, 912 // 2 + 6 + 17 * np.arange(30)] += 50  # channel 9's scene, by 4 K
    swath = run_swath(tmp_path, words.tobytes(), *steps, "screen", "quality")
    lost = swath.brightness_temperature.isnull().all("fov")
    assert "the space view jumps by +8." in swath.stderr and "channel 9" in swath.stderr
    assert lost.sel(channel=5)[300:340].all() and lost.sel(channel=5).sum() <= 46
    assert np.flatnonzero(lost.sel(channel=9)).tolist() == list(range(600, 660))
