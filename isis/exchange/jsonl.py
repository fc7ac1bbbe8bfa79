"""JSON Lines: `{"mfn": 1, "fields": [[24, "Title"], [70, "Author"]]}` on each line."""

import json
from collections.abc import Iterator
from typing import Any, BinaryIO

from isis.exchange.export_job import Outgoing
from isis.exchange.source import Incoming
from isis.exchange.textfiles import TextSource
from isis.record import Record
from isis.text.json_text import json_text, plain_json


def json_line(record: Record) -> str:
    fields = plain_json(record.fields) or json_text(record.fields)
    return f'{{"mfn": {record.mfn}, "fields": {fields}}}\n'


def write_jsonl(job: Outgoing, stream: BinaryIO) -> None:
    job.write_converted(lambda stored: json_line(job.decode(stored)).encode(), stream)


class JsonLines(TextSource):
    any_tag = True

    def open(self) -> None:
        self._open_text()

    def __iter__(self) -> Iterator[Incoming]:
        for number, line in enumerate(self._lines(), 1):
            if line.strip():
                incoming = Incoming(f"line {number}", [], raw=line.rstrip("\r\n") + "\n")
                try:
                    _fill(incoming, json.loads(line))
                except json.JSONDecodeError as error:
                    incoming.cause = f"it is not JSON ({error.msg.lower()}, at column {error.colno})"
                except (ValueError, RecursionError):
                    incoming.cause = "it holds a number or a nesting far beyond any record's"
                yield incoming


def _fill(incoming: Incoming, value: Any) -> None:
    if not isinstance(value, dict) or not isinstance(value.get("fields"), list):
        incoming.cause = 'expected {"mfn": 1, "fields": [[24, "Title"], ...]}'
        return
    incoming.mfn = mfn = value.get("mfn")
    if mfn is not None and (type(mfn) is not int or mfn < 1):
        incoming.mfn, incoming.cause = None, f"the MFN must be a whole number from 1, not {mfn!r:.30}"
    for field in value["fields"]:
        if type(field) is list and len(field) == 2 and type(field[0]) is int and type(field[1]) is str:
            incoming.fields.append((field[0], field[1]))
        else:
            incoming.cause = f'a field must be like [24, "Title"], not {json.dumps(field):.60}'
