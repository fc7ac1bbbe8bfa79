"""SQLite: `records(mfn)`, `fields(mfn, position, tag, occurrence, text)` and `definitions(tag, name)`."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import groupby
from operator import itemgetter
from pathlib import Path, PurePath

from isis.charset.codec import KEPT_BYTE
from isis.errors import IsisError
from isis.exchange.export_job import Outgoing
from isis.exchange.source import Incoming, Source
from isis.record import Record

_SCHEMA = """
PRAGMA journal_mode = OFF;
CREATE TABLE records (mfn INTEGER PRIMARY KEY);
CREATE TABLE definitions (tag INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE fields (
    mfn INTEGER NOT NULL REFERENCES records, position INTEGER NOT NULL, tag INTEGER NOT NULL,
    occurrence INTEGER NOT NULL, text TEXT NOT NULL, PRIMARY KEY (mfn, position)
);
CREATE INDEX fields_by_tag ON fields (tag);
"""
_ALL = "SELECT mfn, tag, text FROM records LEFT JOIN fields USING (mfn) ORDER BY mfn, position"


@contextmanager
def _faults(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise IsisError(f"{path}: {error}.") from None
    except UnicodeDecodeError as error:
        # SQLite's message may quote damaged bytes, which Python then fails to decode.
        raise IsisError(f"{path}: {error.object.decode(errors='replace')}.") from None


def _storable(text: str) -> str | bytes:
    """SQLite's text must be valid Unicode, so text with undecodable bytes is stored as a blob."""
    return text.encode(errors="surrogatepass") if KEPT_BYTE.search(text) else text


def write_sqlite(job: Outgoing, path: Path) -> None:
    def write(record: Record) -> None:
        seen: Counter[int] = Counter()
        connection.execute("INSERT OR IGNORE INTO records VALUES (?)", (record.mfn,))
        for position, (tag, text) in enumerate(record.fields, 1):
            seen[tag] += 1
            row = (record.mfn, position, tag, seen[tag], _storable(text))
            connection.execute("INSERT OR IGNORE INTO fields VALUES (?, ?, ?, ?, ?)", row)

    with _faults(path), closing(sqlite3.connect(path)) as connection, connection:
        connection.executescript(_SCHEMA)
        names = [(field.tag, _storable(field.name)) for field in job.field_table.fields] if job.field_table else []
        connection.executemany("INSERT OR IGNORE INTO definitions VALUES (?, ?)", names)
        job.write_each(write)


def read_only_uri(path: PurePath) -> str:
    """SQLite refuses a host in a URI, so the server of a Windows share goes into the path."""
    uri = path.as_uri()
    if not uri.startswith("file:///"):
        uri = uri.replace("file://", "file:////", 1)
    return f"{uri}?mode=ro"


class Sqlite(Source):
    """Reads what `write_sqlite` wrote."""

    any_tag = True

    def open(self) -> None:
        with _faults(self.path):
            connection = sqlite3.connect(read_only_uri(self.path.absolute()), uri=True)
            self._connection = self._resources.enter_context(closing(connection))
            tables = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
            if not {("records",), ("fields",)} <= set(tables):
                raise IsisError(
                    f"{self.path}: only SQLite files made by isis export can be read. Save the table as CSV."
                )
            self._done, (self._total,) = 0, connection.execute("SELECT count(*) FROM records").fetchone()

    def progress(self) -> tuple[int, int]:
        return self._done, self._total

    def __iter__(self) -> Iterator[Incoming]:
        with _faults(self.path):
            for mfn, rows in groupby(self._connection.execute(_ALL), itemgetter(0)):
                self._done += 1
                fields = [(tag, _restored(text)) for _, tag, text in rows if tag is not None]
                yield Incoming(f"record {mfn}", fields, mfn if isinstance(mfn, int) and mfn > 0 else None)


def _restored(value: object) -> str:
    if not isinstance(value, bytes):
        return "" if value is None else str(value)
    try:
        return value.decode(errors="surrogatepass")
    except UnicodeDecodeError:
        return value.decode(errors="surrogateescape")
