"""Write the MARC file, and count the use of each field on the way."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from isis.core.core import Core
from isis.core.selection import Selection
from isis.core.shared_work import shared
from isis.errors import FormatError
from isis.exchange.marc import marc_bytes
from isis.exchange.marc_map import Mapping
from isis.exchange.source import UnfitError
from isis.migration.doubts import Doubts, shortened
from isis.migration.placement import Place, Placement
from isis.record import Record
from isis.storage.records import StoredRecord
from isis.system import disk
from isis.system.progress import Progress

# One record's MFN, its MARC or else why it has none, its doubts, and its tags. Plain values, which workers can send.
_Converted = tuple[int, bytes, str, list[tuple[str, str]], list[int]]


@dataclass(frozen=True)
class FieldUse:
    """A row of the report."""

    tag: int
    records: int
    occurrences: int
    example: str
    place: Place


@dataclass
class MarcFile:
    """The records `written`, a line for each that was `skipped`, and the fields by tag."""

    written: int = 0
    skipped: list[str] = field(default_factory=list)
    uses: list[FieldUse] = field(default_factory=list)


def write_marc_file(core: Core, mapping: Mapping, path: Path, doubts: Doubts, progress: Progress) -> MarcFile:
    """A record that MARC cannot hold is skipped."""
    result, placement = MarcFile(), Placement(mapping)
    records: Counter[int] = Counter()
    occurrences: Counter[int] = Counter()
    first_mfns: dict[int, int] = {}

    def convert(stored: Iterable[StoredRecord]) -> Iterator[_Converted]:
        return map(partial(_converted, mapping, placement), map(core.decode, stored))

    with disk.replacing(path) as stream:
        for mfn, data, fault, noted, tags in shared(core, Selection(), convert, progress):
            if fault:
                result.skipped.append(f"record {mfn}: {fault}")
            else:
                stream.write(data)
                result.written += 1
            for cause, example in noted:
                doubts.add(mfn, cause, example)
            distinct = set(tags)
            occurrences.update(tags)
            records.update(distinct)
            first_mfns |= dict.fromkeys(distinct.difference(first_mfns), mfn)
    for tag, mfn in sorted(first_mfns.items()):
        example = shortened(Record(mfn, core.fields_of(mfn)).get(tag))
        result.uses.append(FieldUse(tag, records[tag], occurrences[tag], example, placement.of(tag)))
    return result


def _converted(mapping: Mapping, placement: Placement, record: Record) -> _Converted:
    noted: list[tuple[str, str]] = []

    def doubt(cause: str, example: str) -> None:
        noted.append((cause, example))

    data, fault = b"", ""
    placement.note_unplaced(record, doubt)
    try:
        data = marc_bytes(mapping.to_marc(record, doubt))
    except UnfitError as error:
        fault = str(error)
    except FormatError as error:
        fault = f"{error.name} failed: {error.cause}"
    return record.mfn, data, fault, noted, [tag for tag, _ in record.fields]
