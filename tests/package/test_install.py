"""The install, the Debian package, and the tutorial as it is written."""
import json
import re
import shutil

import pytest
import xarray as xr
from harness import BUILD, ROOT, files_in
from planted_swaths import scan_times, write_swath


def run_main_job(install, command, folder):
    swath = write_swath(folder / "swath.nc", scan_times(0, 800))
    install.run(command, "record", swath, "--keep-thin", "-o", "out", cwd=folder)
    assert len(files_in(folder / "out", "uat4_tb_*_avrg_ch*.nc")) == 4


def test_a_moved_install_uses_nothing_of_the_checkout(install, tmp_path):
    listing = json.loads(install.run("mwcdr", "plugins", "--json").stdout)
    assert listing["folders"] == [f"{install.prefix}/lib/mwcdr"] and listing["failures"] == []
    assert (install.prefix / "lib/libmwcdr.so.1").is_symlink()
    for path in (install.prefix / "lib").rglob("*"):
        if path.suffix in (".cmake", ".pc"):
            assert str(ROOT) not in path.read_text() and "/first" not in path.read_text(), path
    run_main_job(install, "mwcdr", tmp_path)


@pytest.mark.no_sanitizer
def test_the_debian_package(install, tmp_path):
    install.run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    [package] = tmp_path.glob("mwcdr_*.deb")
    needs = install.run("dpkg-deb", "--field", package, "Depends").stdout
    for library in ("libnetcdf", "libeccodes", "libhdf4-0-alt", "liblapacke", "libdeflate",
                    "libcurl", "libpugixml", "ca-certificates"):
        assert library in needs
    install.run("dpkg-deb", "--extract", package, tmp_path / "root")
    run_main_job(install, tmp_path / "root/usr/bin/mwcdr", tmp_path)


def test_the_manual_page_has_every_general_option(install):
    page = (install.prefix / "share/man/man1/mwcdr.1").read_text().replace("\\-", "-")
    general = install.run("mwcdr", "run", "--help").stdout.split("General options")[1]
    assert set(re.findall(r"--[a-z-]+", general)) <= set(re.findall(r"--[a-z-]+", page))


@pytest.mark.parametrize("typed, offered", [
    ("mwcdr hyd", "hydrology"), ("mwcdr grid --keep-t", "--keep-thin"),
    ("mwcdr grid --jo", "--jobs"),
    ("mwcdr run x -s scre", "screen"), ("mwcdr record --show", "--show-chain")])
def test_bash_completion(typed, offered, install):
    script = (f'source "$1"; COMP_WORDS=({typed}); COMP_CWORD={len(typed.split()) - 1}; '
              '_mwcdr mwcdr "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"')
    completion = install.prefix / "share/bash-completion/completions/mwcdr"
    assert install.run("bash", "-c", script, "bash", completion).stdout.split() == [offered]


def test_the_tutorial_quotes_its_code_and_its_commands_work(install, tmp_path):
    blocks = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S)
    sources = [
        path.read_text() for path in (ROOT / "examples/tutorial").rglob("*") if path.is_file()
    ]
    assert len(blocks) > 6
    for language, code in blocks:
        assert language == "sh" or any(code in source for source in sources), code
    for example in ("template", "tutorial"):
        shutil.copytree(ROOT / "examples" / example, tmp_path / example)
    strict = "-Wall -Wextra -Wpedantic -Werror"
    install.run("bash", "-ec", "".join(code for language, code in blocks if language == "sh"),
                cwd=tmp_path, env={"CFLAGS": strict, "CXXFLAGS": strict})
    grid = xr.open_dataset(tmp_path / "grids/ToySat_TMT_202311.nc")
    assert grid["count"].sum() == 700
    assert float(grid.brightness_temperature.mean()) == pytest.approx(255, abs=0.5)

    templates = tmp_path / "template/build"
    for plugin in templates.glob("*.so"):
        install.run("mwcdr", "check", plugin)
    install.run("mwcdr", "run", "sample.toy", "-s", "gain:gain=2", "-s", "gain-cpp:gain=0.25", "-o",
                "x.nc", cwd=tmp_path,
                env={"MWCDR_PLUGIN_PATH": f"{templates}:{tmp_path}/tutorial/build"})
    assert xr.open_dataset(tmp_path / "x.nc").brightness_temperature.max() == 127.5
