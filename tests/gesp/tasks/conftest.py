import shutil

import pytest
from click.testing import CliRunner

import gesp
from gesp.cli.main import main
from gesp.titles import with_field

TITLE = {
    1: "Centre",
    2: "20240102",
    3: "20240102",
    6: "Quarterly",
    7: "Currently received",
    10: "Revue des essais",
    29: "P",
    33: "90 EUR",
    34: "Agence Exemple",
    36: "^eclaims@example.org",
    37: "CMD-24-1",
    41: "Permanent",
}


def add_title(centre, fields):
    mfn = centre.db.add(sorted((TITLE | fields).items()))
    centre.db.update_index()
    return mfn


def set_fields(centre, mfn, fields):
    record = centre.db[mfn]
    for tag, text in fields.items():
        record = with_field(record, tag, text)
    centre.db.replace(mfn, record.fields)


def states(centre, title=1):
    return [(row.issue, row.status) for row in centre.expected(title, all=True)]


@pytest.fixture(scope="package")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("centre") / "lib"
    CliRunner().invoke(main, ["init", str(folder), "--encoding", "utf-8"], catch_exceptions=False)
    with gesp.open(folder, "r+") as centre:
        centre.subscribe(add_title(centre, {43: "2023 19(1-4)"}), first="Vol. 20, no. 1, January 2024")
    return folder


@pytest.fixture
def centre(original, tmp_path):
    """One purchased quarterly, with a subscription for 2024 and the volume before it typed."""
    with gesp.open(shutil.copytree(original, tmp_path / "lib"), "r+") as opened:
        yield opened
