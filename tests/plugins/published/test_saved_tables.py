"""A table gives the same trend however it was saved, or a message that says why not."""
import calendar
import datetime

import numpy as np
import pytest

from harness import mwcdr
from planted_records import results

DATES = [datetime.date(1998 + i // 12, i % 12 + 1, 1) for i in range(48)]
VALUES = np.round(np.random.default_rng(0).normal(np.arange(48) / 100, 0.1), 3)
TREND = np.polyfit(np.arange(48) / 120, VALUES, 1)[0]


def table(date="%Y-%m", header="date,value", separator=",", values=VALUES):
    return "".join([header + "\n"] + [f"{day.strftime(date)}{separator}{value}\n"
                                      for day, value in zip(DATES, values)])


FORMS = {
    **{date: table(date) for date in [
        "%Y%m", "%Y-%m-%d", "%Y/%m/15", "%Y-%m-%dT00:00:00Z", "%Y-%m-%d 00:00", "%m/%Y", "%d.%m.%Y",
        "%m/%d/%Y", "15/%m/%Y", "%b %Y", "%b-%y", "%d-%b-%Y", '"%B %d, %Y"', "%YM%m"]},
    "mark": "\ufeff" + table(),
    "utf-16": table().replace("\n", "\r\n").encode("utf-16"),
    "decimal commas": table(header="DATE;Value", separator=";").replace(".", ","),
    "title and blanks": "Anomalies 1998-2001,\n,\n" + table().replace("\n1999", "\n\n,\n1999"),
    "year and month": table("%Y,%m", "YEAR,Month,value"),
    "month first": table("%b %Y", "mon year value", " "),
    "no header": table("%Y\t%m", "", "\t"),
    "newest first": "\n".join(["date,value"] + table().splitlines()[:0:-1]),
    "index": ",date,value\n" + "".join(f"{i},{line}\n"
                                       for i, line in enumerate(table().splitlines()[1:])),
    "decimal years": "".join(f"{1998 + i / 12:.2f} {value}\n" for i, value in enumerate(VALUES)),
    "months across": "\n".join([",".join(["Year", *calendar.month_abbr[1:]])] + [
        ",".join(map(str, [1998 + i, *row])) for i, row in enumerate(VALUES.reshape(4, 12))]),
    "fills": table() + "2002-01,-99.9\n2002-02,999\n2002-03,NA\n2002-04,\n2002-05,-9999\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_same_trend(form, tmp_path):
    content = FORMS[form]
    (tmp_path / "t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    found = results("trend", tmp_path / "t.csv")
    assert (found["n"], found["first"], len(found["trends"])) == (48, "1998-01", 1)
    assert found["trend"] == pytest.approx(TREND, abs=1e-6)


@pytest.mark.parametrize("content, cause", [
    ("date,value\n01/02/2000,1\n02/03/2000,2\n03/04/2000,4\n", "--date-order"),
    (table() + "1999-05,0.1\n", "line 50: a second row for 1999-05"),
    (table().replace("1999-05", "1999-15"), "line 18"),
    (table().replace("1998-01", "1998-o1"), "line 2:"),
    (table().replace(str(VALUES[7]), "0.1o"), '"0.1o" in column value'),
    (table().replace(".", ","), "decimal commas"),
    ("<html>\n1999,1\n2000,2\n2001,3\n</html>", "web page"),
])
def test_refusals(content, cause, tmp_path):
    (tmp_path / "t.csv").write_text(content)
    message = mwcdr("trend", tmp_path / "t.csv", status=1).stderr
    assert cause in message and "t.csv" in message
