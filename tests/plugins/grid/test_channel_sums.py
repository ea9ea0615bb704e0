"""Layers that are weighted sums of channels, against NumPy's sums of single-channel results."""
import netCDF4
import numpy as np
import pytest
import xarray as xr
from harness import files_in, mwcdr
from model_files import reanalysis
from planted_swaths import scan_times, usual_field, write_swath
from simulated import area_mean
from summed_layers import CHANNELS, WEIGHTS, assert_is_the_sum, define_layers

SHAPES = {"nadir": 'reference = "nadir"\nviews = [[4, 27]]',
          "nominal": 'reference = "nominal"\nviews = [[7, 10], [21, 24]]',
          "half scans": 'reference = "nominal"\nhalf_scan_weights = [-1, 0.5, 1.5]'}
JULY = ("--from", "2003-07", "--to", "2003-07")


def grid(swath, definitions, output, *flags, status=0):
    return mwcdr("grid", swath, "--keep-thin", "--no-scan-checks", "--layer-definitions",
                 definitions, *flags, "-o", output, status=status)


def swath_with_holes(path, everywhere):
    """Each channel has holes of its own; or, with `everywhere`, those of all three."""
    times = scan_times(4 * 86400 - 3000, 760)
    random = np.random.default_rng(1)
    lost = random.random((3, len(times), 30)) < 0.02
    no_target = random.random((3, len(times))) < 0.1
    write_swath(path, times, lambda number, *where: usual_field(number, *where) + np.sin(
        number * where[0]))
    with netCDF4.Dataset(path, "a") as file:
        for name, holes in ("brightness_temperature", lost), ("target_temperature", no_target):
            file[name][:] = np.ma.masked_where(holes | (everywhere & holes.any(0)), file[name][:])
    return path


@pytest.mark.parametrize("shape", SHAPES)
def test_every_mean_of_a_grid_is_the_sum_and_a_hole_in_one_channel_is_one_in_it(shape, tmp_path):
    definitions = define_layers(tmp_path, "AMSU-A", SHAPES[shape])
    grid(swath_with_holes(tmp_path / "a.nc", False), definitions, tmp_path / "sum", "--layer", "LT")
    grid(swath_with_holes(tmp_path / "b.nc", True), definitions, tmp_path / "parts")

    def load(layer):
        folder = tmp_path / ("sum" if layer == "LT" else "parts")
        return xr.load_dataset(folder / f"NOAA-15_{layer}_201106.nc")
    for name in ("brightness_temperature", "target_temperature", "view_mean", "pentad_mean",
                 "pentad_target_temperature"):
        assert_is_the_sum(lambda layer: load(layer)[name], 1.5e-4)
    assert_is_the_sum(lambda layer: load(layer).diurnal_adjustment, 1e-5)
    summed, part = load("LT"), load("TP")
    for name in "count", "view_count", "pentad_count":
        xr.testing.assert_equal(summed[name], part[name])
    assert list(summed.channels) == [5, 7, 9] and list(summed.channel_weights) == list(WEIGHTS)
    assert "channel" not in summed.attrs and part.channel == 7


def test_a_chain_can_stop_after_layer_and_no_other_sum_joins_its_month(tmp_path):
    definitions = define_layers(tmp_path, "AMSU-A")
    for name, start in ("a", 0), ("b", 900):
        mwcdr("run", write_swath(tmp_path / "in.nc", scan_times(start, 50)), "-s",
              f"layer:layer=LT,definitions={definitions}", "-o", tmp_path / f"{name}.nc")
        definitions.write_text(definitions.read_text().replace("1.538, -0.548", "1.43, -0.44"))
    said = mwcdr("run", tmp_path / "a.nc", tmp_path / "b.nc", "-s", "grid:keep-thin",
                 "-o", tmp_path / "out", status=3).stderr
    assert "so far is AMSU-A 1.538 x channel 5 - 0.548 x channel 7 + 0.01 x channel 9" in said
    made = xr.load_dataset(tmp_path / "out/NOAA-15_LT_201106.nc")
    mean = (made.brightness_temperature * made["count"]).sum() / made["count"].sum()
    assert float(mean) == pytest.approx(float(xr.load_dataset(tmp_path / "a.nc").LT.mean()))


@pytest.mark.parametrize("keys, cause", [
    ("channels = [5, 7]\nchannel_weights = [1]", "line 3: there are 1 channel_weights for 2"),
    ("channels = [5, 5]\nchannel_weights = [2, -1]", "line 2: channel 5 is listed twice"),
    ("channels = [5, 7]\nchannel_weights = [1.538, 0.548]", "sum to 2.086, and must sum to 1"),
    ("channels = []\nchannel_weights = []", "sum to 0, and must sum to 1"),
    ("channels = [5, 7]\nchannel_weights = [1, 0]", "and not 0"),
    ("channels = [5, 16]\nchannel_weights = [2, -1]", "line 2: AMSU-A has no channel 16"),
    ("channels = [5, 7.5]\nchannel_weights = [2, -1]", "must be a whole number"),
    ("channels = [5, 7]", "channel_weights is missing"),
    ("channel = [5, 7]", "either one channel, or channels and channel_weights"),
    ("channel = 5\nchannel_weights = [1]", "either one channel")])
def test_a_bad_sum_is_named(keys, cause, tmp_path):
    (tmp_path / "mine.toml").write_text(f"[LT]\n{keys}\n{SHAPES['nadir']}")
    said = grid(write_swath(tmp_path / "in.nc", scan_times(0, 5)), tmp_path / "mine.toml",
                tmp_path / "out", status=1).stderr
    assert "mine.toml" in said and cause in said


@pytest.mark.parametrize("step", ["angle", "diurnal"])
def test_no_layer_is_made_of_a_channel_that_an_adjustment_passed_over(step, tmp_path):
    (tmp_path / "mine.toml").write_text(
        f"[X]\nchannels = [4, 5]\nchannel_weights = [0.5, 0.5]\n{SHAPES['nominal']}")
    said = mwcdr("run", write_swath(tmp_path / "in.nc", scan_times(0, 5), channels=(4, 5)),
                 "-s", step, "-s", f"layer:layer=X,definitions={tmp_path}/mine.toml",
                 "-o", tmp_path / "out.nc", status=1).stderr
    assert f"{step} did not adjust channel 4" in said


def test_a_folder_of_definitions_must_have_the_instrument(tmp_path):
    define_layers(tmp_path / "layers", "MSU")
    said = grid(write_swath(tmp_path / "in.nc", scan_times(0, 5)), tmp_path / "layers",
                tmp_path / "out", status=1).stderr
    assert "layers holds no AMSU-A.toml" in said


@pytest.fixture(scope="module", name="flown")
def simulated_record(tmp_path_factory):
    """The truth, orbits, grids and record of an MSU and an AMSU-A."""
    folder = tmp_path_factory.mktemp("flown")
    define_layers(folder / "layers", "MSU")
    define_layers(folder / "layers", "AMSU-A", SHAPES["nadir"])
    own = ("--layer-definitions", folder / "layers")
    mwcdr("simulate", "--satellites", "NOAA-14,NOAA-15", *JULY, "--days", 6, "--footprints", 37000,
          "--perfect", *own, "-o", folder)
    mwcdr("record", folder / "orbits", "--keep-thin", "--draws", 0, *own, "-o", folder / "record")
    return folder


def test_the_simulated_truth_is_the_sum_and_the_record_finds_it(flown):
    def truth(layer):
        return xr.load_dataset(flown / f"truth/{layer}.nc").brightness_temperature

    def error(layer):
        [path] = flown.glob(f"record/uat4_tb_*_avrg_ch{layer}_*.nc")
        return area_mean(xr.load_dataset(path).brightness_temperature - truth(layer).values)
    assert_is_the_sum(truth, 3e-4)
    assert_is_the_sum(error, 0.01)


@pytest.mark.parametrize("command", [["fit-scan"], ["tables", "--refine-diurnal"], ["drift"]])
def test_what_is_found_for_each_channel_refuses_a_sum(command, flown, tmp_path):
    said = mwcdr(*command, flown / "record/grids/NOAA-14_LT_200307.nc", "-o", tmp_path, status=1)
    assert "LT is a sum of channels" in said.stderr


@pytest.mark.parametrize("command, result", [(["fit-scan"], "roll.csv"),
                                             (["tables", "--refine-diurnal"], "diurnal/MSU.nc")])
def test_fits_take_a_users_layer_as_they_take_the_same_layer_of_ours(command, result, flown,
                                                                     tmp_path):
    def fitted(source, *flags):
        output = tmp_path / f"{source.stem}-fit"
        mwcdr(*command, source, *flags, "-o", output)
        if result.endswith(".csv"):
            return (output / result).read_text()
        return xr.load_dataset(output / result).coefficient.values.tobytes()
    own = flown / "record/grids/NOAA-14_MT_200307.nc"
    stripped = xr.load_dataset(own, decode_times=False)
    del stripped.attrs["channel"], stripped.attrs["branches"]
    stripped.to_netcdf(tmp_path / "stripped.nc")
    stripped.assign_attrs(layer="TMT").to_netcdf(tmp_path / "ours.nc")
    expected = fitted(tmp_path / "ours.nc")
    assert fitted(own) == expected
    assert fitted(tmp_path / "stripped.nc", "--layer-definitions", flown / "layers") == expected
    said = mwcdr(*command, tmp_path / "stripped.nc", "-o", tmp_path / "no", status=1).stderr
    assert "give --layer-definitions" in said


def test_weighting_functions_are_the_sum(tmp_path):
    mwcdr("weights", "--layer-definitions", define_layers(tmp_path, "MSU"), "-o", tmp_path)
    file = xr.load_dataset(tmp_path / "weights.nc").set_index(layer="layer_name")
    for name in "weight", "surface_weight", "space_weight", "brightness_temperature":
        assert_is_the_sum(lambda layer: file[name].sel(layer=layer), 1e-10)
    # The weights are meant to cancel the stratosphere, of which MT has a twentieth.
    above = (file.weight * file.thickness).where(file.pressure < 100).sum("pressure")
    assert abs(above.sel(layer="LT")).max() < 0.01 < 0.04 < above.sel(layer="MT").min()


def test_the_forward_operator_gives_the_sum(tmp_path):
    reanalysis(["2020-07-01"], step=30).to_netcdf(tmp_path / "model.nc")
    mwcdr("forward", tmp_path / "model.nc", "--keep-thin", "--layer-definitions",
          define_layers(tmp_path, "MSU"), "-o", tmp_path / "out")
    assert files_in(tmp_path / "out", "*.nc") == ["LS.nc", "LT.nc", "MT.nc", "TP.nc"]
    assert_is_the_sum(
        lambda layer: xr.load_dataset(tmp_path / f"out/{layer}.nc").brightness_temperature, 1e-4)
    assert list(xr.load_dataset(tmp_path / "out/LT.nc").channels) == CHANNELS["MSU"]


def test_tables_are_made_for_each_channel_of_a_sum(tmp_path):
    (tmp_path / "mine.toml").write_text(
        '[X]\nchannels = [3, 1]\nchannel_weights = [0.5, 0.5]\n'
        'reference = "nadir"\nviews = [[6, 6]]')
    mwcdr("tables", "--instrument", "MSU", "--layer-definitions", tmp_path / "mine.toml",
          "-o", tmp_path)
    for kind in "angle", "diurnal":
        assert list(xr.load_dataset(tmp_path / kind / "MSU.nc").channel) == [1, 3]
