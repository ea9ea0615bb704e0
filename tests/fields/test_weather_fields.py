"""Which fields --gfs takes."""
import subprocess
import tarfile
from pathlib import Path

import eccodes
import numpy as np
import pytest
import xarray as xr
from grib_files import grib_messages
from harness import BUILD, ROOT, mwcdr, sanitizer_flag
from model_files import as_bytes
from planted_swaths import scan_times, write_swath

GRID = {"time": np.array(["2011-06-01T00", "2011-06-01T03"], "M8[ns]"),
        "latitude": np.arange(90., -91, -10), "longitude": np.arange(0., 360, 10)}


def fields(**values):
    return xr.Dataset({name: (tuple(GRID), np.full((2, 19, 36), float(value)))
                       for name, value in values.items()}, GRID)


def on_level(dataset, name, values, units):
    level = {name: (name, values, {"units": units})}
    return dataset.expand_dims({name: values}, 1).assign_coords(level)


def sampled(folder, files, path="gfs", options="", status=0):
    """Return the messages, and the model's temperature and wind along an orbit."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else as_bytes(content))
    write_swath(folder / "swath.nc", scan_times(0, 400))
    said = mwcdr("run", folder / "swath.nc", "-s", f"gfs:path={folder / path}{options}",
                 "-o", folder / "out.nc", status=status).stderr
    if status == 1:
        return said, None, None
    made = xr.load_dataset(folder / "out.nc")
    return said, made.model_temperature.values, made.model_wind.values


USUAL = fields(skt=290, u10=3, v10=4)
THREDDS = [f"{letter}-component_of_wind_height_above_ground" for letter in "uv"]


@pytest.mark.parametrize("files", [
    {"gfs/a.nc": on_level(fields(t=250), "level", [500.], "hPa"), "gfs/b.nc": USUAL},
    {"gfs/a.nc": fields(t=250, sst=280, eastward_wind=30), "gfs/b.nc": USUAL},
    {"gfs/.old/a.nc": fields(skt=280, u10=3, v10=4), "gfs/b.nc": USUAL},
    {"gfs/a.nc": USUAL.assign(skt=(USUAL.skt - 273.15).assign_attrs(units="degC"),
                              u10=(USUAL.u10 * 3.6).assign_attrs(units="km/h"))},
    {"gfs/a.nc": fields(Temperature_surface=290), "gfs/b.nc": on_level(
        fields(**dict(zip(THREDDS, (3, 4)))), "height_above_ground2", [80., 10.], "m")
     * xr.DataArray([2, 1], dims="height_above_ground2")},
    {"gfs/a.grib": b"".join(grib_messages(USUAL.rename(u10="10u", v10="10v"), edition=1))}])
def test_the_surface_is_found(tmp_path, files):
    said, skin, wind = sampled(tmp_path, files)
    assert "warning" not in said
    np.testing.assert_allclose(skin, 290, atol=1e-3)
    np.testing.assert_allclose(wind, 5, atol=1e-3)


@pytest.mark.parametrize("aloft", [on_level(fields(t=250), "level", [500.], "hPa"),
                                   fields(t=250).assign_coords(level=((), 500., {"units": "hPa"}))])
def test_a_pressure_level_is_not_the_surface(tmp_path, aloft):
    said = sampled(tmp_path, {"gfs/a.nc": aloft, "gfs/b.nc": fields(u10=3, v10=4)}, status=1)[0]
    assert "holds no surface_temperature" in said and "t on the level 500 hPa" in said


def test_a_guess_is_named_and_a_name_can_be_given(tmp_path):
    said, skin, _ = sampled(tmp_path, {"gfs/a.nc": fields(t=280, ground=290, u10=3, v10=4)})
    assert "t is taken for the surface_temperature" in said and (skin == 280).all()
    said, skin, _ = sampled(tmp_path, {}, options=",variable=surface_temperature=ground")
    assert "warning" not in said and (skin == 290).all()


def test_linked_folders_bundles_and_any_order_of_axes(tmp_path):
    varied = USUAL.assign(skt=USUAL.skt + USUAL.latitude / 10 + USUAL.longitude / 100)
    expected = sampled(tmp_path, {"real/a.nc": varied}, "real")[1]
    assert np.ptp(expected) > 5
    (tmp_path / "gfs").mkdir()
    (tmp_path / "gfs/link").symlink_to(tmp_path / "real")
    with tarfile.open(tmp_path / "gfs.tgz", "w:gz") as bundle:
        bundle.add(tmp_path / "real", "2011")
    turned = varied.roll(longitude=7, roll_coords=True).isel(longitude=slice(None, None, -1))
    for files, path in ({}, "gfs"), ({}, "gfs.tgz"), ({"b.nc": turned.transpose()}, "b.nc"):
        np.testing.assert_array_equal(sampled(tmp_path, files, path)[1], expected)


def test_both_winds_in_one_message_and_the_callers_libraries_left_as_they_were(tmp_path):
    winds = grib_messages(USUAL[["u10", "v10"]].rename(u10="10u", v10="10v"))
    with open(path := tmp_path / "gfs.grib", "wb") as file:
        for pair in winds[:2], winds[2:]:
            both = eccodes.codes_grib_multi_new()
            for message in pair:
                eccodes.codes_grib_multi_append(eccodes.codes_new_from_message(message), 4, both)
            eccodes.codes_grib_multi_write(both, file)
        file.write(b"".join(grib_messages(USUAL[["skt"]])))
    assert path.read_bytes().count(b"GRIB") == 4
    np.testing.assert_allclose(sampled(tmp_path, {}, "gfs.grib")[2], 5, atol=1e-3)
    libraries = subprocess.check_output(["pkg-config", "--cflags", "--libs", "hdf5"], text=True)
    subprocess.run(["cc", Path(__file__).with_name("caller.c"), f"-I{ROOT}/sdk/include",
                    f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib", "-lmwcdr", "-leccodes",
                    *libraries.split(), *sanitizer_flag().split(), "-o", tmp_path / "caller"],
                   check=True)
    done = subprocess.run([tmp_path / "caller", "swath.nc", "gfs.grib", "gfs:path=gfs.grib"],
                          cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout == "4 messages; HDF5 prints\n" * 2
