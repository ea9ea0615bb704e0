"""Every kind of table reads the same however it is saved, and a wrong cell is refused."""
import json
import re
import resource
from functools import partial

import numpy as np
import pandas as pd
import pytest
import sensor_files as made
import xarray as xr
from harness import mwcdr, sample, stored_values
from planted_grids import Satellite, merge, product, span
from planted_records import MONTHS, anomalies, write_maps
from saved_forms import saved_forms
from simulated import GRID_STEPS, simulate

VIEWS = range(1, 12)
LEVELS = 1000, 850, 700, 500, 300, 200, 100, 50
TABLES = {
    "series": "date,value\n" + "".join(
        f"{1998 + i // 12}-{i % 12 + 1:02},{np.sin(i) + i / 100:.3f}\n" for i in range(48)),
    "sondes": "station,date,latitude,longitude,pressure,temperature\n" + "".join(
        f"Alert,{month // 12}-{month % 12 + 1:02},-20.5,-30.5,{level},"
        f"{220 + level / 20 + np.sin(i * level) + i * level / 1e5:.2f}\n"
        for i, month in enumerate(MONTHS[:36]) for level in LEVELS),
    "months": "platform,action,first,last,layers\n"
              "NOAA-11,drop,1991-03,1991-05,TLT TMT\nNOAA-12,use,1991-02,1992-07,\n",
    "bad periods": "platform,start,end,instrument,channel\n"
                   "NOAA-9,1986-12-30,1986-12-31,MSU,3\n"
                   "NOAA-9,1987-01-01 00:00:10,1987-01-01 00:00:50,,\n",
    "roll": "platform,month,roll_deg\nNOAA-9,1986-12,-0.75\nNOAA-9,1987-01,1.125\n",
    "offsets": "platform,channel,view,offset_k\n" + "".join(
        f"NOAA-9,2,{view},{view / 8 - 0.75:.3f}\n" for view in VIEWS),
    "antenna": f"platforms,channel,{','.join(f'view_{view}' for view in VIEWS)}\n" + "".join(
        f"NOAA-9,{channel},{','.join(f'0.00{view}' for view in VIEWS)}\n"
        for channel in (1, 2, 3, 4)),
    "nonlinearity": "platform,channel,u,d1,d2\nNOAA-9,2,,0.9,0.000009\nNOAA-9,3,-4.5,,\n",
    "thermometers": "platform,prt,e0,e1,e2\n" + "".join(
        f"NOAA-9,{prt},10.25,0.5,-0.00001\n" for prt in ("1A", "1B", "2A", "2B")),
    "heights": "platform,date,mean,cos1,sin1,cos2,sin2\n"
               "NOAA-9,1986-12-31,861.5,-3.5,2.25,1.0,0.5\n"
               "NOAA-9,1987-01-01,860.5,-3.5,2.0,1.0,0.5\n",
    "crossings": "platform,orbit,time,local_time\n" + "".join(
        f"NOAA-9,{1000 + i},1986-12-30 {(102 * i) // 60:02}:{102 * i % 60:02}:00,14.25\n"
        for i in range(9)),
    "flaws": "platform,offset_k,target_factor\nNOAA-14,-0.9,0.05\nNOAA-12,0.5,0.01\n",
}
STEPS = {"bad periods": "exclude:periods=", "roll": "angle:scan-corrections=",
         "offsets": "angle:scan-corrections=", "antenna": "antenna:table=",
         "nonlinearity": "recalibrate:nonlinearity=", "thermometers": "msu:thermometers=",
         "heights": "locate:replace-heights=all,heights="}


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    (folder / "orbit").write_bytes(b"".join(made.msu_file()))
    write_maps(folder / "record.nc", anomalies()[:36], layer="TMT", months=MONTHS[:36])
    merge(folder, [Satellite(name, span("1991-01", "1992-12")) for name in ("NOAA-11", "NOAA-12")])
    return folder


def read(inputs, kind, content, refused=False):
    """Return what a table leads to, or the messages if it is to be refused."""
    table, out = inputs / "mine.csv", inputs / "out.nc"
    table.write_bytes(content if isinstance(content, bytes) else content.encode())
    words = {
        "series": ["trend", table, "--json"],
        "sondes": ["compare", inputs / "record.nc", table, "--json"],
        "months": ["merge", inputs / "grids", "--months", table, "--fit", "offsets", "--draws", 0,
                   "-o", inputs / "merged"],
        "crossings": ["crossings", table],
        "flaws": ["run", "-s", "simulate:satellites=NOAA-14,from=2003-07,to=2003-07,days=1,"
                  f"footprints=1000,flaws={table}", "-o", out],
    }.get(kind) or ["run", inputs / "orbit", "-s", f"{STEPS[kind]}{table}", "-o", out]
    if refused:  # Without the sondes, compare has too few inputs.
        return mwcdr(*words, status=2 if kind == "sondes" else 1).stderr
    done = mwcdr(*words)
    if kind == "months":
        [record] = inputs.glob("merged/*_avrg_*.nc")
        return xr.load_dataset(record).satellites_used.sum("time").values.tolist()
    return stored_values(out) if out in words else done.stdout.lower()


@pytest.mark.parametrize("kind", TABLES)
def test_every_form_gives_the_same(inputs, kind):
    plain = read(inputs, kind, TABLES[kind])
    for name, form in saved_forms(TABLES[kind]).items():
        assert read(inputs, kind, form) == plain, name


@pytest.mark.parametrize("kind, right, wrong, line", [
    ("series", "1998-03,0.929", "1998-03,250.1", 4),
    ("series", "2001-12,", "Dez 2001,", 49),
    ("series", "1998-03,", "1998-03-45,", 4),
    ("sondes", "-20.5", "-120.5", 2),
    ("sondes", "-30.5", "400", 2),
    ("sondes", ",850,", ",85000,", 3),
    ("sondes", "Alert,", "Alert,x", 2),
    ("sondes", ",850,262.50", ",850,-10.65", 3),
    ("months", "TLT TMT", "MT", 2),
    ("months", "TLT TMT", "TLT-TMT", 2),
    ("months", "NOAA-12", "NOA-12", 3),
    ("months", "NOAA-12", "", 3),
    ("months", "1991-03", "1991-13", 2),
    ("months", "1991-03", "1991.03", 2),
    ("months", "1991-03", "3/4/1991", 2),
    ("months", "NOAA-12,use,1991-02,1992-07", "Total", 3),
    ("months", "drop", "dorp", 2),
    ("months", "TLT TMT", "TLT TMT,", 2),
    ("months", "TLT TMT", "+", 2),
    ("months", "NOAA-12", '"', 3),
    ("months", "layers", "layres", 1),
    ("months", "layers", "first", 1),
    ("bad periods", "NOAA-9", "NOAA-90", 2),
    ("bad periods", "MSU,3", "MSU,5", 2),
    ("bad periods", "MSU,3", "MSU,2.5", 2),
    ("bad periods", "MSU,3", "MHS,3", 2),
    ("bad periods", "1986-12-30", "1986-02-30", 2),
    ("bad periods", "00:00:50", "00:61:50", 3),
    ("bad periods", "channel", "chanel", 1),
    ("bad periods", "channel", "ch", 1),
    ("bad periods", "channel", "chnanel", 1),
    ("bad periods", "channel", "Channel No.", 1),
    ("bad periods", "platform,", "NOAA-9,1986-01-01,1986-01-02,,\nplatform,", 1),
    ("roll", "NOAA-9,1987", "NOA-9,1987", 3),
    ("roll", "-0.75", "-0,75", 2),
    ("offsets", "NOAA-9,2,3,", "NOAA-9,2,3.5,", 4),
    ("offsets", "NOAA-9,2,3,", "NOAA-9,1.5,3,", 4),
    ("antenna", "NOAA-9,2", "NOAA-9 NOAA-99,2", 3),
    ("antenna", "NOAA-9,4", "NOAA-9,5", 5),
    ("antenna", "NOAA-9,4", "NOAA-9,3", 5),
    ("nonlinearity", "NOAA-9,3", "NOAA-9,13", 3),
    ("nonlinearity", "-4.5", "1e30", 3),
    ("thermometers", "NOAA-9,2A", "NOOA-9,2A", 4),
    ("thermometers", "2B", "2A", 5),
    ("heights", "1987-01-01", "1986-12-31", 3),
    ("heights", "2.25", "NA", 2),
    ("crossings", "14.25", "1425", 2),
    ("crossings", "local_time", "local_tiem", 1),
    ("flaws", "NOAA-14", "NOAA-41", 2)])
def test_a_wrong_cell_is_refused_with_its_row(inputs, kind, right, wrong, line):
    assert right in TABLES[kind]
    said = read(inputs, kind, TABLES[kind].replace(right, wrong, 1), refused=True)
    assert "mine.csv" in said and f"line {line}:" in said


@pytest.mark.parametrize("layers, used", [
    ("all", 21), ("TLT+TMT", 21), ("tlt/tmt", 21), ("TLT and TMT", 21), ('"TLT, TMT"', 21),
    ("TLT", 24)])
def test_the_layers_of_a_row_of_months(inputs, layers, used):
    assert read(inputs, "months", TABLES["months"].replace("TLT TMT", layers)) == [used, 18]


@pytest.mark.parametrize("rows", [["TLT,TMT,"], ["TLT,TMT,"] * 2, ["TLT,TMT"]])
def test_a_list_of_layers_does_not_spill_into_the_note(inputs, rows):
    text = "platform,action,first,last,layers,note\n" + "".join(
        f"NOAA-11,drop,1991-03,1991-05,{row}\n" for row in rows)
    assert "mine.csv, line 2:" in read(inputs, "months", text, refused=True)


def test_every_row_may_end_in_a_separator(inputs):
    head, body = TABLES["roll"].split("\n", 1)
    padded = head + "\n" + body.replace("\n", ",\n")
    assert read(inputs, "roll", padded) == read(inputs, "roll", TABLES["roll"])


def test_a_layer_at_hand_is_known(tmp_path):
    satellites = [Satellite(name, span("1991-01", "1992-12")) for name in ("NOAA-11", "NOAA-12")]
    for satellite in satellites:
        satellite.write(tmp_path / "grids", "OWN")
    (tmp_path / "months.csv").write_text(TABLES["months"].replace("TLT TMT", "own"))
    options = "--months", tmp_path / "months.csv", "--fit", "offsets", "--draws", 0
    for chosen in (), ("--layer", "TMT"):
        record, _ = merge(tmp_path, satellites, *options, *chosen)
        assert record.satellites_used.sum("time").values.tolist() == [24, 18]
    own = product(tmp_path, "avrg", "OWN")
    assert own.satellites_used.sum("time").values.tolist() == [21, 18]


@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("place, notes", [
    (2, {3: '"provisional', 40: 'final"'}), (2, {3: '"provisional', 4: 'final"'}),
    (0, dict.fromkeys(range(2, 49), '"')), (1, dict.fromkeys(range(2, 49), '"')),
    (2, {3: '"one\nand, then, more; and; more"'}), (0, {3: '"one\n\ntwo"'})])
def test_quotes_swallow_no_rows(inputs, separator, place, notes):
    rows = [line.split(",") for line in TABLES["series"].splitlines()]
    text = "".join(separator.join([*row[:place], notes.get(i, "note"), *row[place:]]) + "\n"
                   for i, row in enumerate(rows))
    assert read(inputs, "series", text) == read(inputs, "series", TABLES["series"])


def test_quotes_swallow_no_months_or_soundings(inputs):
    text = ('platform,action,first,last,note\nNOAA-11,drop,1991-03,1991-05,"see Mears\n'
            'NOAA-12,use,1991-02,1992-07,ditto"\n')
    assert read(inputs, "months", text) == [21, 18]
    dittos = TABLES["sondes"].replace("Alert", '"').replace('"', "Alert", 1)
    assert read(inputs, "sondes", dittos) == read(inputs, "sondes", TABLES["sondes"])


def test_a_column_of_ones_own_is_no_slip(inputs):
    text = "platform,start,end{}\nNOAA-9,1987-01-01 00:00:10,1987-01-01 00:00:50{}\n"
    own = read(inputs, "bad periods", text.format(",change,channel_notes", ",me,none"))
    assert own == read(inputs, "bad periods", text.format("", ""))


def test_sondes_with_two_temperatures_are_refused(inputs):
    text = TABLES["sondes"].replace("temperature", "temperature_raw,temperature_mean")
    said = read(inputs, "sondes", re.sub(r"(,[\d.]+\n)", r",1.5\1", text), refused=True)
    assert '"temperature_raw" and "temperature_mean"' in said
    spread = re.sub(r"(,[\d.]+\n)", r",1.5\1", text.replace("raw,temperature_mean", "sd,temp"))
    assert read(inputs, "sondes", spread) == read(inputs, "sondes", TABLES["sondes"])


def test_a_row_of_units_counts_as_the_heading_does(inputs):
    head, body = TABLES["sondes"].split("\n", 1)
    said = read(inputs, "sondes", f"{head}\n,,deg,deg,hPa,degF\n{body}", refused=True)
    assert "not in Fahrenheit" in said
    pascals = f"{head}\n,,deg,deg,Pa,K\n" + re.sub(r"(,[\d.]+\n)", r"00\1", body)
    assert read(inputs, "sondes", pascals) == read(inputs, "sondes", TABLES["sondes"])


def test_dates_in_a_spreadsheets_own_order(inputs):
    plain = read(inputs, "bad periods", TABLES["bad periods"])
    for dates in (("12/30/86", "12/31/86", "1/1/87 12:00:10 AM", "1/1/87 12:00:50 AM"),
                  ("30.12.1986", "31.12.1986", "1.1.1987 1:00:10+01", "1.1.1987 0:00:50 UTC")):
        text = "platform,start,end,instrument,channel\nNOAA-9,{},{},MSU,3\nNOAA-9,{},{}\n"
        assert read(inputs, "bad periods", text.format(*dates)) == plain


def test_sondes_as_people_have_them(inputs):
    def trend(text):
        return json.loads(read(inputs, "sondes", text))["sonde_aw"]
    text = TABLES["sondes"]
    plain = trend(text)
    german = text.replace(",", ";").replace(".", ",")
    assert trend(text.replace(",1000,", ',"1,000",')) == plain
    assert trend(german.replace(";1000;", ";1.000;")) == plain
    assert trend(text.replace("Alert", '"Alert\n1999,2,3"')) == plain
    pascals = pd.read_csv(inputs / "mine.csv").eval("pressure = pressure * 100")
    assert trend(pascals.rename(columns={"pressure": "pressure (Pa)"}).to_csv()) == plain
    assert trend(text.replace(",262.50", ",0")) == trend(text.replace(",262.50", ","))
    misspelt = text.replace("latitude", "lattitude")
    assert "named latitude" in read(inputs, "sondes", misspelt, refused=True)
    unsettled = re.sub(r"\.\d+", "", text).replace(",1000,", ',"1,000",')
    said = read(inputs, "sondes", unsettled, refused=True)
    assert 'line 2: "1,000" in column pressure may be 1000 or' in said


@pytest.mark.parametrize("heading", ["No.", "n"])
def test_a_column_that_counts_the_rows_is_no_series(inputs, heading):
    lines = TABLES["series"].replace(",", " ").splitlines()
    counted = "".join(f"{i or heading} {line}\n" for i, line in enumerate(lines))
    assert read(inputs, "series", counted) == read(inputs, "series", TABLES["series"])


def test_a_column_that_counts_the_rows_keeps_its_number(tmp_path):
    (tmp_path / "a.txt").write_text("No. date a b\n" + "".join(
        f"{i + 1} {1990 + i} {i / 100} {i / 50}\n" for i in range(9)))
    found = json.loads(mwcdr("trend", tmp_path / "a.txt", "--column", 2, "--json").stdout)
    assert (found["column"], found["trend"]) == ("a", 0.1)


def test_numbers_with_units_are_named(inputs):
    text = TABLES["series"].replace("\n", "K\n")
    said = read(inputs, "series", text, refused=True)
    assert 'line 2: "0.000K" in column valueK is not a number' in said


@pytest.mark.parametrize("name", ['=HYPERLINK("x"),y', "+1;@2", "#3", "'quoted'", "-a\tb",
                                  "a,1,2\n3,4'"])
def test_a_name_stays_text_and_is_read_back(tmp_path, name):
    swath = simulate(tmp_path / "plain.nc", footprints=37000).assign_attrs(platform=name)
    swath.to_netcdf(tmp_path / "named.nc")
    for command in "crossings", "heights":
        mwcdr(command, tmp_path / "named.nc", "-o", tmp_path / "table.csv")
        table = pd.read_csv(tmp_path / "table.csv", skiprows=int(command == "heights"))
        assert set(table.platform) == {"'" + name}
    comment = (tmp_path / "table.csv").read_text().splitlines()[0]
    assert comment.startswith("# ") and not set(",;\t") & set(comment)

    pd.DataFrame({"platform": table.platform, "month": "2003-07", "roll_deg": 1}).to_csv(
        tmp_path / "roll.csv", index=False)
    mwcdr("run", tmp_path / "named.nc", "-s", f"angle:scan-corrections={tmp_path}/roll.csv",
          "-o", tmp_path / "rolled.nc")
    assert xr.load_dataset(tmp_path / "rolled.nc").note_scan_corrections == "corrected for roll"


def test_fit_scan_keeps_a_name_as_text(tmp_path):
    simulate(tmp_path, "angle", *GRID_STEPS, days=10)
    grid = xr.load_dataset(tmp_path / "NOAA-14_TMT_200307.nc").assign_attrs(platform="=1+1,x")
    grid.to_netcdf(tmp_path / "named.nc")
    for fit, table in ("roll", "roll.csv"), ("offsets", "view_offsets.csv"):
        mwcdr("fit-scan", tmp_path / "named.nc", "--fit", fit, "-o", tmp_path / fit)
        assert set(pd.read_csv(tmp_path / fit / table).platform) == {"'=1+1,x"}


def test_level_3_writes_only_plain_names(tmp_path):
    mwcdr("level3", sample("released/2f0dd99/level2"), "--reference", "@a;b", "-o", tmp_path)
    [series] = tmp_path.glob("*.csv")
    assert set(pd.read_csv(series).reference) == {"ab"}


@pytest.mark.parametrize("option, value", [
    ("--target-factors", "NOAA-11=1e30"), ("--target-factors", "NOAA-11=0,noaa11=0.01"),
    ("--target-pull", "1e30"), ("--diurnal-error", "1e30")])
def test_an_impossible_option_is_refused(inputs, tmp_path, option, value):
    said = mwcdr("merge", inputs / "grids", option, value, "-o", tmp_path, status=2).stderr
    assert option[2:] in said


def capped(*words, **options):
    limit = partial(resource.setrlimit, resource.RLIMIT_AS, (2048_000_000,) * 2)
    return mwcdr(*words, preexec_fn=limit, **options)


@pytest.mark.no_sanitizer
@pytest.mark.parametrize("text, limit", [
    ("a." * 100_000 + "a = 1", "32 levels"), ("[" + "a." * 100_000 + "a]", "32 levels"),
    ("a = " + "[" * 100_000, "32 levels"),
    ("".join(f"k{i} = 1\n" for i in range(100_000)), "10000 keys"),
    ("".join(f"[t{i}]\n" for i in range(100_000)), "10000 keys")], ids=range(5))
def test_toml_has_limits(inputs, tmp_path, text, limit):
    (tmp_path / "big.toml").write_text(text)
    said = capped("grid", inputs / "orbit", "--layer-definitions", tmp_path / "big.toml",
                  "-o", tmp_path / "out", status=1).stderr
    assert "big.toml, line " in said and f"over the limit of {limit}" in said


@pytest.mark.no_sanitizer
def test_a_huge_file_is_refused_unread(inputs, tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(2 ** 31)
    months = inputs / "grids", "--months", tmp_path / "huge"
    for words, status in (months, 1), ([f"@{tmp_path}/huge"], 2):
        said = capped("merge", *words, "-o", tmp_path / "out", status=status).stderr
        assert "huge: is over the limit of" in said


@pytest.mark.no_sanitizer
def test_millions_of_soundings_are_read(inputs, tmp_path):
    head, *rows = TABLES["sondes"].splitlines(keepends=True)
    (tmp_path / "all.csv").write_text(head + "".join(rows) * 9100)
    found = capped("compare", inputs / "record.nc", tmp_path / "all.csv", "--json", "-j", 1).stdout
    assert (tmp_path / "all.csv").stat().st_size > 96e6
    assert json.loads(found)["sonde_aw"] == json.loads(
        read(inputs, "sondes", TABLES["sondes"]))["sonde_aw"]
