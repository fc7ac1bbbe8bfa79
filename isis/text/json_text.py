"""JSON as we write it: readable UTF-8, one value a line."""

import json
import re
from typing import Any

from isis.record import Field
from isis.speedups import twinned

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_AWKWARD = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_CONTROL_OR_AWKWARD = re.compile(r"[\x00-\x1f" + _AWKWARD.pattern[1:])


def json_text(value: Any) -> str:
    """Undecodable bytes, and characters that steer a terminal or end a line, become `\\u` escapes."""
    text = _encode(value)
    return text if text.isprintable() else _AWKWARD.sub(lambda character: f"\\u{ord(character[0]):04x}", text)


@twinned
def plain_json(fields: list[Field], /) -> str | None:
    """What `json_text` gives for a record's fields, if nothing in them needs an escape."""
    pairs = ", ".join([f'[{tag}, "{text}"]' for tag, text in fields])
    if "\\" in pairs or pairs.count('"') > 2 * len(fields):
        return None
    return f"[{pairs}]" if pairs.isprintable() or not _CONTROL_OR_AWKWARD.search(pairs) else None
