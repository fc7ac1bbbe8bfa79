"""Each command on a database, and on one that is ten times as large in one dimension. Worse than tenfold is a fault."""

import json
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import chdir
from pathlib import Path
from string import ascii_lowercase

import click

from benchmarks.timing import timed

Records = Iterator[tuple[int, list[tuple[int, str]]]]
_FST = "24 4 mhu,(v24|%|)\n70 0 (v70/)\n"
_FORMAT = "mhl,v24(2,4)+|; |/(|* |v70+|;|,if iocc<nocc(v70) then / fi)#"
_COMMANDS = [
    "import source.jsonl db --layout ffi",
    "index db --full",
    "info db",
    "search db water",
    "search db 'w$ . water'",
    "terms db",
    "show db --format @db.pft",
    "print db --format @db.pft --sort v24",
    *(f"export db out.{kind}" for kind in ("iso", "jsonl", "csv", "id")),
    "import out.iso copy/db --layout ffi",
    "check db",
    "repair db repaired/db",
    "change db --mfn 1 --proc \"'a24#Changed#'\"",
    "backup db",
    "compact db",
]


def word(number: int) -> str:
    return "w" + "".join(ascii_lowercase[int(digit)] for digit in str(number))


def records(size: int) -> Records:
    return ((mfn, [(24, "Water in the soil"), (70, "Smith")]) for mfn in range(1, 2000 * size))


def occurrences(size: int) -> Records:
    return ((mfn, [(24, "Water"), *[(70, "Smith")] * 300 * size]) for mfn in range(1, 10))


def tags(size: int) -> Records:
    return ((mfn, [(24, "Water"), *((tag, "Text") for tag in range(100, 100 + 90 * size))]) for mfn in range(1, 30))


def field_length(size: int) -> Records:
    return ((mfn, [(24, "Water <in> the ^asoil " * 400 * size)]) for mfn in range(1, 10))


def terms(size: int) -> Records:
    def title(mfn: int) -> str:
        return " ".join(word(mfn * 1000 + place) for place in range(20 * size))

    return ((mfn, [(24, f"{title(mfn)} water")]) for mfn in range(1, 200))


def highest_mfn(size: int) -> Records:
    return ((mfn, [(24, "Water")]) for mfn in (1, 2, 500_000 * size))


def seconds(shape: Callable[[int], Records], size: int) -> Iterator[float]:
    """Of the processor, for each command."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        lines = (json.dumps({"mfn": mfn, "fields": fields}) + "\n" for mfn, fields in shape(size))
        Path("source.jsonl").write_text("".join(lines))
        Path("db.fst").write_text(_FST)
        Path("db.pft").write_text(_FORMAT)
        for command in _COMMANDS:
            before = os.times()
            timed(f"isis {command} > out.txt")
            after = os.times()
            yield after.children_user + after.children_system - before.children_user - before.children_system


@click.command()
def main() -> None:
    shapes = [records, occurrences, tags, field_length, terms, highest_mfn]
    columns = [list(zip(list(seconds(shape, 1)), list(seconds(shape, 10)))) for shape in shapes]
    headings = ["Command", *(shape.__name__.replace("_", " ") for shape in shapes)]
    click.echo(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for command, *cells in zip(_COMMANDS, *columns, strict=True):
        click.echo(f"| `{command}` | {' | '.join(f'{usual:.1f}, {large:.1f} s' for usual, large in cells)} |")


if __name__ == "__main__":
    main()
