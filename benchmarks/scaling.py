"""How time and memory grow with the database, and whether twenty readers can share the public catalogue."""

import os
import statistics
import tempfile
import time
from contextlib import chdir
from pathlib import Path

import click

import isis
from benchmarks import readers
from benchmarks.catalogue import Catalogue
from benchmarks.timing import timed

_COMMANDS = {
    "Inversion": "isis index cat --full",
    "Formatting": "isis show cat > out.txt",
    "ISO export": "isis export cat out.iso",
    "ISO import": "isis import out.iso new/new",
    "Sorted print": "isis print cat --sort mhu,v24 > out.txt",
}


def saving(catalogue: Catalogue) -> str:
    # Or each save would wait for the files that the commands before it left unwritten.
    os.sync()
    times = []
    with isis.open("cat", "r+") as db:
        for number, fields in enumerate(catalogue.records(90)):
            start = time.perf_counter()
            with db.batch():
                db.replace(1 + number * 11, fields) if number % 2 else db.add(fields)
                db.update_index()
            times.append(time.perf_counter() - start)
    return f"{statistics.median(times) * 1000:.0f} ms"


def row(catalogue: Catalogue, size: int) -> str:
    cells = ["{:.1f} s, {} MB".format(*timed(command)) for command in _COMMANDS.values()]
    return f"| {size:,} | {' | '.join(cells)} | {saving(catalogue)} |"


def heading(names: list[str]) -> str:
    return f"| {' | '.join(names)} |\n{'|---' * len(names)}|"


@click.command()
@click.argument("sizes", nargs=-1, type=click.IntRange(min=readers.REQUESTS))
@click.option("--beside", metavar="COMMAND", help="The `isis` of another version, to serve the same readers.")
def main(sizes: tuple[int, ...], beside: str | None) -> None:
    click.echo(heading(["Records", *_COMMANDS, "Saving one"]))
    served = []
    for size in sizes or (1000, 100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            (catalogue := Catalogue()).write(Path("cat"), size)
            click.echo(row(catalogue, size))
            served.append(f"| {size:,} | {' | '.join(readers.cells(catalogue, Path('cat')))} |")
            if beside:
                served.append(f"| {size:,}, the other | {' | '.join(readers.cells(catalogue, Path('cat'), beside))} |")
    click.echo("\n".join(["", heading(["Records", *readers.HEADINGS]), *served]))


if __name__ == "__main__":
    main()
