#!/usr/bin/python3
"""kernel_speed.py [WORD...]: what each trick of plugins/*/fast gains, or those with these words.

A copy of the kernels is compiled without the trick, and takes turns with the real ones, orbit by
orbit. Each figure is the median ratio of their processor times. It takes about two minutes.
"""
import ctypes
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from harness import BUILD, ROOT  # noqa: E402
from planted_swaths import PERIOD, fly, scan_times  # noqa: E402

KERNELS = ["angle", "diurnal", "cell sums", "view sums"]
FLAGS = ["-std=c++20", "-O2", "-DNDEBUG", "-fPIC", "-fvisibility=hidden", "-ffp-contract=off",
         "-fno-math-errno", "-fno-trapping-math", "-fopenmp-simd", f"-I{ROOT}/sdk/include",
         *(f"-I{folder}" for folder in ROOT.glob("sdk/lib/*/include"))]

GOES_PLAIN = r"std::isnan\(layer.target_of\(scan\)\)"  # when the kernel leaves a scan to science/
# The file that holds each trick, a pattern for it, and what takes its place.
TRICKS = {
    "the polynomial sine": (
        "adjust/fast/lanes.hpp", r"constexpr float kRounder.*?\n}",
        "return {__builtin_cosf(6.2831853F * turns), __builtin_sinf(6.2831853F * turns)};}"),
    "the transposes": (
        "adjust/fast/lanes.hpp", r"using HalfLanes.*?\n}",
        '_Pragma("GCC unroll 4") for (int k = 0; k < 4; ++k) rows[k] = FloatLanes{'
        + ", ".join(f"terms[zone_start[{lane}] + k]" for lane in range(8)) + "};}"),
    "the prefetch of footprints' cells": (
        "grid/fast/cell_sums.cpp", r"if \(!std::isnan\(layer.kelvin\[row \+ view\]\)\)", "if (0)"),
    "the prefetch of half scans' cells": (
        "grid/fast/cell_sums.cpp", r"fetch\(view, 0\);\s*fetch[^;]*;", ""),
    "the spare sums": ("grid/fast/scatter.hpp", r"kLaneNumbers \+ spare(.*)(void\* sum =)",
                       r"IntLanes{} - 1\1 if (index_[lane] < 0) return; \2"),
    "eight footprints at a time": ("grid/fast/cell_sums.cpp", GOES_PLAIN, "!layer.by_half_scans()"),
    "eight views of a half scan at a time": (
        "grid/fast/cell_sums.cpp", GOES_PLAIN, "layer.by_half_scans()"),
    "eight view sums at a time": ("grid/fast/cell_sums.cpp", r"sum_views\(places, kelvin.data\(\)",
                                  "grid::add_views(places, kelvin"),
}


def compiled(source, target, *includes):
    subprocess.run(["c++", *FLAGS, *(f"-I{folder}" for folder in includes), "-c", source,
                    "-o", target], check=True)
    return target


def compile_kernels(folder, plugin, trick=None):
    """As one unit, like the build."""
    copy = shutil.copytree(ROOT / "plugins" / plugin, folder / plugin)
    if trick:
        path, pattern, replacement = trick
        text, count = re.subn(pattern, replacement, (folder / path).read_text(), 1, re.S)
        assert count == 1, f"{path} no longer holds {pattern}"
        (folder / path).write_text(text)
    sources = sorted([*copy.glob("*/*.cpp"), *copy.glob("month_sums.cpp")])
    (copy / "all.cpp").write_text("".join(f'#include "{source}"\n' for source in sources))
    return compiled(copy / "all.cpp", copy / "all.o", copy)


def linked(target, objects):
    needed = subprocess.check_output(["ldd", BUILD / "lib/mwcdr/adjust.so"], text=True)
    subprocess.run(["c++", "-shared", *objects.values(), "-Wl,--start-group",
                    *BUILD.glob("sdk/lib/*/*.a"), "-Wl,--end-group,--as-needed",
                    BUILD / "lib/libmwcdr.so", *re.findall(r"=> (/\S+)", needed),
                    f"-Wl,-rpath,{BUILD}/lib", "-o", target], check=True)
    return target


def fresh_copy(library):
    """With sums of its own, since where they lie in memory changes the times."""
    handle, path = tempfile.mkstemp(".so", dir=library.parent)
    os.close(handle)
    return ctypes.CDLL(shutil.copy(library, path))


def take_turns(*sides, rounds=12, orbits=56):
    """Return microseconds by orbit, side and kernel. A side is a library, and if it is plain."""
    archive = np.ones((100, 250_000))  # reading an orbit's 2 MB pushes the sums out of the cache
    flown = []
    for orbit in range(orbits):
        times = scan_times(orbit * PERIOD, 760)
        latitude, longitude, _, ascending = fly(times)
        flown.append((times, ascending.astype("i1"), latitude.astype("f4"), longitude.astype("f4")))
    seconds = np.zeros((rounds * orbits, len(sides), len(KERNELS)))
    for turn, results in enumerate(seconds):
        if turn % orbits == 0:
            libraries = [fresh_copy(library) for library, _ in sides]
        for side in (0, 1) if turn % 2 else (1, 0):
            archive[(2 * turn + side) % len(archive)].sum()
            arrays = (*flown[turn % orbits], results[side])
            libraries[side].time_orbit(bytes(ROOT / "products"), sides[side][1],
                                       ctypes.c_size_t(760), *(array.ctypes for array in arrays))
    return 1e6 * seconds


def print_row(name, cells):
    print(f"| {name} | " + " | ".join(cells) + " |", flush=True)


def print_ratios(name, times):
    print_row(name, [f"{ratio:.2f}" for ratio in np.median(times[:, 1] / times[:, 0], axis=0)])


def in_microseconds(times):
    return [f"{time:.0f}" for time in np.median(times, axis=(0, 1))]


def main(*words):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        objects = {plugin: compile_kernels(folder, plugin) for plugin in ("adjust", "grid")}
        objects["timer"] = compiled(Path(__file__).with_suffix(".cpp"), folder / "timer.o",
                                    folder / "adjust", folder / "grid")
        real = linked(folder / "real.so", objects), False
        print_row("times as long without", KERNELS)
        alike = take_turns(real, real)
        print_ratios("nothing, which shows the noise", alike)
        for number, (title, trick) in enumerate(TRICKS.items()):
            if words and not any(word in title for word in words):
                continue
            plugin = Path(trick[0]).parts[0]
            changed = {**objects, plugin: compile_kernels(folder / str(number), plugin, trick)}
            print_ratios(title, take_turns(real, (linked(folder / "other.so", changed), False)))
        if not words:
            plain = real[0], True
            times = take_turns(plain, plain, rounds=1, orbits=28)
            print_row("microseconds an orbit, plain", in_microseconds(times))
        print_row("microseconds an orbit, fast", in_microseconds(alike))


if __name__ == "__main__":
    main(*sys.argv[1:])
