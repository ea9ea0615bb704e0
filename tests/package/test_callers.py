"""The C and Fortran examples, built against a moved install."""
import csv
from pathlib import Path

import pytest
from harness import files_in, mwcdr, sample, sanitizer_flag
from planted_swaths import scan_times, write_swath

ASAN = sanitizer_flag(otherwise="-fsanitize=address")


@pytest.fixture(scope="module", params=["c", "fortran"])
def programs(request, install, tmp_path_factory):
    """Under AddressSanitizer, which also reports leaks, and in Fortran with traps on."""
    fortran = f"-std=f2008 -Wall -Werror -fcheck=all -ffpe-trap=invalid,zero,overflow {ASAN}"
    return install.build(request.param, tmp_path_factory.mktemp(request.param),
                         f"-DCMAKE_Fortran_FLAGS={fortran}",
                         f"-DCMAKE_C_FLAGS=-Wall -Wextra -Wpedantic -Werror {ASAN}")


def test_decode_an_orbit(programs, install):
    name = "NSS.AMAX.NK.D14118.S0643.E0837.B8297374.WI"
    done = install.run(programs / "decode_orbit", sample(f"l1b/data/orbits/{name}"))
    rows = csv.DictReader(sample("l1b/data/expected/amsua_files.csv").open())
    [expected] = [row for row in rows if row["file"] == name]
    means = {line.split()[1]: float(line.split()[2]) for line in done.stdout.splitlines()}
    assert len(means) == 13 and done.stderr == ""
    for channel, mean in means.items():
        assert mean == pytest.approx(float(expected[f"ch{channel}_mean_ta_k"]), abs=0.0011)


def test_water_vapour_from_arrays(programs, install):
    assert install.run(programs / "water_vapour").stdout.splitlines() == [
        "vapour 50.6 mm, liquid 0.03 mm", "vapour 53.1 mm, liquid 0.45 mm",
        "vapour 60.3 mm, liquid 1.20 mm"]


def test_a_model_column_gives_what_rss_has_for_the_standard_atmosphere(programs, install):
    seen = [
        float(line.split()[1])
        for line in install.run(programs / "model_column").stdout.splitlines()
    ]
    assert seen == pytest.approx([267.70, 247.23, 225.94, 218.08], abs=0.3)


def test_a_merge(programs, install, tmp_path):
    for platform in ("NOAA-15", "NOAA-18"):
        write_swath(tmp_path / f"{platform}.nc", scan_times(0, 800), platform=platform)
    mwcdr("grid", tmp_path, "--layer", "TMT", "--keep-thin", "-o", tmp_path / "grids")
    listed = install.run(programs / "merge_grids", tmp_path / "grids", tmp_path / "out").stdout
    [record] = files_in(tmp_path / "out", "uat4_tb_*_avrg_chTMT_201106_201106.nc")
    assert str(tmp_path / "out" / record) in listed.splitlines()


def test_misuse_gets_a_status_and_a_message_through_pkg_config(install, tmp_path):
    flags = install.run("pkg-config", "--cflags", "--libs", "mwcdr",
                        env={"PKG_CONFIG_PATH": f"{install.prefix}/lib/pkgconfig"}).stdout.split()
    install.run("cc", "-std=c11", "-Wall", "-Wextra", "-Werror", ASAN,
                Path(__file__).parent / "misuse.c", *flags, f"-Wl,-rpath,{install.prefix}/lib",
                "-o", tmp_path / "misuse")
    done = install.run(tmp_path / "misuse")
    assert done.stdout + done.stderr == ""
