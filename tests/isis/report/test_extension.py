import io
from typing import NamedTuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.report.barcodes import bars
from isis.report.extension import Destination, Document, Label, Part, Spill


class Row(NamedTuple):
    key: str
    number: int


@given(st.lists(st.text(st.characters(), max_size=300), max_size=200))
def test_a_spill_sorts_as_python_does_and_can_be_read_twice(tmp_path_factory, keys):
    rows = [Row(key, number) for number, key in enumerate(keys * 20)]
    with isis.create(tmp_path_factory.mktemp("spill") / "db", profile="ps2") as db, Spill(db, Row) as spill:
        spill.sort(rows)
        assert list(spill) == list(spill) == sorted(rows, key=lambda row: row.key)


def test_a_barcode_has_the_widths_of_code_128():
    """Start B, i, 7, the check character (104 + 73 + 2 * 23) % 103 = 17, and the stop."""
    drawn = bars("i7")
    edges = [edge for start, width in drawn for edge in (start, start + width)]
    widths = "".join(str(after - before) for before, after in zip(edges, edges[1:]))  # noqa: RUF007
    assert widths == "211214" + "142112" + "312131" + "123221" + "2331112"


def test_a_labels_text_stays_text_and_a_pdf_needs_bytes(db):
    Destination(db, page := io.StringIO(), "html").write(Document(["T"], [Part("", [Label(["<b>"], "i7")])]))
    assert "&lt;b&gt;" in page.getvalue()
    assert page.getvalue().count("<rect") == len(bars("i7"))
    with pytest.raises(isis.IsisError, match="binary stream"):
        Destination(db, page, "pdf")
