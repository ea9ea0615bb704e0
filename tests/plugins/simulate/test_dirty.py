"""The dirty simulation: each fault is where the list says, and the truth is the month's mean."""
import numpy as np
import pytest
import xarray as xr
from harness import mwcdr
from simulated import GRID_STEPS, area_mean, planted_faults, rms, simulate
from swath_runs import run_swath

DAY = 86400
THIN = {"footprints": 2000}
WHOLE = {"from": "1978-12", "to": "2025-12"}


def truth_of(folder, **options):
    words = ",".join(f"{key}={value}" for key, value in options.items())
    mwcdr("run", "-s", "simulate:make=truth," + words, "-o", folder)
    return folder


@pytest.fixture(scope="module")
def truth(tmp_path_factory):
    return truth_of(tmp_path_factory.mktemp("truth"), faults="all", **WHOLE, **THIN)


@pytest.fixture(scope="module")
def faults(truth):
    return planted_faults(truth)


def month_of(time):
    return str(np.datetime64(int(time), "s"))[:7]


def flight(fault, time=None):
    """Return the options that fly a fault's satellite through one month of it."""
    month = month_of(fault.start if time is None else time)
    return {"satellites": fault.platform, "from": month, "to": month, "days": 31, **THIN}


def with_and_without(folder, kind, **options):
    return (simulate(folder / f"{kinds}.nc", faults=kinds, **options) for kinds in (kind, "none"))


def first(faults, kind, form, test=lambda fault: True):
    return next(f for f in faults if (f.kind, f.form) == (kind, form) and test(f))


def during(fault, swath):
    return (swath.scan_time.values >= fault.start) & (swath.scan_time.values < fault.end)


def size_at(fault, time):
    return np.interp(time, [fault.start, fault.end], [fault.size, fault.end_size])


def check_temperatures(dirty, clean, listed, slack=1e-4):
    """Every listed fault has its size, and nothing else has changed. Returns the forms seen."""
    seen = set()
    for channel in dirty.channel.values:
        found = dirty.brightness_temperature.sel(channel=channel).values.astype(float)
        left = found - clean.brightness_temperature.sel(channel=channel).values
        own = [f for f in listed if f.platform == dirty.platform and f.channel in (0, channel)
               and during(f, dirty).any()]
        untouched = np.ones(len(left), bool)
        for fault in sorted(own, key=lambda fault: fault.form != "offset"):
            scans = during(fault, dirty)
            size = size_at(fault, dirty.scan_time.values[scans])[:, None]
            seen.add(fault.form)
            if fault.form == "offset":
                left[scans] -= size
                continue
            untouched &= ~scans
            if fault.form == "dead":
                assert np.isnan(found[scans]).all()
            else:
                draws = (left[scans] if fault.form == "noise" else found[scans] - 235) / size
                assert rms(draws) == pytest.approx(1, abs=3 / np.sqrt(draws.size)), fault
                assert abs(draws.mean()) < 4 / np.sqrt(draws.size), fault
        assert abs(left[untouched]).max(initial=0) < slack
    return seen


@pytest.mark.parametrize("kind, form, test", [
    ("orbits", "offset", lambda fault: fault.platform == "NOAA-6"),
    ("orbits", "scrambled", lambda fault: fault.scans > 10),
    ("months", "offset", lambda fault: True),
    ("drifts", "offset", lambda fault: fault.platform == "NOAA-14"),
    ("channels", "noise", lambda fault: fault.platform == "NOAA-11" and fault.size == 1.5),
    ("channels", "noise", lambda fault: fault.platform == "MetOp-A"),
    ("channels", "noise", lambda fault: fault.platform in ("NOAA-15", "MetOp-B")),
    ("channels", "dead", lambda fault: True)])
def test_temperatures_are_spoilt_as_listed_and_nowhere_else(tmp_path, faults, kind, form, test):
    fault = first(faults, kind, form, test)
    options = flight(fault, (fault.start + fault.end) / 2)
    dirty, clean = with_and_without(tmp_path, kind, **options)
    assert form in check_temperatures(dirty, clean, [f for f in faults if f.kind == kind])
    if kind in ("orbits", "months"):
        assert during(fault, dirty).sum() == fault.scans


def test_the_faults_have_the_numbers_and_sizes_of_a_real_archive(faults):
    orbits = {(f.platform, f.start, f.end) for f in faults if f.kind == "orbits"}
    assert 100 < len(orbits) < 200
    assert all(end - start <= DAY / 14 + 1 for _, start, end in orbits)
    assert sum(month_of(start) < "1987-03" for _, start, _ in orbits) > 0.6 * len(orbits)
    assert all(0.2 <= abs(f.size) <= 1 for f in faults if f.kind == "months")
    heights = [f for f in faults if f.kind == "heights"]
    assert 20 < max(abs(f.size) for f in heights) <= 30
    assert max(month_of(f.end - 1) for f in heights) < "1994-09"
    noisy = {(f.platform, f.channel) for f in faults if f.form == "noise"}
    assert noisy > {("MetOp-A", 7), ("NOAA-18", 9), ("NOAA-18", 5), ("NOAA-19", 7), ("Aqua", 7),
                    ("Aqua", 5), ("NOAA-11", 3)}


def test_satellites_stop_on_their_real_days_and_have_gaps(tmp_path, faults):
    april = {"from": "1983-04", "to": "1983-04", "days": 31, **THIN}
    for platform, days in ("NOAA-6", range(1, 18)), ("NOAA-8", range(25, 31)):
        swath = simulate(tmp_path / f"{platform}.nc", satellites=platform, faults="gaps", **april)
        dates = swath.scan_time.values.astype("datetime64[s]").astype(object)
        assert {date.day for date in dates} == set(days)
    gap = first(faults, "gaps", "gap", lambda f: month_of(f.start) == month_of(f.end))
    dirty, clean = with_and_without(tmp_path, "gaps", **flight(gap))
    assert during(gap, clean).sum() == gap.scans > 0
    assert np.array_equal(dirty.scan_time, clean.scan_time[~during(gap, clean)])


@pytest.mark.parametrize("form", ["height", "height_cos", "height_sin"])
def test_reported_heights_are_wrong_and_radiances_follow_the_true_ones(tmp_path, faults, form):
    fault = first(faults, "heights", form, lambda fault: abs(fault.size) > 10)
    dirty, clean = with_and_without(tmp_path, "heights", **flight(fault))
    sine = np.sin(np.radians(clean.latitude.values[:, 5])) / np.sin(np.radians(98.8))
    cosine = np.sqrt(np.maximum(1 - sine ** 2, 0)) * np.where(clean.ascending == 1, 1, -1)
    shapes = {"height": 1, "height_cos": cosine, "height_sin": sine}
    expected = sum(f.size * shapes[f.form] * during(f, dirty) for f in faults
                   if (f.kind, f.platform) == ("heights", fault.platform))
    error = (dirty.height - clean.height).values
    assert abs(error - expected)[abs(sine) < 0.95].max() < 0.1
    edge = np.degrees(np.arcsin((1 + dirty.height / 6371) * np.sin(np.radians(47.35))))
    assert abs(dirty.zenith_angle[:, 0] - edge).max() < 0.06
    # Most footprints stay in their cell, and those read the same.
    change = (dirty.brightness_temperature - clean.brightness_temperature).sel(channel=2)
    assert np.median(abs(change[during(fault, dirty), 0])) < 0.003


def test_roll_wanders_as_listed(tmp_path, faults):
    """A steady roll of known size is the yardstick for the difference between the scan's ends."""
    rolls = [f for f in faults if (f.kind, f.platform) == ("roll", "NOAA-7")]
    assert all(a.end_size == pytest.approx(b.size) for a, b in zip(rolls, rolls[1:]))
    assert np.ptp([f.size for f in rolls]) > 0.5
    fault = max(rolls, key=lambda fault: abs(fault.end_size - fault.size))
    options = {**flight(fault), "perfect": "true"}
    dirty, clean = with_and_without(tmp_path, "roll", **options)
    steady = simulate(tmp_path / "steady.nc", faults="none", roll=0.3, **options)

    def tilt(swath):
        change = (swath.brightness_temperature - clean.brightness_temperature).sel(channel=2)
        return (change[:, -1] - change[:, 0]).values
    low = abs(clean.latitude.values[:, 5]) < 40
    found = 0.3 * tilt(dirty)[low] / tilt(steady)[low]
    assert rms(found - size_at(fault, clean.scan_time.values[low])) < 0.005


def test_faults_survive_level_1b(tmp_path, faults):
    fault = first(faults, "orbits", "offset", lambda f: f.platform == "NOAA-6" and f.channel == 4)
    words = [f"--{key}={value}" for key, value in flight(fault).items()]
    mwcdr("simulate", *words, "--dirty", "--make", "orbits", "-o", tmp_path)
    start = np.datetime64(int(fault.start), "s").astype(object)
    name = sorted(tmp_path.glob(f"orbits/*.D{start:%y%j}.*"))[start.hour // 12]
    decoded = run_swath(tmp_path, name)
    direct = simulate(tmp_path / "direct.nc", dirty="true", **flight(fault))
    direct = direct.isel(scan=np.isin(direct.scan_time.round(2), decoded.scan_time.round(2)))
    assert during(fault, decoded).sum() == fault.scans
    for variable, tolerance in ("brightness_temperature", 0.05), ("height", 0.5):
        assert abs(decoded[variable].values - direct[variable].values).max() <= tolerance


def test_the_list_follows_the_seed_and_holds_only_what_was_flown(tmp_path, faults):
    fault = first(faults, "orbits", "offset", lambda fault: fault.platform == "NOAA-6")
    options = {**flight(fault), "faults": "orbits"}
    month = [f for f in faults if (f.kind, f.platform, month_of(f.start))
             == ("orbits", "NOAA-6", options["from"])]
    assert planted_faults(truth_of(tmp_path / "same", **options)) == month
    assert planted_faults(truth_of(tmp_path / "other", seed=2, **options)) != month
    few = {**options, "from": "1980-01", "to": "1980-12", "days": 15, "loss": 0.3}
    listed = planted_faults(truth_of(tmp_path / "few", **few))
    year = [f for f in faults if (f.kind, f.platform, month_of(f.start)[:4])
            == ("orbits", "NOAA-6", "1980")]
    times = simulate(tmp_path / "few.nc", **few)
    assert 0 < len(listed) < len(year)
    assert ([(f.channel, f.size, f.scans) for f in listed]
            == [(f.channel, f.size, during(f, times).sum()) for f in year
                if during(f, times).any()])


def test_a_dirty_run_does_not_depend_on_the_workers_or_the_period(tmp_path):
    options = {"satellites": "NOAA-6", "dirty": "true", "vary": "true", "days": 4, "to": "1980-02"}
    one = simulate(tmp_path / "one.nc", jobs=1, **options, **THIN, **{"from": "1980-02"})
    two = simulate(tmp_path / "two.nc", jobs=2, **options, **THIN, **{"from": "1980-01"})
    two = two.isel(scan=two.scan_time >= one.scan_time[0])
    for name in "scan_time", "brightness_temperature", "height", "latitude":
        assert np.array_equal(one[name], two[name]), name


def daily_means(swath, channel, south, north):
    """Return each day's area mean of the middle view, from its means in bands of 5 degrees."""
    day = (swath.scan_time.values // DAY - swath.scan_time.values[0] // DAY).astype(int)
    kelvin = swath.brightness_temperature.sel(channel=channel).values[:, 5]
    latitude = swath.latitude.values[:, 5]
    bands = np.arange(south, north, 5)
    means = [np.bincount(day[inside], kelvin[inside]) / np.bincount(day[inside])
             for inside in ((latitude >= band) & (latitude < band + 5) for band in bands)]
    return np.average(means, axis=0, weights=np.cos(np.radians(bands + 2.5)))


def test_the_season_and_the_weather_move_zonal_means(tmp_path):
    options = {"from": "2003-04", "to": "2003-05", "days": 31, "footprints": 18000}
    moving = simulate(tmp_path / "moving.nc", faults="none", **options)
    still = simulate(tmp_path / "still.nc", **options)
    april = daily_means(moving, 2, 40, 60)[:30] - daily_means(still, 2, 40, 60)[:30]
    assert 2 < 30 * np.polyfit(np.arange(30), april, 1)[0] < 6
    polar = daily_means(moving, 4, -80, -70) - daily_means(still, 4, -80, -70)
    assert 0.5 < np.diff(polar[:30]).std() < 3
    globe = daily_means(moving, 2, -80, 80) - daily_means(still, 2, -80, 80)
    assert 0.05 < globe.std() < 0.25 and np.corrcoef(globe[1:], globe[:-1])[0, 1] > 0.5


def test_a_flawless_month_with_a_sudden_warming_matches_its_truth(tmp_path, truth):
    """What the tables leave is the same in a still world, and is taken out by that."""
    warmings = xr.load_dataset(truth / "truth/warmings.nc", decode_times=False)
    assert 18 < warmings.sizes["warming"] < 40
    start = next(float(time) for time, pole in zip(warmings.start, warmings.pole)
                 if pole == 1 and "1995" < month_of(time) < "2006")
    month = month_of(start + 10 * DAY)
    # One satellite alone samples the month's weather to only about 0.005 K in TLT.
    fleet = "NOAA-12", "NOAA-14"
    options = {"from": month, "to": month, "days": 31, "noise": 0, "perfect": "true",
               "satellites": " ".join(fleet)}
    for name, world in ("moving", {"faults": "none"}), ("still", {}):
        simulate(tmp_path / name, make="truth", **options, **world)
        simulate(tmp_path / name, "angle", "diurnal", *GRID_STEPS, **options, **world)
    for layer in "TLT", "TMT", "TTS", "TLS":
        grids = [f"{platform}_{layer}_{month.replace('-', '')}.nc" for platform in fleet]
        true, *each = (
            np.subtract(*(xr.load_dataset(tmp_path / name / file).brightness_temperature.squeeze()
                          for name in ("moving", "still")))
            for file in (f"truth/{layer}.nc", *grids))
        seen = xr.concat(each, "branch").mean("branch")
        # Past 50 degrees TLT comes from one half of the scan, and so takes in the gradient.
        reach = 50 if layer == "TLT" else 80
        zonal = (seen - true).mean("longitude").sel(latitude=slice(-reach, reach))
        assert abs(area_mean(seen - true)) < 0.005
        assert rms(zonal) < 0.1 * rms(true.mean("longitude"))
    assert true.sel(latitude=slice(70, 80)).mean() > 3


def test_vary_draws_the_flaws_and_the_daily_cycle(tmp_path):
    options = {"from": "2003-07", "to": "2003-07", "vary": "true"}
    fleet = "NOAA-14 NOAA-15 NOAA-16 NOAA-17 Aqua"
    folders = [truth_of(tmp_path / str(seed), seed=seed, satellites=fleet, **options)
               for seed in (1, 2, 3)]
    planted = [xr.load_dataset(folder / "truth/planted.nc") for folder in folders]
    factors = np.concatenate([table.target_factor for table in planted])
    assert len(set(factors)) == 15
    assert abs(factors.mean() - 0.016) < 0.015 and 0.01 < factors.std() < 0.035

    own = planted[0].isel(mission=list(planted[0].platform).index("NOAA-14"))
    flawed = simulate(tmp_path / "flawed.nc", vary="true", roll=0)
    perfect = simulate(tmp_path / "perfect.nc", vary="true", perfect="true")
    error = (float(own.offset) * (1 + flawed.latitude / 270) + own.view_error.values[:11]
             + float(own.target_factor) * (flawed.target_temperature - 285))
    assert abs(flawed.brightness_temperature - perfect.brightness_temperature - error).max() < 1e-3
    usual = simulate(tmp_path / "usual.nc", perfect="true")
    change = (perfect.brightness_temperature - usual.brightness_temperature).sel(channel=2)
    assert 0.02 < rms(change) < 0.5


def test_thinned_scans_reach_the_cells_under_an_orbit_that_repeats(tmp_path):
    swath = simulate(tmp_path / "aqua.nc", satellites="Aqua", vary="true", days=31,
                     footprints=14000)
    for node in 0, 1:
        part = swath.isel(scan=swath.ascending == node, fov=slice(3, 27))
        counts = np.histogram2d(part.latitude.values.ravel(), part.longitude.values.ravel(),
                                (40, 144), ((-50, 50), (-180, 180)))[0]
        assert (counts == 0).mean() < 0.01


def test_an_unknown_kind_of_fault_is_refused(tmp_path):
    said = mwcdr("simulate", "--from", "2003-07", "--to", "2003-07", "--faults", "orbits,hieghts",
                 "-o", tmp_path, status=2).stderr
    assert 'did you mean "heights"' in said
