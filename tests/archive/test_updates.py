"""The same grids for any number of workers, order of inputs, shards, and history of runs."""
import random
import shutil
import subprocess

from harness import BUILD, COMMAND, assert_same_files, files_in, mwcdr
from orbit_archive import days_from, write_archive


def grid(*arguments, status=0):
    return mwcdr("grid", "--keep-thin", *arguments, status=status).stderr


def changed_since(folder, stamps):
    """Return the satellite-months whose files are new, and bring the stamps up to date."""
    now = {path.name: path.stat().st_mtime_ns for path in folder.glob("*.nc")}
    changed = {name[:7] + name[11:-3] for name in now if stamps.get(name) != now[name]}
    stamps.update(now)
    return sorted(changed)


def test_workers_and_order_change_no_bit(archive, tmp_path):
    assert len(files_in(archive / "grids", "*.nc")) == 24
    paths = sorted((archive / "orbits").iterdir())
    for jobs in (2, 9):
        random.Random(jobs).shuffle(paths)
        grid(*paths, "-j", jobs, "-o", tmp_path / str(jobs))
        assert_same_files(archive / "grids", tmp_path / str(jobs))


def test_shards_share_a_folder(archive, tmp_path):
    command = [COMMAND, "grid", archive / "orbits", "--keep-thin", "-o", tmp_path, "--shard"]
    shards = [subprocess.Popen([*command, f"{k}/4"], stderr=subprocess.PIPE, text=True)
              for k in range(1, 5)]
    written = [int(shard.communicate()[1].split("wrote ")[1].split()[0]) for shard in shards]
    assert [shard.returncode for shard in shards] == [0] * 4
    assert sum(written) == 24 and max(written) <= 8
    assert_same_files(archive / "grids", tmp_path)
    assert "reused 6 of 6" in grid(archive / "orbits", "-o", tmp_path)


def test_only_what_has_changed_is_redone(archive, orbits, tmp_path):
    inputs, out, stamps = tmp_path / "orbits", tmp_path / "out", {}
    shutil.copytree(archive / "orbits", inputs)
    late = (inputs / "NOAA-18.2011-06-19.03").rename(tmp_path / "late")
    grid(inputs, "-o", out)
    assert len(changed_since(out, stamps)) == 6

    assert "reused 6 of 6 satellite-months" in grid(inputs, "-o", out)
    assert changed_since(out, stamps) == []

    late.rename(inputs / "late")
    write_archive(inputs, "new", orbits["NOAA-15"], days_from(2011, 8, 9, 1))
    assert "reused 5 of 7" in grid(inputs, "-o", out)
    assert changed_since(out, stamps) == ["NOAA-15_201108", "NOAA-18_201106"]
    grid(inputs, "-o", tmp_path / "scratch")
    assert_same_files(tmp_path / "scratch", out)

    (out / "NOAA-15_TTS_201105.nc").unlink()
    (out / "NOAA-18_TLS_201107.nc").write_bytes(b"spoilt")
    grid(inputs, "-o", out)
    assert changed_since(out, stamps) == ["NOAA-15_201105", "NOAA-18_201107"]
    assert_same_files(tmp_path / "scratch", out)


def test_other_options_or_tables_redo_the_months_that_use_them(archive, tmp_path):
    out, stamps = tmp_path / "out", {}
    tables = tmp_path / "plugins/data/layers"
    tables.mkdir(parents=True)

    def redone(*flags):
        grid(archive / "orbits", "--layer", "TLS", "--plugin-path", tmp_path / "plugins", *flags,
             "-o", out)
        return len(changed_since(out, stamps))

    assert [redone(), redone("--no-diurnal"),
            redone(), redone(),
            redone("--redo")] == [6, 6, 6, 0, 6]
    for name, months in (("MSU.toml", 0), ("AMSU-A.toml", 6)):
        text = (BUILD / "lib/mwcdr/data/layers" / name).read_text()
        (tables / name).write_text(text.replace("[7, 10]", "[8, 10]"))
        assert redone() == months


def test_a_reused_month_still_reports_its_cut_file(archive, tmp_path):
    cut = tmp_path / "cut"
    cut.write_bytes((archive / "orbits/NOAA-15.2011-06-19.03").read_bytes()[:30000])
    first, second = (grid(cut, "-o", tmp_path / "out", status=3) for _ in range(2))
    assert "reused 1 of 1" in second and first.splitlines()[0] == second.splitlines()[0]
    assert str(cut) in second
