"""The ending of -o chooses among the writers of the plugins."""
from pathlib import Path

import netCDF4
import pytest
from harness import compile_plugin, files_in, mwcdr
from planted_grids import Satellite, span
from planted_swaths import scan_times, write_swath

MOCK = Path(__file__).parent / "mock_writer.c"
RUN_ATTRIBUTES = {f"mwcdr_{name}" for name in (
    "file_name", "input", "argument", "span", "neighbour", "supersedes", "earlier_steps")}


@pytest.fixture
def swath(tmp_path):
    return write_swath(tmp_path / "orbit.nc", scan_times(0, 20))


@pytest.fixture
def sink(tmp_path):
    """Builds mock_writer.c into a folder of its own, and gives the flags that load it."""
    def build(name="list", **texts):
        plugin = compile_plugin(MOCK, tmp_path / f"{name}-plugin/mock.so", *(
            f'-D{key.upper()}="{text}"' for key, text in {"name": name, **texts}.items()))
        return ["--plugin-path", plugin.parent]
    return build


def grids_until(folder, last):
    for platform, first in (("NOAA-10", "1989-01"), ("NOAA-11", "1989-07")):
        Satellite(platform, span(first, last)).write(folder / "grids")
    return [folder / "grids", "--keep-thin", "--draws", 0]


@pytest.mark.parametrize("command", ["run", "merge", "record", "trend", "forward", "report",
                                     "hydrology", "level3", "fit-scan", "drift"])
def test_a_format_without_a_sink_is_refused(command, tmp_path):
    for name in ("rec.zarr", "rec.GRB"):
        said = mwcdr(command, "absent", "-o", name, cwd=tmp_path, status=2).stderr
        assert f"no step here writes {name[3:].lower()} files" in said and f"-o {name}/" in said
    assert not list(tmp_path.iterdir())


def test_the_refusal_lists_the_endings(sink, tmp_path):
    said = mwcdr("record", "absent", "-o", tmp_path / "rec.zarr", status=2)
    assert "the output is a folder" in said.stderr
    said = mwcdr("merge", "absent", *sink(endings=".lst"), "-o", tmp_path / "rec.csv", status=2)
    assert "on offer are .lst, .nc, .nc4." in said.stderr
    said = mwcdr("merge", "absent", "--output-format", "csv", "-o", tmp_path, status=2)
    assert "no plugin writes .csv files; on offer are .nc, .nc4" in said.stderr


@pytest.mark.parametrize("name", ["out.v3.2", "run.2024", "v4.0", "out.old", "run.TMT", ".hidden",
                                  "a.csv/b", "new.zarr/", "new.nc/", "there.csv"])
def test_a_folder_may_have_dots(name, swath, tmp_path):
    (tmp_path / "there.csv").mkdir()
    mwcdr("run", swath, "-o", f"{tmp_path}/{name}")
    assert files_in(tmp_path / name) == ["orbit.nc"]


def test_a_writer_gets_its_path_and_none_of_the_runs_attributes(sink, swath, tmp_path):
    plugin = sink(endings=".lst .list")
    mwcdr("run", swath, *plugin, "-o", tmp_path / "one.LIST")
    mwcdr("run", swath, *plugin, "--output-format", "list", "-o", tmp_path / "folder")
    mwcdr("run", swath, *plugin, "-s", "list", "-s", "write", "-o", tmp_path / "both")
    assert files_in(tmp_path / "both") == ["orbit.lst", "orbit.nc"]
    for path in ("one.LIST", "folder/orbit.lst"):
        names = set((tmp_path / path).read_text().split())
        assert {"platform", "mwcdr_steps"} <= names and not names & RUN_ATTRIBUTES


def test_a_recipes_writer_makes_way_but_a_typed_one_does_not(sink, swath, tmp_path):
    plugin = sink(endings=".lst")
    (tmp_path / "r.toml").write_text('[[step]]\nname = "write"\nexpose = ["deflate"]\n')
    mwcdr(tmp_path / "r.toml", swath, *plugin, "-o", tmp_path / "a.lst")
    assert (tmp_path / "a.lst").read_text().startswith("list\n")
    for command in ([tmp_path / "r.toml", "--deflate", 5], ["run", "-s", "write"]):
        said = mwcdr(*command, swath, *plugin, "-o", tmp_path / "b.lst", status=2).stderr
        assert "writes .nc files, and cannot write .lst" in said
    said = mwcdr("run", swath, *plugin, "--output-format", "lst", "-o", tmp_path / "c.nc", status=2)
    assert "ask for different formats" in said.stderr


def test_a_kind_that_the_writer_does_not_take_is_refused(sink, swath, tmp_path):
    plugin = sink(endings=".lst", accepts="record")
    for command, kind in (("run", "swath"), ("grid", "grid"), ("hydrology", "level2")):
        for output in (["-o", tmp_path / "out.lst"],
                       ["--output-format", "lst", "-o", tmp_path / "out"]):
            said = mwcdr(command, swath, *plugin, *output, status=2).stderr
            assert "step list writes only record to .lst files" in said and kind in said
    assert not list(tmp_path.glob("out*"))


def test_a_folder_keeps_what_the_writer_does_not_take_and_supersedes_by_format(sink, tmp_path):
    out = tmp_path / "out"
    flags = [*sink(endings=".lst", accepts="record"), "--output-format", "lst", "-o", out]
    mwcdr("merge", *grids_until(tmp_path, "1990-10"), "-o", out)
    first = files_in(out, "*.nc")
    for last in ("1990-11", "1990-12"):
        said = mwcdr("merge", *grids_until(tmp_path, last), *flags).stderr
    assert "step list does not take anomalies" in said
    assert files_in(out, "*199010*") == first and not files_in(out, "*199011*")
    assert [name[15:] for name in files_in(out, "*199012*")] == [
        "anom_chTMT_198901_199012.nc", "avrg_chTMT_198901_199012.lst",
        "parameters_chTMT_198901_199012.nc"]


def test_only_the_last_stage_changes_its_format(sink, swath, tmp_path):
    plugin = sink(endings=".lst")
    (tmp_path / "two.toml").write_text(
        '[[stage]]\nrecipe = "grid"\noutput = "{output}/grids"\n[[stage]]\nrecipe = "merge"\n')
    mwcdr(tmp_path / "two.toml", swath, "--keep-thin", "--layer", "TMT", *plugin,
          "--output-format", "lst", "-o", tmp_path / "out")
    assert files_in(tmp_path / "out/grids") == ["NOAA-15_TMT_201106.nc", "quality.csv"]
    assert {Path(name).suffix for name in files_in(tmp_path / "out", "uat4*")} == {".lst"}
    for output, cause in ((["-o", "r.lst"], "cannot read .lst files back"),
                          (["-o", "r.nc"], "writes into a folder"),
                          (["--output-format", "lst", "-o", "r"], "report writes its own files")):
        assert cause in mwcdr("record", swath, *plugin, *output, cwd=tmp_path, status=2).stderr
    assert "--output-format" not in mwcdr("record", "--help").stdout


def test_of_two_writers_the_earlier_has_the_ending(sink, swath, tmp_path):
    both = [*sink("early", endings=".lst"), *sink("late", endings=".lst .log")]
    for flags, name, writer in (([], "a.lst", "early"), ([], "b.log", "late"),
                                (["-s", "late"], "c.lst", "late")):
        said = mwcdr("run", swath, *both, *flags, "-o", tmp_path / name).stderr
        assert (tmp_path / name).read_text().startswith(writer)
        assert "the ending .lst of its step late is hidden by step early" in said


def test_stages_keep_the_built_in_writer_when_a_plugin_takes_its_ending(sink, swath, tmp_path):
    plugin = sink(endings=".nc")
    mwcdr("record", swath, "--keep-thin", "--layer", "TMT", *plugin, "-o", tmp_path / "out")
    mwcdr("run", swath, *plugin, "-o", tmp_path / "theirs.nc")
    assert (tmp_path / "theirs.nc").read_text().startswith("list")


@pytest.mark.parametrize("output", ["x.nc", "x.csv"])
@pytest.mark.parametrize("name, steps", [("write", []), ("own", ["-s", "own"])])
def test_a_sink_that_declares_nothing_works_as_it_did(name, steps, output, sink, swath, tmp_path):
    mwcdr("run", swath, *sink(name), *steps, "-o", tmp_path / output)
    names = (tmp_path / output).read_text().split()
    assert names[0] == name and "mwcdr_file_name" in names


@pytest.mark.parametrize("endings, cause", [("csv", "must be a dot"), ("", "needs a file ending")])
def test_a_wrong_declaration_is_named(endings, cause, sink):
    assert cause in mwcdr("plugins", *sink(endings=endings)).stdout


def test_no_input_steers_the_run(swath, tmp_path):
    with netCDF4.Dataset(swath, "a") as file:
        file.setncatts(dict.fromkeys(RUN_ATTRIBUTES, "planted"))
    mwcdr("run", swath, "-o", tmp_path / "out")
    with netCDF4.Dataset(tmp_path / "out/orbit.nc") as file:
        assert not RUN_ATTRIBUTES & set(file.ncattrs())


def test_nor_does_one_that_an_outside_decoder_reads(mocked):
    """A dataset marked as another month's neighbour would never be written."""
    Path("input").write_text("MOCK mwcdr_neighbour")
    mwcdr("run", "input", "-o", "out")
    assert files_in("out") == ["input.nc"]
