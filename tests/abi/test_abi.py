"""The guards of the ABI, and what the loader says of plugins that break it."""
import ctypes
import json
import subprocess
from pathlib import Path

import pytest
import xarray as xr
from harness import BUILD, ROOT, compile_plugin, files_in, mwcdr
from planted_swaths import scan_times, write_swath

HERE = Path(__file__).parent
INCLUDE = ROOT / "sdk" / "include"
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only", f"-I{INCLUDE}"]


def exports(library):
    listing = subprocess.check_output(["nm", "-D", "--defined-only", library], text=True)
    names = [line.split()[-1] for line in listing.splitlines()]
    return sorted(name for name in names if not name.startswith("__odr_asan"))


def test_offsets_sizes_and_constants_are_unchanged():
    subprocess.run(["cc", "-std=c11", *STRICT, HERE / "layout.c"], check=True)


@pytest.mark.parametrize("standard", ["c11", "c17", "c++11", "c++20"])
def test_each_c_header_compiles_alone(standard):
    headers = sorted((INCLUDE / "mwcdr").glob("*.h"))
    assert len(headers) == 11
    for header in headers:
        subprocess.run(["cc", f"-std={standard}", *STRICT, "-x", standard[:-2], "-"], check=True,
                       input=f"#include <mwcdr/{header.name}>\n", text=True)


def test_the_library_exports_the_listed_functions():
    assert exports(BUILD / "lib" / "libmwcdr.so") == (HERE / "exports.txt").read_text().split()


def test_each_plugin_exports_one_symbol():
    plugins = sorted((BUILD / "lib" / "mwcdr").glob("*.so"))
    assert len(plugins) > 5
    for plugin in plugins:
        assert exports(plugin) == ["mwcdr_plugin_entry"], plugin


@pytest.mark.parametrize("frozen", sorted(HERE.glob("frozen-*")), ids=lambda path: path.name)
def test_a_plugin_built_from_frozen_headers_runs(frozen, tmp_path):
    compile_plugin(frozen / "offset.c", tmp_path / "plugins" / "offset.so", include=frozen)
    swath = write_swath(tmp_path / "in.nc", scan_times(0, 5))
    mwcdr("run", swath, "--plugin-path", tmp_path / "plugins", "-s", "offset:kelvin=2.5",
          "-o", tmp_path / "out.nc")
    before, after = (xr.open_dataset(tmp_path / name) for name in ("in.nc", "out.nc"))
    change = after.brightness_temperature.values - before.brightness_temperature.values
    assert change == pytest.approx(2.5, abs=1e-4)

    again = mwcdr("run", tmp_path / "out.nc", "--plugin-path", tmp_path / "plugins", "-s", "offset",
                  "-o", tmp_path / "twice.nc", status=1)
    assert "offset: it has been through this adjustment already" in again.stderr


@pytest.mark.no_sanitizer
def test_a_current_plugin_refuses_a_shorter_host_table():
    pointer = ctypes.c_void_p
    entry = ctypes.CDLL(str(BUILD / "lib" / "mwcdr" / "grid.so")).mwcdr_plugin_entry
    entry.restype = ctypes.POINTER(pointer)
    first_step = ctypes.cast(pointer.from_address(entry(1, 0)[4]), ctypes.POINTER(pointer))
    create = ctypes.CFUNCTYPE(ctypes.c_int32, pointer, pointer, pointer)(first_step[12])
    said = []
    fail = ctypes.CFUNCTYPE(ctypes.c_int32, pointer, ctypes.c_int32, ctypes.c_char_p)(
        lambda context, status, message: said.append(message) or status)
    host = (pointer * 3)(24, None, ctypes.cast(fail, pointer))
    assert create(host, None, ctypes.byref(pointer())) == 1
    assert said == [b"this plugin was built for a newer mwcdr"]


@pytest.mark.parametrize("flag, cause", [
    ("-DFAULT=WRONG_ABI", "built for ABI version 99.0, and this mwcdr has 1."),
    ("-DNO_ENTRY", "does not export the symbol mwcdr_plugin_entry"),
    ("-DUNDEFINED_SYMBOL", "undefined symbol: absent_function"),
    ("-DFAULT=NULL_DESCRIPTOR", "returned NULL"),
    ("-DFAULT=SHORT_STEP", "gives its size as 16"),
    ("-DFAULT=NO_PUSH", "step faulty: its push function is NULL"),
    ("-DFAULT=BAD_DEFAULT", "the default of count must be a whole number"),
])
def test_a_plugin_that_cannot_load_is_named_with_the_cause(flag, cause, tmp_path):
    plugin = compile_plugin(HERE / "faulty.c", tmp_path / "faulty.so", flag)
    [failure] = json.loads(mwcdr("plugins", "--json", "--plugin-path", tmp_path).stdout)["failures"]
    assert failure["path"] == str(plugin) and cause in failure["cause"]
    assert "Bad file descriptor" not in failure["cause"]
    refusal = mwcdr("run", "x", "-s", "faulty", "-o", "y", "--plugin-path", tmp_path, status=2)
    assert f"{plugin}: " in refusal.stderr and cause in refusal.stderr


def test_a_file_that_is_no_library_is_named(tmp_path):
    (tmp_path / "text.so").write_text("not a library")
    listing = mwcdr("plugins", "--plugin-path", tmp_path).stdout
    assert f"{tmp_path}/text.so: file too short" in listing and "screen" in listing


def test_a_step_that_fails_leaves_no_file(tmp_path):
    compile_plugin(HERE / "faulty.c", tmp_path / "plugins" / "faulty.so", "-DFAULT=FAILS_LATE")
    swath = write_swath(tmp_path / "in.nc", scan_times(0, 5))
    failed = mwcdr("run", swath, "--plugin-path", tmp_path / "plugins", "-s", "faulty",
                   "-o", tmp_path / "out" / "file.nc", status=1)
    assert f"faulty: gave up half way (at {swath})" in failed.stderr
    assert files_in(tmp_path / "out") == []
