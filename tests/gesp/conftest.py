import pytest

import isis
from gesp.titles import with_field


@pytest.fixture
def demo(gesp, tmp_path):
    gesp("init", "demo", "--sample")
    return tmp_path / "demo"


@pytest.fixture
def change(demo):
    """Sets fields of one sample record: change(1, {42: "1995 8(1)"})."""

    def set_fields(mfn, values):
        with isis.open(demo, "r+") as db:
            record = db[mfn]
            for tag, text in values.items():
                record = with_field(record, tag, text)
            db.replace(mfn, record.fields)
            db.update_index()

    return set_fields
