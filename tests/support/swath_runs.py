"""Runs a chain on one input, and hands back the swath that it writes."""
import numpy as np
import xarray as xr
from harness import mwcdr

ORBITS = ("l1b/data/orbits/NSS.AMAX.NK.D11172.S2050.E2244.B6813941.GC.gz",
          "l1b/data/orbits/NSS.AMAX.NK.D14118.S0643.E0837.B8297374.WI")


def run_swath(folder, source, *steps, status=0):
    """Return the swath, with the command's messages in its attribute "stderr".

    The source is a path, bytes, or a list of records.
    """
    if isinstance(source, (bytes, bytearray, list)):
        (folder / "input").write_bytes(b"".join(source) if isinstance(source, list) else source)
        source = folder / "input"
    output = folder / "swath.nc"
    output.unlink(missing_ok=True)
    options = [word for step in steps for word in ("-s", step)]
    done = mwcdr("run", source, *options, "-o", output, status=status)
    return xr.load_dataset(output, decode_times=False).assign_attrs(stderr=done.stderr)


def refusal(folder, content, *steps, status=1):
    """Return the messages for an input that gives no output."""
    (folder / "bad").write_bytes(b"".join(content) if isinstance(content, list) else content)
    options = [word for step in steps for word in ("-s", step)]
    done = mwcdr("run", folder / "bad", *options, "-o", folder / "none.nc", status=status)
    assert not (folder / "none.nc").exists()
    return done.stderr


def seconds(text):
    """Seconds since 1970 of an ISO time."""
    return (np.datetime64(text, "ms") - np.datetime64(0, "ms")) / np.timedelta64(1, "s")
