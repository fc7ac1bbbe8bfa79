import io

from hypothesis import given, settings
from hypothesis import strategies as st

from isis.exchange.iso2709 import pack_iso
from isis.exchange.iso_frames import Frames
from isis.exchange.iso_plain import plain_records
from isis.storage.records import joined

fields = st.lists(st.tuples(st.integers(0, 998), st.text("ab #0", max_size=50).map(str.encode)), max_size=5)
files = st.lists(fields, min_size=1, max_size=3)


def body(fields):
    directory, data = joined(fields)
    return tuple(directory), data


def written(records):
    return b"".join(pack_iso(*joined(record)) for record in records)


@given(files, st.sampled_from([b"\n", b"\r\n", b""]))
def test_both_readers_give_what_was_written(records, line_end):
    data = written(records).replace(b"\n", line_end)
    assert [fields for _, _, fields in Frames(io.BytesIO(data))] == records
    assert plain_records(data) == list(map(body, records))


@settings(max_examples=400)
@given(files, st.integers(0, 400), st.sampled_from([b"", b"0", b"7", b"#", b"x", b"11"]))
def test_the_quick_reader_accepts_no_damage_that_the_careful_one_reports(records, place, replacement):
    data = written(records).replace(b"\n", b"")
    data = data[: place % len(data)] + replacement + data[place % len(data) + 1 :]
    careful = [fields for _, _, fields in Frames(io.BytesIO(data))]
    if (quick := plain_records(data)) is not None:
        assert quick == [body(fields) if isinstance(fields, list) else None for fields in careful]
