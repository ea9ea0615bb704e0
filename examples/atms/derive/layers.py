"""Derive data/layers/ATMS.toml: the views whose weighting functions best match AMSU-A's layers.

Usage: layers.py OUTPUT, with mwcdr on the PATH.
"""
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path

import netCDF4
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

DATA = Path(__file__).resolve().parents[1] / "data"
VIEWS = 96
HALF = VIEWS // 2
TLT_VIEWS = 27  # inward as far as AMSU-A's eighth view reaches
TLS_VIEWS = 12  # on each side: as wide as AMSU-A's four
NOISE_PENALTY = 1e-7  # for each unit of the summed squared weights
HEADER = """\
# Made by derive/layers.py, to match AMSU-A's weighting functions over land and ocean in the US
# standard atmosphere. A misfit is the summed size of the differences in weight, air and surface,
# over the worse surface. Views count from 1.
"""


def weighting_functions(folder: Path, *options: str) -> dict[str, Array]:
    """Return each layer's shares by surface: of every level of air, the skin and space."""
    with tempfile.TemporaryDirectory() as output:
        subprocess.run(["mwcdr", "weights", "--plugin-path", str(folder), *options, "-o", output],
                       check=True, stdout=subprocess.DEVNULL)
        with netCDF4.Dataset(f"{output}/weights.nc") as file:
            file.set_auto_mask(False)
            file.set_auto_chartostring(False)
            shares = np.dstack([file["weight"][:] * file["thickness"][:],
                                file["surface_weight"][:], file["space_weight"][:]])
            return dict(zip(map(str, netCDF4.chartostring(file["layer_name"][:])), shares))


def single_views(folder: Path, channel: int) -> Array:
    """Return the functions of the views from the edge to nadir, each made a layer of its own."""
    (folder / "data/layers/ATMS.toml").write_text("".join(
        f'[V{view}]\nchannel = {channel}\nreference = "nominal"\nviews = [[{view}, {view}]]\n'
        for view in range(1, HALF + 1)))
    functions = weighting_functions(folder, "--instrument", "ATMS")
    return np.array([functions[f"V{view}"] for view in range(1, HALF + 1)])


def misfit(function: Array, target: Array) -> float:
    return float(abs(function - target).sum(-1).max())


def half_scan_weights(views: Array, target: Array) -> str:
    """Ridge regression, with the weights held to the sum of AMSU-A's."""
    design = views[:TLT_VIEWS].reshape(TLT_VIEWS, -1)
    total = round(float(target.sum() / design[0].sum()), 4)
    system = np.ones((TLT_VIEWS + 1, TLT_VIEWS + 1))
    system[:-1, :-1] = design @ design.T + NOISE_PENALTY * np.eye(TLT_VIEWS)
    system[-1, -1] = 0
    weights = np.linalg.solve(system, np.append(design @ target.ravel(), total))[:-1].round(5)
    weights[-1] += total - weights.sum()  # rounding must not change the gain
    rows = textwrap.fill(" ".join(f"{weight:.5f}," for weight in weights), 96,
                         initial_indent="  ", subsequent_indent="  ")
    error = misfit(np.tensordot(weights, views[:TLT_VIEWS], 1), target)
    return (f"half_scan_weights = [\n{rows}\n]"
            f"  # misfit {error:.4f}; amplifies noise {np.linalg.norm(weights):.2f} times")


def best_views(views: Array, target: Array, spans: list[tuple[int, int]]) -> str:
    """Choose among spans of the left half, from 1, and mirror the best."""
    error, first, last = min((misfit(views[a - 1:b].mean(0), target), a, b) for a, b in spans)
    ranges = [[first, last], [VIEWS + 1 - last, VIEWS + 1 - first]]
    if last == HALF:
        ranges = [[first, VIEWS + 1 - first]]
    return f"views = {ranges}  # misfit {error:.4f}"


def table(name: str, channel: int, reference: str, *lines: str) -> str:
    return f'\n[{name}]\nchannel = {channel}\nreference = "{reference}"\n' + "\n".join(lines) + "\n"


def main(output: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(DATA / "instruments", folder / "data/instruments")
        (folder / "data/layers").mkdir()
        views = {channel: single_views(folder, channel) for channel in (6, 8, 10)}
        now, early = (weighting_functions(folder, "--instrument", "AMSU-A", "--method", method)
                      for method in ("v4", "v3.0"))
    text = HEADER + table(
        "TLT", 6, "nominal", half_scan_weights(views[6], now["TLT"]),
        "variants.first-weights." + half_scan_weights(views[6], early["TLT"]))
    central = [(first, HALF) for first in range(1, HALF)]
    for layer, channel in ("TMT", 6), ("TTS", 8):
        text += table(layer, channel, "nadir", best_views(views[channel], now[layer], central),
                      "variants.narrow." + best_views(views[channel], early[layer], central))
    slant = [(first, first + TLS_VIEWS - 1) for first in range(1, HALF - TLS_VIEWS)]
    text += table("TLS", 10, "nominal", best_views(views[10], now["TLS"], slant))
    Path(output).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
