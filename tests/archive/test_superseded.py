"""What a run supersedes is moved aside and named, and nothing else is."""
import json
import shutil
import subprocess

import netCDF4
import pytest
from harness import assert_same_files, files_in, mwcdr, sample, stored_values
from planted_grids import Satellite, span
from planted_records import anomalies, write_maps

JULY = "NOAA-18_TMT_201107.nc"
with_and_without_notes = pytest.mark.parametrize("notes", ["kept", "deleted"])


def forget(folder, notes):
    if notes == "deleted":
        for path in list(folder.rglob(".mwcdr")):
            shutil.rmtree(path)


def aside(folder):
    return sorted(str(path.relative_to(folder / ".superseded"))
                  for path in folder.glob(".superseded/**/*") if path.is_file())


def remove(folder, pattern):
    for path in list(folder.glob(pattern)):
        path.unlink()


def grid(*arguments, **options):
    return mwcdr("grid", "--keep-thin", "--layer", "TMT", *arguments, **options).stderr


def merge_until(folder, last, *flags, layer="TMT", status=0):
    for platform, first in (("NOAA-10", "1989-01"), ("NOAA-11", "1989-07")):
        Satellite(platform, span(first, last)).write(folder / layer, layer)
    return mwcdr("merge", folder / layer, "--keep-thin", "--draws", 40, *flags,
                 "-o", folder / "out", status=status).stderr


def products(months, kinds=("anom", "avrg", "parameters"), layer="TMT", version="v04r00"):
    return [f"uat4_tb_{version}_{kind}_ch{layer}_{months}.nc" for kind in kinds]


@with_and_without_notes
def test_the_monthly_update_leaves_one_record(notes, tmp_path):
    out = tmp_path / "out"
    merge_until(tmp_path, "1990-11")
    old = {name: (out / name).read_bytes() for name in files_in(out, "*.nc")}
    forget(out, notes)
    said = merge_until(tmp_path, "1990-12")
    assert files_in(out) == ["quality.csv", *products("198901_199012")]
    assert aside(out) == products("198901_199011")
    for name, content in old.items():
        assert f"moved {out / name} to" in said
        assert (out / ".superseded" / name).read_bytes() == content
    found = json.loads(mwcdr("trend", *out.glob("*_avrg_chTMT_*.nc"), "--json").stdout)
    assert found["last"] == "1990-12" and len(found["trends"]) == 1


def test_what_was_moved_aside_is_never_written_over(tmp_path):
    for last in ("1990-11", "1990-12") * 2:
        merge_until(tmp_path, last)
    assert aside(tmp_path / "out") == sorted(
        [*products("198901_199011"), *products("198901_199012"),
         *(f"2/{name}" for name in products("198901_199011"))])


@with_and_without_notes
def test_a_smaller_ensemble_leaves_no_member_of_the_other_fit(notes, tmp_path):
    for members, left in ((4, ["r001", "r002", "r003", "r004"]), (2, ["r001", "r002"]), (0, [])):
        merge_until(tmp_path, "1990-12", "--ensemble", members, "--seed", members)
        assert files_in(tmp_path / "out/ensemble") == products("198901_199012", left)
        forget(tmp_path, notes)
    assert len(aside(tmp_path / "out")) == 4


@with_and_without_notes
def test_other_layers_methods_and_the_users_files_stay(notes, tmp_path):
    out = tmp_path / "out"
    merge_until(tmp_path, "1990-10", layer="TLS")
    merge_until(tmp_path, "1990-10", "--method", "v3.2")
    merge_until(tmp_path, "1990-11")
    record = out / products("198901_199011")[1]
    shutil.copy(record, record.with_suffix(".kept.nc"))
    theirs, subset = (out / products(months)[1] for months in ("197812_201612", "198901_198912"))
    netCDF4.Dataset(theirs, "w").close()
    subprocess.run(["ncks", "-d", "time,0,11", record, subset], check=True)
    before = set(files_in(out))
    forget(out, notes)
    said = merge_until(tmp_path, "1990-12")
    assert sorted(before - set(files_in(out))) == aside(out) == products("198901_199011")
    assert f"{theirs} is named like" in said and f"{subset} is named like" in said


def test_a_run_that_fails_moves_nothing(tmp_path):
    merge_until(tmp_path, "1990-11")
    (tmp_path / "out" / products("198901_199012")[2]).mkdir()
    assert "not a regular file" in merge_until(tmp_path, "1990-12", status=1)
    assert aside(tmp_path / "out") == []


def test_an_update_of_what_the_first_release_wrote(tmp_path):
    shutil.copytree(sample("released/2f0dd99/record"), tmp_path / "out")
    old = files_in(tmp_path / "out", "uat4_tb_v04r00_*_chTMT_*.nc")
    merge_until(tmp_path, "1990-12")
    assert old and [name for name in aside(tmp_path / "out") if "/" not in name] == old


@with_and_without_notes
def test_reprocessing_leaves_one_version_of_each_orbit(notes, few_orbits, tmp_path):
    out = tmp_path / "l2"
    (tmp_path / "new.toml").write_text('version = "V00R02"')
    mwcdr("hydrology", few_orbits, "-o", out)
    old = files_in(out, "*_N15_*")
    forget(out, notes)
    said = mwcdr("hydrology", *few_orbits.glob("NOAA-15*"), "--metadata", tmp_path / "new.toml",
                 "-o", out).stderr
    assert len(old) == 6 and aside(out) == old and all(name in said for name in old)
    assert files_in(out, "*V00R02*") == [name.replace("V00R01", "V00R02") for name in old]
    assert len(files_in(out, "*V00R01*")) == 6


@pytest.mark.parametrize("version", ["V00R01", "V00R02"])
def test_level3_prefers_the_newer_of_two_ways_of_making(version, few_orbits, tmp_path):
    (tmp_path / "new.toml").write_text(f'version = "{version}"')
    mwcdr("hydrology", few_orbits, "-o", tmp_path / "a-old")
    mwcdr("hydrology", few_orbits, "--asymmetry", "--metadata", tmp_path / "new.toml",
          "-o", tmp_path / "b-new")
    for path in (tmp_path / "a-old").glob("*.nc"):
        with netCDF4.Dataset(path, "a") as file:  # a higher version counts before a later date
            file.date_created = f"{2000 if version == 'V00R01' else 2100}-01-01T00:00:00Z"
    said = {name: mwcdr("level3", *(tmp_path / folder for folder in folders),
                        "-o", tmp_path / name).stderr
            for name, folders in {"old": ["a-old"], "new": ["b-new"],
                                  "both": ["a-old", "b-new"]}.items()}
    assert_same_files(tmp_path / "new", tmp_path / "both")
    name = files_in(tmp_path / "new", "*.nc")[0]
    assert stored_values(tmp_path / "old" / name) != stored_values(tmp_path / "new" / name)
    cause = "different options" if version == "V00R01" else "both V00R01 and V00R02"
    assert said["both"].count(cause) == 1 and "some scans" not in said["new"]


@with_and_without_notes
def test_record_agrees_with_a_fresh_run_when_orbits_are_removed(notes, few_orbits, tmp_path):
    command = ["record", few_orbits, "--keep-thin", "--layer", "TMT", "--draws", 0, "-o"]
    mwcdr(*command, tmp_path / "out")
    remove(few_orbits, "*2011-05*")
    forget(tmp_path, notes)
    said = mwcdr(*command, tmp_path / "out").stderr
    mwcdr(*command, tmp_path / "fresh")
    for folder in (".", "grids"):
        assert_same_files(tmp_path / "fresh" / folder, tmp_path / "out" / folder)
    assert aside(tmp_path / "out/grids") == ["NOAA-15_TMT_201105.nc", "NOAA-18_TMT_201105.nc"]
    assert "NOAA-18_TMT_201105.nc" in said


@pytest.mark.parametrize("notes, shards", [("kept", 3), ("kept", 2), ("deleted", 3)])
def test_each_shard_moves_only_its_own_removed_month(notes, shards, few_orbits, tmp_path):
    out = tmp_path / "out"
    for shard in (1, 2, 3):
        grid(few_orbits, "--shard", f"{shard}/3", "-o", out)
    assert len(files_in(out, "*.nc")) == 6
    remove(few_orbits, "NOAA-18.2011-07*")
    forget(out, notes)
    said = [grid(few_orbits, "--shard", f"{k + 1}/{shards}", "-o", out) for k in range(shards)]
    assert aside(out) == [JULY] and len(files_in(out, "*.nc")) == 5
    assert sum(JULY in text for text in said) == 1


@with_and_without_notes
def test_satellites_and_layers_can_be_gridded_one_after_another(notes, few_orbits, tmp_path):
    out = tmp_path / "out"
    for layer, pattern in (("TMT", "*"), ("TLS", "NOAA-15*"), ("TLS", "NOAA-18*"), ("TTS", "*"),
                           ("TMT", "*2011-0[56]*")):
        inputs = [few_orbits] if pattern == "*" else few_orbits.glob(pattern)
        said = mwcdr("grid", *inputs, "--keep-thin", "--layer", layer, "-o", out).stderr
        assert "earlier run" not in said
        forget(out, notes)
    assert len(files_in(out, "*.nc")) == 18 and aside(out) == []


@with_and_without_notes
def test_a_folder_that_orbits_pass_through_is_no_archive(notes, few_orbits, tmp_path):
    (tmp_path / "today").mkdir()
    for orbit in sorted(few_orbits.iterdir())[:3]:
        shutil.copy(orbit, tmp_path / "today")
        for _ in range(2):
            mwcdr("hydrology", tmp_path / "today", "-o", tmp_path / "l2")
        remove(tmp_path / "today", "*")
        forget(tmp_path, notes)
    assert len(files_in(tmp_path / "l2")) == 3 and aside(tmp_path / "l2") == []


@pytest.mark.parametrize("way", ["by the shell", "in a list", "with other options"])
def test_a_stale_grid_is_named_where_it_cannot_be_moved(way, few_orbits, tmp_path):
    def arguments():
        (tmp_path / "list").write_text("\n".join(map(str, few_orbits.iterdir())))
        return {"by the shell": list(few_orbits.iterdir()),
                "in a list": [f"@{tmp_path / 'list'}"]}.get(way, [few_orbits])

    grid(*arguments(), "-o", tmp_path / "out")
    remove(few_orbits, "NOAA-18.2011-07*")
    said = grid(*arguments(), *["--no-angle"] * (way == "with other options"),
                "-o", tmp_path / "out")
    assert f"withdrawn: {tmp_path / 'out' / JULY}\n" in said and aside(tmp_path / "out") == []


def test_without_notes_another_commands_stale_grid_is_named_at_every_run(few_orbits, tmp_path):
    out = tmp_path / "out"
    grid(few_orbits, "-j", 1, "-o", out)
    remove(few_orbits, "NOAA-18.2011-07*")
    forget(out, "deleted")
    for _ in range(3):
        assert f"withdrawn: {out / JULY}\n" in grid(few_orbits, "--redo", "-o", out)
    assert aside(out) == []


@with_and_without_notes
def test_a_month_that_is_out_of_reach_stays(notes, few_orbits, tmp_path):
    out, disk = tmp_path / "out", tmp_path / "disk"
    disk.mkdir()
    for path in list(few_orbits.glob("NOAA-18.2011-07*")):
        path.rename(disk / path.name)
    (few_orbits / "july").symlink_to(disk)
    grid(few_orbits, "-o", out)
    forget(out, notes)
    disk.rename(tmp_path / "unplugged")
    assert JULY in grid(few_orbits, "-o", out, status=3)
    grid(few_orbits, "-o", out, status=3)
    assert len(files_in(out, "*.nc")) == 6 and aside(out) == []


def test_a_file_that_is_always_skipped_does_not_keep_stale_grids(few_orbits, tmp_path):
    (few_orbits / "empty").touch()
    grid(few_orbits, "-o", tmp_path / "out", status=3)
    remove(few_orbits, "NOAA-18.2011-07*")
    grid(few_orbits, "-o", tmp_path / "out", status=3)
    assert aside(tmp_path / "out") == [JULY]


def test_an_outside_sink_gets_the_same(swath_with, text_sink, tmp_path):
    paths = [swath_with(number, label=f"orbit {number}") for number in range(4)]
    command = ["run", paths[0].parent, *text_sink, "-o", tmp_path / "out"]
    mwcdr(*command)
    (tmp_path / "out/orbit 2.txt").write_text("the user's notes")
    for path in paths[2:]:
        path.unlink()
    mwcdr(*command)
    assert aside(tmp_path / "out") == ["orbit 3.txt"] and len(files_in(tmp_path / "out")) == 3


def test_an_input_cannot_claim_a_file(swath_with, tmp_path):
    mwcdr("hydrology", swath_with(0), "-o", tmp_path / "out")
    said = mwcdr("run", swath_with(1, mwcdr_supersedes="*"), "-o", tmp_path / "out").stderr
    assert len(files_in(tmp_path / "out")) == 2 and "warning" not in said
    with netCDF4.Dataset(tmp_path / "out/1.nc") as file:
        assert "mwcdr_supersedes" not in file.ncattrs()


@with_and_without_notes
@pytest.mark.parametrize("way", ["a folder", "a list"])
def test_a_grid_that_new_options_do_not_give_is_moved(notes, way, few_orbits, tmp_path):
    out = tmp_path / "out"
    (tmp_path / "list").write_text("\n".join(map(str, few_orbits.iterdir())))
    inputs = few_orbits if way == "a folder" else f"@{tmp_path / 'list'}"
    mwcdr("grid", inputs, "--keep-thin", "--layer", "TLS,TMT", "-o", out)
    forget(out, notes)
    (tmp_path / "bad.csv").write_text("platform,start,end\nNOAA-18,2011-07-01,2011-07-31\n")
    said = grid(inputs, "--bad-periods", tmp_path / "bad.csv", "-o", out)
    assert f"moved {out / JULY} to" in said and "the present options do not give it" in said
    assert aside(out) == [JULY] and len(files_in(out, "*.nc")) == 11


@with_and_without_notes
def test_a_run_that_gives_no_grid_moves_those_of_its_layers(notes, few_orbits, tmp_path):
    out = tmp_path / "out"
    mwcdr("grid", few_orbits, "--keep-thin", "--layer", "TMT,TLT", "-o", out)
    for flags, layers in ((["--layer", "TLS"], []), (["--layer", "TMT"], ["TMT"]),
                          ([], ["TLT", "TMT"])):
        forget(out, notes)
        mwcdr("grid", few_orbits, *flags, "-o", out)
        grids = [name for name in aside(out) if not name.endswith("quality.csv")]
        assert sorted(name.split("_")[1] for name in grids) == sorted(6 * layers)


@with_and_without_notes
def test_new_options_on_part_of_the_work_move_no_other_grid(notes, few_orbits, tmp_path):
    out = tmp_path / "out"
    grid(few_orbits, "-o", out)
    forget(out, notes)
    mwcdr("grid", sorted(few_orbits.iterdir())[0], "-o", out)
    assert aside(out) == []
    mwcdr("grid", few_orbits, "--shard", "1/3", "-o", out)
    grid(few_orbits, "--shard", "1/3", "-o", tmp_path / "share")
    assert aside(out) == files_in(tmp_path / "share", "*.nc") and len(files_in(out, "*.nc")) == 4


def test_a_layer_of_the_users_own_is_not_superseded_by_a_run_without_it(few_orbits, tmp_path):
    (tmp_path / "mid.toml").write_text('[MID]\nchannel = 7\nreference = "nadir"\n'
                                       "views = [[15, 16]]\n")
    flags = [few_orbits, "--keep-thin", "--no-angle", "--no-diurnal", "-o", tmp_path / "out"]
    mwcdr("grid", *flags, "--layer-definitions", tmp_path / "mid.toml")
    mwcdr("grid", *flags)
    assert len(files_in(tmp_path / "out", "*_MID_*")) == 6


def test_fewer_regions_leave_no_old_series(tmp_path):
    out = tmp_path / "out"
    record = write_maps(tmp_path / "TMT.nc", anomalies())
    mwcdr("trend", record, "--region", "all", "-o", out)
    old = files_in(out, "series_*.txt")
    said = mwcdr("trend", record, "--region", "tropics", "-o", out).stderr
    assert files_in(out, "series_*.txt") == ["series_1.txt"] and "series_2.txt" in said
    assert aside(out) == [name for name in old if name != "series_1.txt"]


def test_a_list_may_be_written_anew_for_each_month(few_orbits, tmp_path):
    for month in ("05", "06", "07"):
        (tmp_path / "list").write_text("\n".join(map(str, few_orbits.glob(f"*2011-{month}*"))))
        assert "earlier run" not in grid(f"@{tmp_path / 'list'}", "-o", tmp_path / "out")
    assert len(files_in(tmp_path / "out", "*.nc")) == 6
