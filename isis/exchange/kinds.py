"""The kinds of file: told from the content when reading, and from the name when writing."""

import re
from importlib import import_module
from pathlib import Path

from isis.charset.codec import codec_named
from isis.definition.text import marked_encoding
from isis.errors import IsisError, file_errors
from isis.exchange.iso2709 import LEADER
from isis.exchange.iso_frames import MARC_START
from isis.exchange.source import ReadOptions, Source
from isis.storage.layouts import MasterLayout
from isis.storage.records import Control
from isis.system.paths import AnyPath, find_database, find_file

KINDS_BY_EXTENSION = {
    "iso": "iso",
    "mrc": "marc",
    "marc": "marc",
    "xml": "marcxml",
    "marcxml": "marcxml",
    "mrk": "mrk",
    "id": "id",
    "jsonl": "jsonl",
    "ndjson": "jsonl",
    "csv": "csv",
    "xlsx": "xlsx",
    "sqlite": "sqlite",
    "sqlite3": "sqlite",
    "db": "sqlite",
    "mst": "mst",
}
KINDS = tuple(dict.fromkeys(KINDS_BY_EXTENSION.values()))
MARC_KINDS = ("marc", "marcxml", "mrk")

_READERS = {
    "mst": ("masters", "MasterSource"),
    "iso": ("iso", "IsisIso"),
    "marc": ("marc", "Marc"),
    "marcxml": ("marcxml", "MarcXml"),
    "mrk": ("mrk", "Mrk"),
    "id": ("idtext", "IdText"),
    "jsonl": ("jsonl", "JsonLines"),
    "csv": ("csvfiles", "Csv"),
    "xlsx": ("workbooks", "Workbook"),
    "sqlite": ("sqlite", "Sqlite"),
}
_SAMPLE = 4096
_LATER_LEADER = re.compile(rb"[#\x1d]\s*" + LEADER.pattern)
_SIGNATURES = {b"PK\x03\x04": "xlsx", b"SQLite format 3\0": "sqlite"}
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_TEXT_KINDS = {
    r"\s*!ID\b": "id",
    r"\s*=(LDR|[0-9]{3})[ \t]": "mrk",
    r"\s*\{": "jsonl",
    r"\s*<([?!]|[A-Za-z][^>]*>\s*<)": "marcxml",
}


def find_source(location: AnyPath) -> Path:
    """A file, or a database named in any of the usual ways."""
    path = Path(location)
    with file_errors(path):
        if file := find_file(path.parent, path.name):
            return file
        if path.suffix and not path.is_dir():
            raise IsisError(f"{path}: no such file.")
    return find_database(path).master


def kind_of(path: Path) -> str:
    with file_errors(path), path.open("rb") as stream:
        start = stream.read(_SAMPLE)
    if not start.strip(b" \r\n\x1a"):
        raise IsisError(f"{path}: the file is empty.")
    if start.startswith(_OLD_EXCEL):
        raise IsisError(f"{path}: this is an old Excel file. Save it as xlsx or CSV.")
    if kind := next((kind for signature, kind in _SIGNATURES.items() if start.startswith(signature)), None):
        return kind
    if any(Control.parse(start, MasterLayout(big_endian=big)) for big in (False, True)):
        return "mst"
    encoding, mark = marked_encoding(start)
    text = codec_named(encoding or "latin-1").decode(start[mark:])
    if kind := next((kind for pattern, kind in _TEXT_KINDS.items() if re.match(pattern, text, re.IGNORECASE)), None):
        return kind
    return _kind_of_the_rest(path, codec_named("utf-8").encode(text) if encoding else start, text)


def _kind_of_the_rest(path: Path, start: bytes, text: str) -> str:
    """The first record may be the damaged one, so look further in."""
    leader = LEADER.search(start)
    if MARC_START.match(start) and (b"\x1f" in start or not leader):
        return "marc"
    if leader and (not start[: leader.start()].strip() or leader.start() < 4 or _LATER_LEADER.search(start)):
        return "marc" if b"\x1f" in start and leader[0][10:12] == b"22" else "iso"
    if re.search("^=LDR ", text, re.MULTILINE):
        return "mrk"
    if re.search(r'^\{"(mfn|fields)":', text, re.MULTILINE):
        return "jsonl"
    if re.search(r"^!ID \d", text, re.MULTILINE):
        return "id"
    if path.suffix.lower() in (".mst", ".bkp"):
        return "mst"
    if re.match(r'\s*\[\s*[\[{"\]]', text):
        raise IsisError(f"{path}: this is a JSON array. Save it as JSON Lines, with one record on each line.")
    # A table from a program with fixed widths may have a few NULs.
    is_named_as_table = path.suffix.lower() in (".csv", ".tsv")
    if re.search("[\1-\x08\x0e-\x19]" if is_named_as_table else "[\0-\x08\x0e-\x19]", text):
        raise IsisError(
            f"{path}: this is none of the kinds that can be imported: "
            "an ISIS master, ISO 2709, MARC 21, MARCXML, .mrk, .id text, JSON Lines, CSV or xlsx."
        )
    return "csv"


def source_for(path: Path, options: ReadOptions) -> Source:
    """Each reader is imported only when it is needed, as some bring large libraries."""
    module, name = _READERS[kind_of(path)]
    reader: type[Source] = getattr(import_module(f"isis.exchange.{module}"), name)
    return reader(path, options)


def kind_for_name(target: Path) -> str:
    extension = target.suffix.lower().lstrip(".")
    if extension not in KINDS_BY_EXTENSION:
        raise IsisError(f"{target}: the extension names no kind of file. Choose one with --to: {', '.join(KINDS)}.")
    return KINDS_BY_EXTENSION[extension]
