"""RATPAC-A, on made-up files in the layout that another program reads."""
import zipfile

import numpy as np
import pytest
import xarray as xr
from harness import mwcdr
from planted_grids import LONGITUDE, SINE
from planted_records import anomalies, results, write_maps

LEVELS = np.array([1013.25, 850, 700, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30])
TITLES = {"NH": "northern-hemisphere", "SH": "southern-hemisphere", "GLOBE": "global",
          "TROPICS (30S-30N)": "30S-30N", "NH Extratropics": "30N-90N",
          "SH Extratropics": "90S-30S", "TROPICS (20S-20N)": "20S-20N"}
BY_LEVEL = np.log(LEVELS / 200)  # K/decade; each region adds a tenth of its place


def annual_text(titles=TITLES, by_level=BY_LEVEL):
    lines = []
    for title in titles:
        lines += [f"  {title}", " year surf " + " ".join(f"{level:.0f}" for level in LEVELS[1:])]
        for year in range(1985, 2005):
            values = (by_level + list(TITLES).index(title) / 10) * (year - 1995) / 10
            if year == 1992:
                values[3] = 999
            lines.append(f"{year:5}" + "".join(f"{value:10.5f}" for value in values))
    return "\n".join(lines) + "\n"


@pytest.fixture
def annual(tmp_path):
    with zipfile.ZipFile(tmp_path / "RATPAC-A-annual-levels.txt.zip", "w") as bundle:
        bundle.writestr("RATPAC-A-annual-levels.txt", annual_text())
    return tmp_path / "RATPAC-A-annual-levels.txt.zip"


@pytest.mark.parametrize("order, encoding", [(1, "utf-8"), (-1, "utf-16")])
def test_regions_go_by_their_titles(order, encoding, tmp_path):
    (tmp_path / "renamed").write_text(annual_text(list(TITLES)[::order]), encoding, newline="\r\n")
    rows = {row["column"]: row for row in results("trend", tmp_path / "renamed")["trends"]}
    assert len(rows) == 91 and rows["global 500 hPa"]["n"] == 19
    for place, region in enumerate(TITLES.values()):
        found = [rows[f"{region} {level}"]["trend"] for level in ("surface", "500 hPa", "30 hPa")]
        assert found == pytest.approx(BY_LEVEL[[0, 3, 12]] + place / 10, abs=1e-4)


@pytest.mark.parametrize("layer", ["TLT", "TMT", "TLS"])
def test_compare_weights_the_levels_as_the_satellite_does(layer, annual, tmp_path):
    record = write_maps(tmp_path / "r.nc", anomalies(0.2 + SINE + 0 * LONGITUDE), layer=layer)
    found = results("compare", annual, record, "--region", "30N-90N")
    mwcdr("weights", "--layer", layer, "-o", tmp_path)
    land = xr.load_dataset(tmp_path / "weights.nc").isel(layer=0, surface=0)
    air = land.weight * land.thickness
    rates = np.log(land.pressure.clip(30) / 200)
    sondes = 0.4 + float(((air * rates).sum() + land.surface_weight * BY_LEVEL[0])
                         / (air.sum() + land.surface_weight))
    assert [row["trend"] for row in found["trends"]] == pytest.approx(
        [0.95 - sondes, 0.95, sondes], abs=1e-3)


def test_compare_with_a_series_and_what_it_refuses(annual, tmp_path):
    series = tmp_path / "tlt.csv"
    series.write_text("".join(f"{1985 + i},{0.01 * i}\n" for i in range(20)))
    globe = results("compare", series, annual)
    assert globe["trend"] - results("compare", series, annual, "--region", "tropics")[
        "trend"] == pytest.approx(0.4, abs=1e-4)
    assert "only northern-hemisphere, southern" in mwcdr("compare", series, annual, "--region",
                                                         "arctic", status=2).stderr
    assert "one record" in mwcdr("compare", series, series, annual, status=2).stderr


def test_seasons_are_averaged_into_whole_years(tmp_path):
    lines = []
    for place, layer in enumerate(("850-300 mb", "300-100 mb", "100-50 mb")):
        lines += [layer, "year season NH SH Globe Tropics NH Extra SH Extra 20N-S"]
        lines += [f"{1990 + i // 4} {i % 4 + 1} " + " ".join(
            f"{(place + region / 10) * i / 40:.4f}" for region in range(7)) for i in range(42)]
    (tmp_path / "s.txt").write_text("\n".join(lines))
    found = results("trend", tmp_path / "s.txt", "--column", "global 300-100")
    assert (found["n"], found["trend"]) == (10, pytest.approx(1.2, abs=1e-4))
    (tmp_path / "s.txt").write_text("\n".join(lines).replace("NH SH Globe", "Globe NH SH"))
    assert "do not start with NH" in mwcdr("trend", tmp_path / "s.txt", status=1).stderr


@pytest.mark.parametrize("change, cause", [
    (lambda text: text.replace("GLOBE", "Arctic"), 'line 47: the title "arctic" names no known'),
    (lambda text: text.replace("(20S-20N)", ""), "a second block starts for 30S-30N"),
    (lambda text: text.replace("400 300", "300 400"), "the levels are not"),
    (lambda text: text[:-25], "line 154: has 12 values, and not 14"),
    (lambda text: text.replace("999.00000", "*********"), "is not a number")], ids=range(5))
def test_another_layout_is_refused(change, cause, tmp_path):
    (tmp_path / "RATPAC-A.txt").write_text(change(annual_text()))
    assert cause in mwcdr("trend", tmp_path / "RATPAC-A.txt", status=1).stderr


@pytest.mark.parametrize("order", [1, -1])
def test_one_block_is_an_ordinary_table(order, tmp_path):
    _, heading, *rows = annual_text(["GLOBE"]).splitlines()
    (tmp_path / "RATPAC-A.txt").write_text("\n".join([heading, *rows[::order]]))
    assert results("trend", tmp_path / "RATPAC-A.txt")["column"] == "surf"
