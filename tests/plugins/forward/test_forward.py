"""Layers and weighting functions from model files, against RSS's own."""
import csv

import numpy as np
import pytest
import xarray as xr
from harness import mwcdr, sample
from model_files import reanalysis
from simulated import area_mean, rms

LAYERS = ["TLT", "TMT", "TTS", "TLS"]


def read_layers(folder):
    return xr.concat([xr.load_dataset(folder / f"{name}.nc").brightness_temperature
                      for name in LAYERS], "layer")


def forward(folder, *datasets, options=(), status=0):
    """Write each dataset to a file; return the layers, or the messages if it is to fail."""
    (folder / "in").mkdir(parents=True)
    for number, dataset in enumerate(datasets):
        dataset.to_netcdf(folder / "in" / f"{number}.nc")
    done = mwcdr("forward", folder / "in", *options, "-o", folder / "out", status=status)
    if status == 0:
        return read_layers(folder / "out")
    assert not list(folder.glob("out/*"))
    return done.stderr


def with_units(values, units):
    return values.assign_attrs(units=units)


def test_era5_gives_the_maps_of_rss(tmp_path):
    said = mwcdr("forward", sample("rtm/data/era5_2024_01"), "-o", tmp_path).stderr
    assert "no humidity" in said and "70 %" in xr.load_dataset(tmp_path / "TLT.nc").note_forward
    ours = dict(zip(LAYERS, read_layers(tmp_path)[:, 0]))
    for name in "TMT", "TLS":
        theirs = xr.load_dataset(sample(
            f"rtm/data/expected/rss_layers_2024_01/ERA5_{name}_Tbs_2024_01.test.nc")).tbs
        assert rms(ours[name].sel(latitude=theirs.lat, longitude=theirs.lon) - theirs) < 0.5
    # Only the global means of RSS's other two maps are at hand.
    assert area_mean(ours["TLT"]) == pytest.approx(268.258, abs=0.3)
    assert area_mean(ours["TTS"]) == pytest.approx(226.115, abs=0.3)


def test_the_surface_weights_are_those_of_rss(tmp_path):
    rows = csv.DictReader(mwcdr("weights", "-o", tmp_path).stdout.splitlines())
    weights = [float(row["surface_weight"]) for row in rows]
    assert weights == pytest.approx([0.1928, 0.1058, 0.0676, 0.0383, 0.001, 0.001, 0, 0], abs=0.005)
    file = xr.load_dataset(tmp_path / "weights.nc")
    total = (file.weight * file.thickness).sum("pressure") + file.surface_weight + file.space_weight
    assert abs(total - 1).max() < 1e-6
    peaks = file.height.values[file.weight[:, 0].argmax("pressure").values]
    assert peaks == pytest.approx([1.5, 4, 10, 17], abs=1.5)


def test_any_mix_of_views_has_a_weighting_function(tmp_path):
    layer = mwcdr("weights", "--layer", "tlt", "-o", tmp_path).stdout
    mix = mwcdr("weights", "--channel", 2, "--views", "8-9,10,11",
                "--view-weights", "2,2,-1.5,-1.5", "-o", tmp_path).stdout
    assert mix.replace("channel 2", "TLT") == layer
    assert "1 to 11" in mwcdr("weights", "--channel", 2, "--views", "12", "-o", tmp_path,
                              status=2).stderr


def test_the_layout_of_the_files_does_not_matter(tmp_path):
    era5 = reanalysis()
    expected = forward(tmp_path / "era5", era5)
    assert expected.shape == (4, 2, 7, 12) and (expected[0, 1] > expected[0, 0]).all()

    cmip = era5.assign(t=era5.t.where(era5.level * 100 < era5.sp),
                       lsm=with_units(100 * era5.lsm, "%"),
                       skt=with_units(era5.skt - 273.15, "degC"))
    cmip = cmip.rename(t="ta", q="hus", sp="ps", skt="ts", lsm="sftlf", level="plev",
                       latitude="lat", longitude="lon").sortby(["lat", "plev"])
    cmip = cmip.assign_coords(plev=with_units(cmip.plev * 100, "Pa"), time=(
        "time", [15., 45], {"units": "days since 2020-01-01", "calendar": "360_day"}))
    cmip.ta.encoding["_FillValue"] = 1e20
    turned = cmip[["sftlf"]].assign_coords(lon=(cmip.lon + 180) % 360 - 180).sortby("lon")
    pieces = [cmip[["ta"]].isel(time=[1]), cmip[["ta"]].isel(time=[0]), cmip[["hus"]],
              cmip[["ps", "ts"]].transpose("lon", "time", "lat"), turned]
    result = forward(tmp_path / "cmip", *pieces)
    assert abs(result.values[:, :, ::-1] - expected.values).max() < 1e-3
    assert list(result.time.dt.month) == [1, 2]

    era5.t.encoding = {"dtype": "int16", "scale_factor": 0.002, "add_offset": 250,
                       "_FillValue": -32767}
    by_level = [era5[["t", "q"]].isel(level=part) for part in (slice(5), slice(5, None))]
    result = forward(tmp_path / "packed", *by_level, era5[["sp", "skt", "lsm"]])
    assert abs(result - expected).max() < 2e-3


def test_the_times_of_a_month_are_averaged(tmp_path):
    days = reanalysis(["2020-01-01", "2020-01-02"])
    days.t[1] += 2
    apart = [forward(tmp_path / str(day), days.isel(time=[day])) for day in (0, 1)]
    assert abs(forward(tmp_path / "both", days) - (apart[0] + apart[1]) / 2).max() < 1e-4


def test_amsu_a_and_nadir_differ_from_msu_as_they_should(tmp_path):
    msu = forward(tmp_path / "msu", reanalysis())
    amsu = forward(tmp_path / "amsu", reanalysis(), options=["--instrument", "amsu-a"])
    nadir = forward(tmp_path / "nadir", reanalysis(), options=["--to-nadir"])
    assert 0.01 < abs(amsu - msu).mean() and abs(amsu - msu).max() < 3
    assert (nadir[0] == msu[0]).all() and 1 < (nadir - msu)[1].mean() < 4


@pytest.mark.parametrize("spoil, cause", [
    (lambda d: [d.drop_vars("t")], "no input has the temperature on pressure or model levels (t"),
    (lambda d: [d.drop_vars("sp")], "surface pressure (sp, ps"),
    (lambda d: [d.drop_vars("skt")], "skin temperature (skt, ts"),
    (lambda d: [d.assign(q=with_units(d.q, "ppmv"))], '0.nc: q has the unit "ppmv"'),
    (lambda d: [d.assign(q=with_units(d.q * 1000, "kg/kg"))], "0.nc: q has values"),
    (lambda d: [d.assign(sp=with_units(d.sp, "hPa"))], "0.nc: sp has values"),
    (lambda d: [d.assign_coords(level=with_units(d.level, "m"))], "t on heights"),
    (lambda d: [d.drop_vars("sp"), d[["sp"]].isel(time=[0])], "for 2020-02"),
    (lambda d: [d.drop_vars("sp"), d[["sp"]].isel(latitude=[0, 1])], "1.nc: sp is not on the grid"),
    (lambda d: [d, d[["t"]]], "given twice"),
    (lambda d: [d.assign(t=d.t.expand_dims(number=2))], "further dimension number")])
def test_a_fault_is_named_and_nothing_is_written(tmp_path, spoil, cause):
    assert cause in forward(tmp_path, *spoil(reanalysis()), status=1)


@pytest.mark.parametrize("name, shape", [
    ("era5_tl31_19590102T00.nc", (4, 1, 32, 64)),
    ("ta_Amon_MIROC6_ssp119_r1i1p1f1_gn_201501-202412.nc", (4, 120, 3, 6))])
def test_real_files_with_no_surface(tmp_path, name, shape):
    path = sample("rtm/data/profiles/" + name)
    assert "--assume-surface" in mwcdr("forward", path, "-o", tmp_path, status=1).stderr
    said = mwcdr("forward", path, "--assume-surface", "-o", tmp_path).stderr
    assert "no surface pressure" in said
    layers = read_layers(tmp_path)
    assert layers.shape == shape and 175 < layers.min(skipna=False) and layers.max() < 295
    assert (np.diff(layers.time.dt.year * 12 + layers.time.dt.month) == 1).all()


def test_columns_in_a_dataset_give_the_same_layers(tmp_path):
    model = reanalysis(["2020-01-01"])
    expected = forward(tmp_path, model)[:, 0, 2]
    row = model.isel(time=0, latitude=2, level=slice(None, None, -1))
    columns = xr.Dataset({
        "pressure": ("level", row.level.values),
        "temperature": (("column", "level"), row.t.values.T),
        "specific_humidity": (("column", "level"), row.q.values.T),
        "surface_pressure": ("column", row.sp.values / 100),
        "skin_temperature": ("column", row.skt.values),
        "land_fraction": ("column", row.lsm.values)},
        attrs={"mwcdr_content": "columns", "mwcdr_format_version": 1})

    def run(dataset, status=0):
        dataset.to_netcdf(tmp_path / "columns.nc")
        return mwcdr("run", tmp_path / "columns.nc", "-s", "forward-column",
                     "-o", tmp_path / "seen.nc", status=status)
    for pick in slice(None), 3:
        run(columns.isel(column=pick))
        seen = xr.load_dataset(tmp_path / "seen.nc")[LAYERS].to_array()
        assert abs(seen.values - expected.values[:, pick]).max() < 1e-3
    assert "units" in run(columns.assign(pressure=columns.pressure * 100), status=1).stderr
