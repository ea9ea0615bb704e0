"""What was written against each release still builds against an install of this build."""
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import xarray as xr
from harness import ROOT


@pytest.fixture(scope="module")
def sources(release, tmp_path_factory):
    """The release's examples/ and sdk/, from the history."""
    folder = tmp_path_factory.mktemp("sources")
    try:
        archive = subprocess.run(["git", "-C", ROOT, "archive", release.name, "examples", "sdk"],
                                 capture_output=True, check=True).stdout
    except (FileNotFoundError, subprocess.CalledProcessError):
        pytest.skip(f"no git history with the commit {release.name}")
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def test_each_header_is_installed_and_compiles_alone(release, install):
    include = install.prefix / "include"
    installed = {str(path.relative_to(include)) for path in include.rglob("*.h*")}
    assert set((release / "headers.txt").read_text().split()) <= installed

    def compile_header(name):
        compiler = ("cc", "-xc", "-std=c11") if name.endswith(".h") else ("c++", "-std=c++20")
        install.run(*compiler, "-fsyntax-only", f"-I{include}", include / name)
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(compile_header, sorted(installed)))


def test_each_cmake_target_still_exists(sources, install, tmp_path):
    libraries = [name for path in sources.glob("sdk/lib/*/CMakeLists.txt")
                 for name in re.findall(r"mwcdr_add_library\(\s*(\w+)", path.read_text())]
    assert "text" in libraries
    targets = " ".join(f"mwcdr::{name}" for name in ["sdk", "mwcdr", *libraries])
    (tmp_path / "main.cpp").write_text("int main() {}\n")
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.25)\nproject(user LANGUAGES C CXX)\n"
        "find_package(mwcdr REQUIRED COMPONENTS libraries)\nadd_executable(user main.cpp)\n"
        f"target_link_libraries(user PRIVATE {targets})\n")
    install.run(install.build(tmp_path, tmp_path / "build") / "user")


def test_each_example_builds_and_works(release, sources, install, tmp_path):
    # The build type None leaves out optimisation, which would only take time.
    built = {path.parent.name: install.build(path.parent, tmp_path / path.parent.name,
                                             "-DCMAKE_BUILD_TYPE=None")
             for path in sources.glob("examples/*/CMakeLists.txt")}
    plugins = [plugin for folder in built.values() for plugin in folder.glob("*.so")]
    assert {"atms.so", "template.so", "toy.so"} <= {plugin.name for plugin in plugins}
    for plugin in plugins:
        assert "FAIL" not in install.run("mwcdr", "check", plugin).stdout, plugin

    kelvin = xr.load_dataset(release / "swath.nc").brightness_temperature.astype(float)
    for language in "c", "fortran":
        assert install.run(built[language] / "water_vapour").stdout.startswith("vapour 50.6 mm")
        lines = install.run(built[language] / "decode_orbit", release / "swath.nc").stdout
        means = np.array([line.split()[2] for line in lines.splitlines()], float)
        assert means == pytest.approx(kelvin.mean(["scan", "fov"]).values, abs=0.0011)
