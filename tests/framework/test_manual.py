"""The manual against the product: its links lead somewhere, and its flags and commands exist."""
import json
import re

import pytest
from harness import ROOT, mwcdr

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Those of other programs, and of the recipe that docs/recipes.md makes up.
OTHER_FLAGS = {"--build", "--cflags", "--config", "--headless", "--install", "--libs", "--prefix",
               "--raw", "--screenshot", "--test-dir", "--variable", "--window-size"}


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture(scope="module")
def flags_by_command():
    recipes = json.loads(mwcdr("plugins", "--json").stdout)["recipes"]
    names = ["info", "run", "plugins", "check", *(recipe["name"] for recipe in recipes)]
    return {name: {"--help", *re.findall(r"--[\w-]+", mwcdr(name, "--help").stdout)}
            for name in names}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_fits_the_product(page, flags_by_command):
    text = page.read_text()
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors_of(target)), (path, anchor)
    flag = r"(?<![\w|-])--[a-z][\w-]*"
    assert set(re.findall(flag, text)) <= OTHER_FLAGS.union(*flags_by_command.values())
    for name, rest in re.findall(r"(?:^ *|`)mwcdr ([a-z][\w-]*)([^`#\n]*(?:`| -o ))", text,
                                 re.MULTILINE):
        assert set(re.findall(flag, rest)) <= flags_by_command[name], name
