"""mwcdr check passes our plugins, and names the fault of each broken one."""
from pathlib import Path

import pytest
from harness import BUILD, compile_plugin, mwcdr, sample

HERE = Path(__file__).parent


@pytest.mark.parametrize("plugin", sorted((BUILD / "lib" / "mwcdr").glob("*.so")),
                         ids=lambda path: path.stem)
def test_our_plugins_pass(plugin):
    report = mwcdr("check", plugin).stdout
    assert "FAIL" not in report and report.count("ok  ") >= 8


def test_a_decoder_passes_with_a_sample():
    orbit = sample("l1b/data/orbits/NSS.AMAX.NK.D14118.S0643.E0837.B8297374.WI")
    assert "ok    samples" in mwcdr("check", BUILD / "lib" / "mwcdr" / "amsua.so", orbit).stdout
    refused = mwcdr("check", BUILD / "lib" / "mwcdr" / "mhs.so", orbit, status=1).stdout
    assert "FAIL  samples" in refused


def test_the_faulty_plugin_passes_without_its_fault(tmp_path):
    mwcdr("check", compile_plugin(HERE / "faulty.c", tmp_path / "faulty.so"))


@pytest.mark.no_sanitizer
@pytest.mark.parametrize("flag, check, cause", [
    ("-DFAULT=WRONG_ABI", "loads", "ABI version 99"),
    ("-DNO_ENTRY", "loads", "mwcdr_plugin_entry"),
    ("-DFAULT=CRASH_ON_LOAD", "loads", "Segmentation fault"),
    ("-DEXTRA_EXPORT", "exports", "helper"),
    ("-DFAULT=NO_SUMMARY", "describes", "faulty has no summary"),
    ("-DFAULT=CRASH_IN_PROBE", "probes", "Segmentation fault"),
    ("-DFAULT=READS_PAST_HEAD", "probes", "Segmentation fault"),
    ("-DFAULT=CLAIMS_ALL", "probes", "claims"),
    ("-DFAULT=CRASH_IN_CREATE", "creates", "Segmentation fault"),
    ("-DFAULT=CRASH_IN_SURVEY", "foreign-input", "Segmentation fault"),
    ("-DFAULT=CRASH_IN_PUSH", "odd-datasets", "step faulty"),
    ("-DFAULT=EXITS", "odd-datasets", "ended the program"),
    ("-DFAULT=PRINTS", "odd-datasets", "printed: debugging"),
    ("-DFAULT=HANGS", "odd-datasets", "did not end within 3 s"),
    ("-DFAULT=NO_CAUSE", "odd-datasets", "gave no cause"),
    ("-DFAULT=UNREPEATABLE", "repeats", "step faulty"),
])
def test_a_fault_fails_by_name(flag, check, cause, tmp_path):
    plugin = compile_plugin(HERE / "faulty.c", tmp_path / "faulty.so", flag)
    timeout = 3 if "HANGS" in flag else 60
    report = mwcdr("check", plugin, "--timeout", timeout, status=1).stdout
    first = next(line for line in report.splitlines() if line.startswith("FAIL"))
    assert first.split()[1] == check and cause in first, report
