"""Each page's `console` and `python` blocks run in order, in a folder of their own.

A line after a command must appear in its output. A command that ends in `# exit 1` must fail.
"""

import re
import shlex
from pathlib import Path

import pytest

import gesp.serials
import isis
from docs import commands
from tests.samples import copy_fixture

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(console|python)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_examples_run_and_say_what_the_page_shows(page, cli, gesp, tmp_path):
    copy_fixture("dos-without-settings", tmp_path / "floppy")
    names = {}
    for kind, text in blocks(page):
        if kind == "python":
            exec(text, names)
            continue
        for example in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, *shown = example.splitlines()
            program, *arguments = shlex.split(command, comments=True)
            output = {"isis": cli, "gesp": gesp}[program](*arguments, status=int(command.endswith("# exit 1"))).output
            for line in shown:
                assert " ".join(line.split()) in " ".join(output.replace("\\", "/").split()), command


def test_the_command_reference_is_current():
    assert commands.PAGE.read_text(encoding="utf-8").split() == commands.reference().split(), "Run: make docs"


def test_every_public_name_is_in_the_manual():
    code = " ".join(re.findall(r"`([^`\n]+)`", (ROOT / "docs" / "python.md").read_text(encoding="utf-8")))
    members = [name for kind in (isis.Database, isis.Record, isis.Format, gesp.Centre) for name in vars(kind)]
    names = {*isis.__all__, *gesp.__all__, *gesp.serials.__all__, *members}
    assert {name for name in names if not name.startswith("_")} - set(re.findall(r"\w+", code)) == set()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]+`", "", page.read_text(encoding="utf-8"))
    for name, anchor in re.findall(r"\]\(([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8")
