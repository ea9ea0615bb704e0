"""A few simulated six-hour dumps for each month, and what tests of --source ask of a run."""
import os
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

import netCDF4
from harness import assert_same_files, files_in
from mock_archive import dump_key
from ncep_dumps import SOUNDERS, six_hours

NOAA_15, NOAA_18, NOAA_19 = 206, 209, 223


def thin_dumps(year, months, codes=(NOAA_15, NOAA_18), instrument="AMSU-A", every=40):
    """Return the dumps of so many months from January on, by "bucket/key".

    Each month has its first and last two cycles, so that satellites fly on across its ends, and one
    in its middle. Those at the very ends are left out, since they reach into other months.
    """
    starts = [datetime(year + i // 12, i % 12 + 1, 1) for i in range(months + 1)]
    times = [time for start, end in zip(starts, starts[1:]) for time in (
        start + timedelta(hours=6), start + timedelta(hours=12), start + timedelta(days=14),
        end - timedelta(hours=6), end)]
    return {dump_key(time, SOUNDERS[instrument].folder): six_hours(instrument, time, codes, every)
            for time in times[:-1]}


def write_dumps(dumps, folder):
    folder.mkdir(exist_ok=True)
    for key, content in dumps.items():
        (folder / Path(key).name).write_bytes(content)
    return folder


def passing_bytes(output):
    """Return the size of all that lies in an output's folder for downloads, while a run goes on."""
    total = 0
    for folder, _, names in os.walk(output / ".mwcdr/downloads"):
        for name in names:
            with suppress(FileNotFoundError):
                total += os.stat(Path(folder, name)).st_size
    return total


def inputs_of(path):
    with netCDF4.Dataset(path) as file:
        return [Path(name).name for name in file.mwcdr_inputs.splitlines()]


def assert_same_run(first, second):
    """Check that two folders have the same values from the same inputs, and the same findings."""
    assert_same_files(first, second)
    for name in files_in(first, "*.nc"):
        assert sorted(inputs_of(first / name)) == sorted(inputs_of(second / name)), name
    assert (first / "quality.csv").read_text() == (second / "quality.csv").read_text()
