"""Results go to standard output in UTF-8; messages and progress go to standard error."""

import io
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, cast

import click

from isis.charset.codec import show_kept_bytes, shown_in_utf8
from isis.system.progress import Progress, no_progress
from isis.text.plain import printable

_SECONDS_BETWEEN_FRAMES = 0.1


def say(*messages: str) -> None:
    for message in messages:
        click.echo(printable(message), err=True)


def write(pieces: Iterable[str]) -> None:
    """A terminal is shown control characters; a file or a printer is sent them."""
    is_terminal = sys.stdout.isatty()
    last = "\n"
    for piece in map(printable if is_terminal else show_kept_bytes, pieces):
        sys.stdout.write(piece)
        last = piece or last
    if is_terminal and not last.endswith("\n"):
        sys.stdout.write("\n")


def write_utf8(pieces: Iterable[bytes]) -> None:
    """As `write`, for text that is already encoded."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        write(piece.decode() for piece in pieces)
        return
    sys.stdout.flush()
    for piece in pieces:
        sys.stdout.buffer.write(piece)


class Results:
    """Standard output, as a text stream for a task to write to."""

    def writelines(self, pieces: Iterable[str]) -> None:
        write_utf8(map(shown_in_utf8, pieces))


def binary() -> BinaryIO:
    """Standard output for the bytes of a file. A terminal is shown them, and does not obey them."""
    return cast(BinaryIO, _Terminal()) if sys.stdout.isatty() else sys.stdout.buffer


class _Terminal(io.RawIOBase):
    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        sys.stdout.write(printable(str(data, "utf-8", "backslashreplace")))
        return len(data)


def write_json(value: Any) -> None:
    from isis.text.json_text import json_text

    write([json_text(value) + "\n"])


def write_json_array(items: Iterable[Any]) -> None:
    """An item a line, without holding them all."""
    from isis.text.json_text import json_text

    def pieces() -> Iterator[str]:
        before = "[\n"
        for item in items:
            yield before + json_text(item)
            before = ",\n"
        yield "[]\n" if before == "[\n" else "\n]\n"

    write(pieces())


def write_table(headings: list[str], rows: Iterable[list[str]]) -> None:
    from shutil import get_terminal_size

    from isis.cli.tables import table_lines

    # A pipe has no width, and folding would break a row over several lines.
    width = get_terminal_size().columns if sys.stdout.isatty() else 10_000
    lines = table_lines(list(map(printable, headings)), [list(map(printable, row)) for row in rows], width)
    sys.stdout.writelines(line + "\n" for line in lines)


def write_rows(rows: list[dict[str, Any]], as_json: bool, when_empty: str) -> None:
    if as_json:
        write_json_array(rows)
    elif rows:
        write_table([key.capitalize() for key in rows[0]], (list(map(str, row.values())) for row in rows))
    else:
        say(when_empty)


def write_to_file(path: Path, write_all: Callable[[BinaryIO], list[str]]) -> None:
    """`write_all` returns notices."""
    from isis.system import disk

    with disk.replacing(path) as stream:
        notices = write_all(stream)
    say(*notices, f"Wrote {path}.")


@contextmanager
def progress_bar(description: str, writes_results: bool = False) -> Iterator[Progress]:
    """Shown only on a terminal, and not if the work `writes_results` there, since it would cut into them."""
    if not sys.stderr.isatty() or (writes_results and sys.stdout.isatty()):
        yield no_progress
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    shown_at = 0.0

    def report(done: int, total: int) -> None:
        nonlocal shown_at
        if time.monotonic() > shown_at + _SECONDS_BETWEEN_FRAMES:
            bar.update(task, completed=done, total=total, refresh=True)
            shown_at = time.monotonic()

    # Refreshing by itself would take a thread, and a program with threads cannot share work by forking.
    with Bar(console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=None)
        yield report
