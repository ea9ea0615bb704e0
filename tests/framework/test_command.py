"""The command line: usage, inputs, outputs and provenance."""
import gzip
import json
import os
import pty
import subprocess
import zlib

import pytest
import xarray as xr
from harness import BUILD, COMMAND, ROOT, compile_plugin, files_in, mwcdr, stored_values
from planted_records import temperatures, write_maps
from planted_grids import Satellite, span
from planted_swaths import scan_times, write_swath


@pytest.fixture
def swath(tmp_path):
    return write_swath(tmp_path / "swath.nc", scan_times(0, 40))


@pytest.mark.parametrize("arguments, message", [
    (["-s", "scren"], 'unknown step "scren" (did you mean "screen"?)'),
    (["-s", "screen:minimun=1"], 'has no option "minimun" (did you mean "minimum"?)'),
    (["-s", "screen:minimum=cold"], 'screen:minimum must be a number'),
    (["-s", "screen:minimum"], "minimum needs a value"),
    (["-s", "screen:minimum=400"], "screen: minimum must be below maximum"),
    (["-s", "angle:to=nadri"], 'did you mean "nadir"'),
    (["-s", "angle", "-s", "angle"], "cannot be applied twice"),
    (["-s", "grid", "-s", "layer"], "must come after step layer"),
    (["-s", "screen", "-s", "merge"], "step merge takes grid, but the steps before it give swath"),
    (["-s", "layer:method=v9"], 'unknown method "v9"'),
    (["-s", "layer:definitions=absent.toml"], "absent.toml: No such file"),
    (["--job", "2"], 'unknown option "--job" (did you mean "--jobs"?)'),
    (["-j", "0"], "--jobs takes 1 to"),
    (["--shard", "3/2"], "--shard takes K/N"),
    (["-s", "concatenate", "--shard", "1/2"], "--shard cannot be used"),
])
def test_a_chain_is_checked_before_any_input_is_touched(arguments, message, tmp_path):
    refusal = mwcdr("run", tmp_path / "absent", *arguments, "-o", tmp_path / "out", status=2)
    assert message in refusal.stderr and "skipped" not in refusal.stderr
    assert not (tmp_path / "out").exists()


def test_wrong_usage(swath):
    assert 'did you mean "grid"' in mwcdr("gird", status=2).stderr
    assert "name the output with -o" in mwcdr("run", swath, status=2).stderr
    assert "name at least one input" in mwcdr("grid", "-o", "unused", status=2).stderr
    assert "mwcdr --help" in mwcdr(status=2).stderr
    wrong_layer = mwcdr("grid", swath, "--layer", "TMX", "-o", swath.parent / "out", status=2)
    assert 'has no layer TMX (did you mean "TMT"?)' in wrong_layer.stderr


def test_every_command_and_recipe_has_help():
    recipes = [
        recipe["name"] for recipe in json.loads(mwcdr("plugins", "--json").stdout)["recipes"]
    ]
    overview = mwcdr("--help").stdout
    assert {"record", "grid", "merge", "hydrology"} <= set(recipes)
    for name in ["info", "run", "plugins", "check", *recipes]:
        assert f"\n  {name} " in overview
        assert mwcdr(name, "--help").stdout.startswith(f"Usage: mwcdr {name} ")


def test_the_step_reference_is_current():
    assert mwcdr("plugins", "--markdown").stdout == (ROOT / "docs" / "steps.md").read_text(), \
        "run: build/bin/mwcdr plugins --markdown > docs/steps.md"


def test_info_goes_by_content(swath, tmp_path):
    (tmp_path / "renamed").write_bytes(gzip.compress(swath.read_bytes()))
    (tmp_path / "other").write_bytes(b"\x01\x02" * 300)
    done = mwcdr("info", tmp_path / "renamed", tmp_path / "other", "--json", status=3)
    unknown, known = json.loads(done.stdout)
    assert unknown["file"].endswith("other") and "netcdf: not NetCDF" in unknown["error"]
    assert (known["platform"], known["content"], known["start"], known["dimensions"]["scan"]) == (
        "NOAA-15", "swath", "2011-06-01T00:00:00Z", 40)


@pytest.mark.parametrize("content, cause", [
    (b"", "is empty"), (b"<!DOCTYPE html><title>404</title>", "is a web page"),
    (b"just some text\n", "is in no known format"), (gzip.compress(b""), "inflates to nothing"),
    (b"\x89HDF\r\n\x1a\n" + bytes(100), "cannot be opened as NetCDF or HDF5, and may be cut short"),
    (gzip.compress(bytes(999))[:10] + b"\xff" * 30, "damaged gzip data"),
], ids=range(6))
def test_a_bad_input_is_named_and_the_rest_are_done(content, cause, swath, tmp_path):
    bad = tmp_path / "bad"
    bad.write_bytes(content)
    assert f"skipped {bad}: {cause}" in mwcdr("run", bad, "-o", tmp_path / "none", status=1).stderr
    assert not (tmp_path / "none").exists()
    done = mwcdr("run", bad, swath, "-o", tmp_path / "out", status=3)
    assert f"skipped {bad}: {cause}" in done.stderr and done.stdout == ""
    assert files_in(tmp_path / "out") == ["swath.nc"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_list_of_inputs_as_people_save_it(encoding, tmp_path):
    first = write_swath(tmp_path / "één b.nc", scan_times(0, 3))
    (tmp_path / "more").mkdir()
    write_swath(tmp_path / "more" / "één b.nc", scan_times(100, 3))
    text = f'# orbits\r\n"{first}"\r\n\r\n  {tmp_path / "more"}  \r\n{first}\r\n'
    (tmp_path / "list").write_bytes(text.encode(encoding))
    mwcdr("run", f"@{tmp_path / 'list'}", "-o", tmp_path / "out")
    assert files_in(tmp_path / "out") == ["één b.nc", "één b~2.nc"]


def test_an_input_is_never_written_over(swath):
    before = swath.read_bytes()
    for output in (swath, swath.parent):
        assert "will not write over the input" in mwcdr("run", swath, "-o", output, status=1).stderr
    assert swath.read_bytes() == before


def test_outputs_record_how_they_were_made(swath, tmp_path):
    mwcdr("run", swath, "-s", "screen", "-o", tmp_path / "it's half.nc")
    mwcdr("run", tmp_path / "it's half.nc", "-s", "layer:layer=TMT,tls", "-o", tmp_path / "out.nc")
    attributes = xr.open_dataset(tmp_path / "out.nc").attrs
    assert attributes["history"].splitlines()[0] == (
        f"mwcdr run {swath} -s screen -o '{tmp_path}/it'\\''s half.nc'")
    assert "screen:maximum=350,minimum=50 [screen " in attributes["mwcdr_steps"]
    assert 'layer:layer="TMT,tls",method=v4 [grid ' in attributes["mwcdr_steps"]
    assert attributes["mwcdr_inputs"] == str(tmp_path / "it's half.nc")
    table = (BUILD / "lib/mwcdr/data/layers/AMSU-A.toml").read_bytes()
    assert f"layers/AMSU-A.toml crc32={zlib.crc32(table):08x}" in attributes["mwcdr_tables"]
    assert attributes["mwcdr_format_version"] == 1 and attributes["layers"] == "TMT TLS"


def test_a_chain_can_save_on_its_way_and_resume_from_there(swath, tmp_path):
    rest = ["-s", "layer:layer=TLT", "-s", "grid:keep-thin"]
    mwcdr("run", swath, "-s", "angle", "-s", f"write:to={tmp_path}/saved", *rest,
          "-o", tmp_path / "straight.nc")
    mwcdr("run", tmp_path / "saved", *rest, "-o", tmp_path / "resumed.nc")
    assert stored_values(tmp_path / "straight.nc") == stored_values(tmp_path / "resumed.nc")


def test_progress_shows_only_on_a_terminal(swath, tmp_path):
    assert "\r" not in mwcdr("run", swath, "-o", tmp_path / "piped").stderr
    ours, theirs = pty.openpty()
    subprocess.run([COMMAND, "run", swath, "-o", tmp_path / "shown"], stderr=theirs, check=True)
    assert b"looking at the inputs: 0 of 1" in os.read(ours, 9999)


def test_a_name_cannot_steer_the_terminal(tmp_path):
    (tmp_path / "a\x1b[2Jb").write_bytes(b"")
    assert "a?[2Jb: is empty" in mwcdr("info", tmp_path, status=1).stderr


def test_shard_is_offered_only_where_it_works(tmp_path):
    recipes = json.loads(mwcdr("plugins", "--json").stdout)["recipes"]
    offered = {recipe["name"] for recipe in recipes
               if "--shard" in mwcdr(recipe["name"], "--help").stdout}
    assert offered == {"grid", "hydrology", "simulate", "weights"}
    for shard in ("1/2", "2/2"):  # with no inputs it has always taken the flag
        mwcdr("tables", "--instrument", "MSU", "--shard", shard, "-o", tmp_path / "tables")
    assert (tmp_path / "tables/angle/MSU.nc").exists()
    refusal = mwcdr("merge", "grids", "--shard", "1/2", "-o", tmp_path, status=2).stderr
    assert "needs all the data at once, so --shard cannot be used" in refusal
    assert "never reuses" in mwcdr("merge", "--help").stdout
    assert "never reuses" not in mwcdr("record", "--help").stdout


@pytest.mark.no_sanitizer
def test_netcdf_files_open_where_flock_fails(swath, tmp_path):
    (tmp_path / "nfs.c").write_text(
        '#include <errno.h>\n__attribute__((visibility("default"))) int flock(int file, int how)'
        "{ (void)file; (void)how; errno = ENOLCK; return -1; }\n")
    unset = {name: value for name, value in os.environ.items() if not name.startswith("HDF5_")}
    on_nfs = {**unset, "LD_PRELOAD": str(compile_plugin(tmp_path / "nfs.c", tmp_path / "nfs.so"))}
    mwcdr("grid", swath, "--keep-thin", "--no-scan-checks", "-o", tmp_path / "out", env=on_nfs)
    assert len(files_in(tmp_path / "out", "*.nc")) == 4
    mwcdr("info", swath, env={**on_nfs, "HDF5_USE_FILE_LOCKING": "TRUE"}, status=1)


@pytest.mark.parametrize("content, size, cause", [
    (b"", 2**31, "is over the limit of 256 MiB"), (b"a\n" * 4_000_001, 0, "of 4000000 lines"),
    (b"\x89HDF\r\n\x1a\n" + bytes(9) + b"\xff" * 999, 0, "is not text")], ids=range(3))
def test_what_cannot_be_a_list_is_refused_by_name(content, size, cause, tmp_path):
    (tmp_path / "list").write_bytes(content)
    os.truncate(tmp_path / "list", size or len(content))
    said = mwcdr("info", f"@{tmp_path}/list", status=2).stderr
    assert f"cannot read the list {tmp_path}/list: " in said and cause in said


def test_an_output_file_that_a_search_finds_is_an_input_like_any_other(tmp_path):
    for name, start in (("a.nc", 0), ("b.nc", 900)):
        before = write_swath(tmp_path / name, scan_times(start, 9)).read_bytes()
    said = mwcdr("run", tmp_path, "-o", tmp_path / "b.nc", status=1).stderr
    assert f"will not write over the input {tmp_path}/b.nc" in said
    assert (tmp_path / "b.nc").read_bytes() == before


def test_the_users_data_in_the_output_folder_are_read(tmp_path):
    (tmp_path / "b" / "N15").mkdir(parents=True)
    write_swath(tmp_path / "b" / "one.nc", scan_times(0, 40), platform="NOAA-18")
    write_swath(tmp_path / "b" / "N15" / "two.nc", scan_times(0, 40))
    mwcdr("grid", tmp_path / "b", "--keep-thin", "-o", tmp_path / "apart")
    (tmp_path / "b" / "N15" / "figure.png").write_bytes(b"\x89PNG")
    for _ in range(2):
        mwcdr("grid", tmp_path / "b", "--keep-thin", "--redo", "-o", tmp_path / "b" / "N15")
        assert files_in(tmp_path / "b" / "N15", "NOAA*") == files_in(tmp_path / "apart", "*.nc")


def test_the_outputs_of_another_chain_in_the_output_folder_are_not(swath, tmp_path):
    for step in ("screen", "angle", "layer"):
        mwcdr("run", tmp_path, "-s", step, "-o", tmp_path / "out")
        assert files_in(tmp_path / "out", "*.nc") == ["swath.nc"]


def test_what_the_output_folder_hides_is_told(tmp_path):
    write_swath(tmp_path / "swath.nc", scan_times(0, 9))
    mwcdr("run", tmp_path, "-o", tmp_path / "out")
    said = mwcdr("run", tmp_path, "-o", tmp_path / "out").stderr
    assert f"not read: 1 file in the output folder {tmp_path}/out" in said


def test_compare_takes_one_file_twice(tmp_path):
    table = tmp_path / "t.csv"
    table.write_text("year,month,global,tropics\n" + "".join(
        f"{1990 + i // 12},{i % 12 + 1},{0.3 * i / 120},{0.1 * i / 120}\n" for i in range(240)))
    done = mwcdr("compare", table, table, "--column", "global,tropics", "--json")
    assert json.loads(done.stdout)["trend"] == pytest.approx(0.2, abs=0.001)
    maps = write_maps(tmp_path / "TMT.nc", temperatures())
    assert json.loads(mwcdr("compare", maps, maps, "--json").stdout)["trend"] == 0


def test_a_huge_table_is_refused_unread(tmp_path):
    """To sum this file, which is all holes, would take many minutes."""
    with open(tmp_path / "months.csv", "wb") as file:
        file.truncate(1 << 40)
    Satellite("NOAA-10", span("1989-01", "1989-02")).write(tmp_path / "grids")
    said = mwcdr("merge", tmp_path / "grids", "--months", file.name, "-o", tmp_path / "out",
                 status=1, timeout=100).stderr
    assert "months.csv: is over the limit" in said
    (tmp_path / "months.csv").unlink()
