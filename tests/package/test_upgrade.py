"""An install over an earlier one, whose plugins and recipes had other names."""
import os
from pathlib import Path

import pytest
from installs import install_to


@pytest.mark.parametrize("staged", [False, True])
def test_retired_files_go_and_the_users_own_stay(tmp_path, staged):
    prefix = tmp_path / "prefix"
    destination = str(tmp_path / "stage") if staged else ""
    folder = Path(f"{destination}{prefix}/lib/mwcdr")
    (folder / "recipes").mkdir(parents=True)
    retired = [folder / "locate.so", folder / "recipes/grid-locate.toml"]
    own = [folder / "mine.so", folder / "recipes/grid-mine.toml"]
    for path in retired + own:
        path.write_text("old")
    install_to(prefix, env={**os.environ, "DESTDIR": destination})
    assert [path for path in retired + own if path.exists()] == own
    assert (folder / "navigation.so").exists()
