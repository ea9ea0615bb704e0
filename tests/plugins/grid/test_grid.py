"""screen, layer and grid, against NumPy on planted swaths."""
import netCDF4
import numpy as np
import pytest
import xarray as xr
from harness import assert_same_files, files_in, mwcdr, sample
from planted_swaths import JUNE_2011, fly, scan_times, usual_field, write_swath

VIEWS = {"TMT": (5, np.r_[3:27]), "TTS": (7, np.r_[3:27]), "TLS": (9, np.r_[6:10, 20:24])}
TLT_WEIGHTS = np.array([-2.64, -1.14, 0.44, 1.41, 1.61, 1.17, 0.40, -0.25])
DAY = 86400


def grid(*inputs, output, layer="layer", status=0):
    return mwcdr("run", *inputs, "-s", "screen", "-s", layer, "-s", "grid:keep-thin", "-o", output,
                 status=status)


def open_grid(folder, layer, month="201106"):
    return xr.open_dataset(folder / f"NOAA-15_{layer}_{month}.nc").isel(time=0)


def cells_of(latitude, longitude):
    """From the positions as single precision holds them."""
    east = (longitude % 360).astype("f4").astype("f8")
    return ((latitude.astype("f4").astype("f8") + 90) // 2.5 * 144 + east // 2.5).astype(int)


def means(cells, values, weights=None):
    weights = np.ones(cells.shape) if weights is None else weights
    totals = [np.bincount(cells.ravel(), part.ravel(), 2 * 10368).reshape(2, 72, 144)
              for part in (values * weights, weights, weights > 0)]
    with np.errstate(invalid="ignore"):
        return totals[0] / totals[1], totals[2]


@pytest.fixture(scope="module")
def flown(tmp_path_factory):
    """Two orbits across the start of a pentad, on 5 June."""
    folder = tmp_path_factory.mktemp("flown")
    times = scan_times(4 * DAY - 5003, 1520)
    grid(write_swath(folder / "swath.nc", times), output=folder / "out")
    return folder / "out", times, fly(times)


@pytest.mark.parametrize("layer", VIEWS)
def test_each_footprint_goes_to_its_cell_and_branch(layer, flown):
    folder, times, (latitude, longitude, _, ascending) = flown
    channel, views = VIEWS[layer]
    cells = (cells_of(latitude, longitude) + 10368 * ~ascending[:, None])[:, views]
    kelvin = usual_field(channel, latitude, longitude, times)
    expected, count = means(cells, kelvin[:, views])
    made = open_grid(folder, layer)
    np.testing.assert_array_equal(made["count"], count)
    np.testing.assert_allclose(made.brightness_temperature, expected, atol=5e-5)
    target = np.broadcast_to((280 + channel + np.cos(times / 999))[:, None], cells.shape)
    np.testing.assert_allclose(made.target_temperature, means(cells, target)[0], atol=5e-5)
    assert float(made.equator_crossing_time) == pytest.approx(19.5, abs=0.002)

    by_view = (made.view_mean * made.view_count).sum(["surface", "latitude"]) / len(times)
    np.testing.assert_allclose(by_view, kelvin.mean(0), atol=1e-4)
    assert list(made.pentad_of_year.values) == [31, 32, 33, 34, 35, 36, 37]
    for slot, scans in enumerate([times < JUNE_2011 + 4 * DAY, times >= JUNE_2011 + 4 * DAY]):
        pentad = made.isel(pentad=slot)
        assert pentad.pentad_count.sum() == scans.sum() * len(views)
        mean = (pentad.pentad_mean * pentad.pentad_count).sum() / pentad.pentad_count.sum()
        assert float(mean) == pytest.approx(kelvin[scans][:, views].mean(), abs=1e-4)


def test_tlt_goes_once_to_each_cell_of_its_half_scan_with_the_polar_taper(flown):
    folder, times, (latitude, longitude, _, _) = flown
    kelvin = usual_field(5, latitude, longitude, times)
    cells = cells_of(latitude, longitude)
    rows = []
    for scan in range(len(times)):
        for side, views in enumerate([np.r_[0:8], np.r_[29:21:-1]]):
            # A retrograde orbit has its left side toward the south.
            equatorward = (latitude[scan, 15] > 0) == (side == 0)
            value = kelvin[scan, views] @ TLT_WEIGHTS
            for cell in set(cells[scan, views]):
                view = min(view for view in views if cells[scan, view] == cell)
                taper = np.clip((60 - abs(latitude[scan, view])) / 10, 0, 1)
                rows.append((cell + 10368 * side, value, taper if equatorward else 1))
    index, values, weights = np.array(rows).T
    expected, count = means(index.astype(int), values, weights)
    made = open_grid(folder, "TLT")
    np.testing.assert_array_equal(made["count"], count)
    np.testing.assert_allclose(made.brightness_temperature, expected, atol=3e-4)
    left_in_the_north = made.isel(branch=0).sel(latitude=slice(60, 90))
    assert left_in_the_north["count"].sum() == 0
    taper = made.branch_weight.isel(branch=0).mean("longitude")
    assert float(taper.sel(latitude=56.25)) == pytest.approx(0.375, abs=0.06)


@pytest.mark.parametrize("seed, half", [(1, 3), (2, 8), (3, 13)])
def test_scattered_views_with_holes_in_layers_of_any_shape(seed, half, tmp_path):
    """Views come back to cells that they have left, and any value or place may be missing."""
    random = np.random.default_rng(seed)
    times = scan_times(0, 301)
    shape = (len(times), 30)
    latitude, longitude = random.uniform(20, 27, shape), random.uniform(-4, 4, shape)
    latitude[random.random(shape) < 0.05] = np.nan
    kelvin = np.where(random.random(shape) < 0.03, np.nan, random.uniform(200, 300, shape))
    ascending = random.random(len(times)) < 0.5
    target = np.where(random.random(len(times)) < 0.2, np.nan, random.uniform(280, 290, len(times)))
    write_swath(tmp_path / "in.nc", times, lambda *_: kelvin, channels=[5],
                geometry=(latitude, longitude, np.zeros(shape), None))
    with netCDF4.Dataset(tmp_path / "in.nc", "a") as file:
        file.createVariable("ascending", "i1", "scan")[:] = ascending
        file["target_temperature"][0] = target
    weights = random.dirichlet(np.ones(half))
    (tmp_path / "layers.toml").write_text(f"""
        [GAPS]
        channel = 5
        reference = "nominal"
        views = [[1, 2], [4, 4], [12, 21], [27, 30]]
        [HALF]
        channel = 5
        reference = "nominal"
        half_scan_weights = {weights.tolist()}""")
    grid(tmp_path / "in.nc", output=tmp_path, layer=f"layer:definitions={tmp_path}/layers.toml")

    placed = np.isfinite(latitude)
    cells = cells_of(np.where(placed, latitude, 0), longitude)
    rows = {"GAPS": [], "HALF": []}
    for scan in range(len(times)):
        rows["GAPS"] += [(cells[scan, view] + 10368 * ~ascending[scan], kelvin[scan, view], scan)
                         for view in np.r_[0, 1, 3, 11:21, 26:30] if placed[scan, view]]
        for side, views in enumerate([np.arange(half), 29 - np.arange(half)]):
            rows["HALF"] += [(cell + 10368 * side, kelvin[scan, views] @ weights, scan)
                             for cell in set(cells[scan, views[placed[scan, views]]])]
    for layer, listed in rows.items():
        index, values, scans = np.array([row for row in listed if np.isfinite(row[1])]).T
        made = open_grid(tmp_path, layer)
        expected, count = means(index.astype(int), values)
        np.testing.assert_array_equal(made["count"], count)
        np.testing.assert_allclose(made.brightness_temperature, expected, atol=5e-5)
        targets = target[scans.astype(int)]
        expected = means(index.astype(int), np.nan_to_num(targets), np.isfinite(targets))[0]
        np.testing.assert_allclose(made.target_temperature, expected, atol=5e-5)
    counted = placed & np.isfinite(kelvin)
    np.testing.assert_array_equal(made.view_count.sum(["surface", "latitude"]), counted.sum(0))
    np.testing.assert_allclose((made.view_mean * made.view_count).sum(["surface", "latitude"]),
                               np.where(counted, kelvin, 0).sum(0), rtol=1e-6)


def test_one_bad_view_costs_its_half_scan_and_no_more(tmp_path):
    def field(channel, latitude, longitude, times):
        kelvin = usual_field(channel, latitude, longitude, times)
        kelvin[2, 5], kelvin[3, 0], kelvin[4, 15] = np.nan, 20, 400
        return kelvin

    mwcdr("run", write_swath(tmp_path / "in.nc", scan_times(0, 6), field), "-s", "screen",
          "-s", "layer", "-o", tmp_path / "out.nc")
    made = xr.open_dataset(tmp_path / "out.nc")
    assert np.argwhere(made.TLT.isnull().values).tolist() == [[2, 0], [3, 0]]
    assert made.TMT.count() == 6 * 24 - 2


@pytest.mark.parametrize("method, views", [("v4", 24), ("v3.2", 12)])
def test_a_method_sets_the_views(method, views, tmp_path):
    grid(write_swath(tmp_path / "in.nc", scan_times(0, 10)), output=tmp_path,
         layer=f"layer:layer=TMT,method={method}")
    made = open_grid(tmp_path, "TMT")
    assert made["count"].sum() == 10 * views and made.method == method


def test_overlaps_and_copies_across_a_month_end_count_once(tmp_path):
    times = scan_times(-4000, 1000)
    grid(write_swath(tmp_path / "whole.nc", times), output=tmp_path / "expected")
    pieces = [write_swath(tmp_path / f"{name}.nc", times[part]) for name, part in
              dict(z=np.s_[:530], b=np.s_[480:800], c=np.s_[480:800], a=np.s_[770:],
                   d=np.s_[100:200]).items()]
    for jobs, order in ((1, pieces), (3, pieces[::-1])):
        grid(*order, "-j", jobs, output=tmp_path / f"jobs{jobs}")
        assert_same_files(tmp_path / "expected", tmp_path / f"jobs{jobs}")
    for month in ("201105", "201106"):
        assert open_grid(tmp_path / "expected", "TLS", month)["count"].sum() == 500 * 8


def test_a_second_copy_supplies_the_scans_that_the_first_lacks(tmp_path):
    times = scan_times(0, 100)
    first = write_swath(tmp_path / "a.nc", times)
    with netCDF4.Dataset(first, "a") as file:
        file["brightness_temperature"][0, 40:60] = np.ma.masked
    grid(first, write_swath(tmp_path / "b.nc", times[30:] + 0.004), output=tmp_path / "out")
    for layer in ("TMT", "TTS"):
        assert open_grid(tmp_path / "out", layer)["count"].sum() == 100 * 24


def test_a_thin_month_is_left_out_and_named(tmp_path):
    swath = write_swath(tmp_path / "in.nc", scan_times(0, 1200))
    done = mwcdr("grid", swath, "-o", tmp_path / "out")
    assert "NOAA-15 2011-06 has 0.1 days' worth of scans, under 15; --keep-thin" in done.stderr
    assert files_in(tmp_path / "out") == ["quality.csv"]
    mwcdr("grid", swath, "--no-scan-checks", "--min-days", 0.1, "--layer", "tls",
          "-o", tmp_path / "out")
    assert files_in(tmp_path / "out") == ["NOAA-15_TLS_201106.nc", "quality.csv"]


def test_antenna_and_brightness_temperatures_do_not_mix(tmp_path):
    first = write_swath(tmp_path / "a.nc", scan_times(0, 10), target=False)
    second = write_swath(tmp_path / "b.nc", scan_times(900, 10), kind="brightness")
    done = grid(first, second, output=tmp_path / "out", status=3)
    assert f"skipped {second}: grid: its TLT is AMSU-A channel 5 brightness temp" in done.stderr
    made = open_grid(tmp_path / "out", "TMT")
    assert made["count"].sum() == 240 and made.target_temperature.isnull().all()


def test_slant_layers_are_not_made_of_views_referred_to_nadir(tmp_path):
    swath = write_swath(tmp_path / "in.nc", scan_times(0, 10))
    for reference in ("nadir", "nominal"):
        done = mwcdr("run", swath, "-s", f"angle:to={reference}", "-s", "layer",
                     "-o", tmp_path / f"{reference}.nc")
        assert ("no TLS from" in done.stderr) == (reference == "nadir")
    nadir, nominal = (xr.open_dataset(tmp_path / name) for name in ("nadir.nc", "nominal.nc"))
    assert nadir.layers == "TMT TTS"
    np.testing.assert_allclose(nadir.TMT, nominal.TMT, atol=1e-4)


@pytest.mark.parametrize("flags, tolerance", [(["--no-angle", "--no-diurnal"], 0), ([], 1e-3)])
def test_the_plain_functions_give_the_grids_of_the_fast_kernels(flags, tolerance, tmp_path):
    """TLT magnifies the rounding of each view ninefold."""
    swath = write_swath(tmp_path / "in.nc", scan_times(0, 760))
    for name, choice in ("fast", []), ("plain", ["--plain"]):
        mwcdr("grid", swath, "--keep-thin", "--no-scan-checks", *flags, *choice,
              "-o", tmp_path / name)
    for layer in "TLT", *VIEWS:
        fast, plain = (open_grid(tmp_path / name, layer) for name in ("fast", "plain"))
        xr.testing.assert_allclose(fast, plain, rtol=0, atol=tolerance)
        assert fast.equals(plain) == bool(flags)


def test_real_orbits_cross_the_equator_when_an_independent_table_says(tmp_path):
    grid(sample("l1b/data/orbits"), output=tmp_path, layer="layer:layer=TMT")
    rows = [line.split(",") for line in sample("records/data/orbits/orbit_monthly.csv").open()]
    table = {row[1]: float(row[2]) for row in rows if row[0] == "NOAA-15"}
    for month in ("2011-06", "2014-04"):
        made = open_grid(tmp_path, "TMT", month.replace("-", ""))
        assert float(made.equator_crossing_time) == pytest.approx(table[month], abs=0.03)
