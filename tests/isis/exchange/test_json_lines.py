import io

from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.exchange.jsonl import json_line
from tests.samples import make, scratch

texts = st.text("ab é^<>{}%", min_size=1) | st.text('aé"\\\n\x1b\x7f\xa0', min_size=1)
records = st.lists(st.lists(st.tuples(st.integers(1, 9999), texts), max_size=4), min_size=1, max_size=5)


@given(records, st.sampled_from(["cp850", "utf-8"]))
def test_every_line_is_what_the_json_library_gives(records, encoding):
    with scratch() as folder, isis.open(make(folder / "db", records, encoding=encoding)) as db:
        db.export(stream := io.BytesIO())
        assert stream.getvalue().decode() == "".join(map(json_line, db))
