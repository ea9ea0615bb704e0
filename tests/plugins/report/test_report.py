"""The report's content, and that a browser opens it without complaint."""
import html
import os
import re
import shutil
import subprocess

import pytest

import planted_grids as planted
from harness import mwcdr, sample
from planted_records import results, temperatures, write_maps

MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture(scope="module", name="merged")
def merged_report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    satellites = planted.trio()
    satellites[2].platform = MARKUP
    satellites[0].count[3] = 1
    planted.vary_targets(satellites, [0.01, 0.03, -0.02])
    planted.add_noise(satellites, 1)
    planted.merge(folder, satellites, "--fit", "target,offsets", "--draws", "40")
    mwcdr("report", folder / "out", "-o", folder)
    return folder


def test_a_record_has_every_part(merged):
    page = (merged / "report.html").read_text()
    for part in ["Global mean", "Trend map", "Trend by latitude", "Months in the mean",
                 "equator crossing", "Target factor", "Before the merge", "After the step target",
                 "After the step offsets", "<td>NOAA-10</td><td>1989-04</td>", "mwcdr_steps"]:
        assert page.count(part) == 1, part
    found = results("trend", *merged.glob("out/*_avrg_*"))
    assert f"{found['trend']:.3f} ± {1.96 * found['stderr_ar1']:.3f} K/decade" in page
    assert not re.search(r'(href|src)="(?!data:|#)', page)
    assert not re.search(r"\b(nan|inf)\b", re.sub(r'"data:[^"]*"', "", page))


def test_names_stay_text(merged, tmp_path):
    record = write_maps(tmp_path / f"{MARKUP}.nc", temperatures(), layer=MARKUP, note_x=MARKUP,
                        **{"a<b>": "</dd><script>"})
    mwcdr("report", record, "-o", tmp_path / "page.html")
    for path in (tmp_path / "page.html", merged / "report.html"):
        page = path.read_text()
        assert MARKUP in html.unescape(page)
        assert not re.search("<img|<script|a<b>", page, re.IGNORECASE)


def test_a_browser_logs_nothing(merged, tmp_path):
    browser = shutil.which("chromium") or pytest.skip("no chromium")
    # The frame's error shows that errors do reach the log.
    (tmp_path / "frame.html").write_text(
        f'<script>planted_error()</script><iframe src="{(merged / "report.html").as_uri()}" '
        'onload="document.title = contentDocument.querySelectorAll(\'figure\').length"></iframe>')
    done = subprocess.run([
        browser, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-sync", "--disable-background-networking", "--disable-component-update",
        "--allow-file-access-from-files", "--enable-logging=stderr", "--dump-dom",
        f"--user-data-dir={tmp_path / 'profile'}", *(["--no-sandbox"] if os.geteuid() == 0 else []),
        (tmp_path / "frame.html").as_uri()
    ], capture_output=True, text=True, check=True, timeout=120)
    logged = [line for line in done.stderr.splitlines() if ":CONSOLE" in line]
    assert len(logged) == 1 and "planted_error" in logged[0], logged
    assert f"<title>{(merged / 'report.html').read_text().count('<figure>')}</title>" in done.stdout


def test_record_reports_on_two_far_months(tmp_path):
    mwcdr("record", sample("l1b/data/orbits"), "--keep-thin", "-o", tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert re.findall("<h2>(.*?)</h2>", page) == ["TLS", "TLT", "TMT", "TTS", "Quality"]
    assert page.count("Months with data: 2.") == 4 and "Trend map" not in page
    mwcdr("report", tmp_path / "grids", "-o", tmp_path / "grids.html")
    assert (tmp_path / "grids.html").read_text().count("<figure>") == 4


def test_swath_and_hydrology_maps(tmp_path):
    orbit = sorted(sample("l1b/data/orbits").iterdir())[0]

    def maps_of(path):
        mwcdr("report", path, "-o", tmp_path)
        return dict(re.findall("<figcaption>(.*?) <span>(.*?)</figure>",
                               (tmp_path / "report.html").read_text()))

    assert "Channel 1, 23.8 GHz, antenna temperature" in maps_of(orbit)
    for profile in ("cf", "atbd"):
        mwcdr("hydrology", orbit, "--profile", profile, "-o", tmp_path / profile)
    maps = maps_of(tmp_path / "cf")
    assert ">mm</text>" in maps["total precipitable water (TPW)"]
    assert maps == maps_of(tmp_path / "atbd")
    mwcdr("level3", tmp_path / "cf", "--resolution", "2.5", "-o", tmp_path / "level3")
    assert maps_of(next(tmp_path.glob("level3/*.nc"))).keys() == maps.keys()
