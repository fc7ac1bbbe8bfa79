"""CISIS's `.id` text: `!ID 000001` starts a record, and `!v024!text` is a field.

A line with neither mark continues the field before it. The format has no escapes, so we write a
field that holds a line break or control character with backslashes, and say so by giving its tag
seven digits. CISIS reads that tag as the same number.
"""

import re
from collections.abc import Iterator
from typing import BinaryIO

from isis.exchange.escapes import with_backslashes, without_backslashes
from isis.exchange.export_job import Outgoing
from isis.exchange.source import Incoming
from isis.exchange.textfiles import TextSource, without_padding
from isis.record import Record

_ESCAPED_DIGITS = 7
_FIELD = re.compile(r"![vV]([0-9]{1,9})!")
_START = re.compile(r"!ID(?:\s|\Z)", re.IGNORECASE)
_UNSAFE = re.compile("[\x00-\x08\x0a-\x1f\ud800-\udfff]")


def write_id(job: Outgoing, stream: BinaryIO) -> None:
    def write(record: Record) -> None:
        lines = [f"!ID {record.mfn:06}\n"]
        lines += (
            f"!v{tag:0{_ESCAPED_DIGITS}}!{with_backslashes(text)}\n" if _UNSAFE.search(text) else f"!v{tag:03}!{text}\n"
            for tag, text in record.fields
        )
        stream.write(job.codec.encode("".join(lines)))

    job.write_each(write)


class IdText(TextSource):
    keeps_encoding = any_tag = True
    rejects_suffix = ".id"

    def open(self) -> None:
        self._open_text()

    def __iter__(self) -> Iterator[Incoming]:
        for start, lines in self._paragraphs(_starts_record):
            yield _record(start, without_padding(lines))


def _starts_record(line: str, _before: list[str], _after_blank: bool) -> bool:
    return bool(_START.match(line))


def _record(start: int, lines: list[str]) -> Incoming:
    incoming = Incoming(f"the record at line {start}", [], raw="\n".join(lines) + "\n")
    number = lines[0][3:].strip()
    if _START.match(lines[0]) and re.fullmatch("[0-9]{0,9}", number):
        incoming.mfn = int(number or 0) or None
    else:
        incoming.cause = f"expected !ID and a number, not {lines[0][:30]!r}"
    pieces: list[tuple[str, list[str]]] = []
    for line in lines[1:]:
        if mark := _FIELD.match(line):
            pieces.append((mark[1], [line[mark.end() :]]))
        elif pieces and not re.match(r"![vV]\w*!", line):
            pieces[-1][1].append(line)
        else:
            incoming.cause = f"expected a field such as !v024!text, not {line[:30]!r}"
    for digits, parts in pieces:
        text = "".join(parts)
        incoming.fields.append((int(digits), without_backslashes(text) if len(digits) == _ESCAPED_DIGITS else text))
    return incoming
