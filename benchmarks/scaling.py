"""How time and memory grow with the database, and whether twenty readers can share the public catalogue."""

import re
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir, closing
from http.client import HTTPConnection
from pathlib import Path

import click

import isis
from benchmarks.catalogue import Catalogue
from benchmarks.timing import timed

_COMMANDS = {
    "Inversion": "isis index cat --full",
    "Formatting": "isis show cat > out.txt",
    "ISO export": "isis export cat out.iso",
    "ISO import": "isis import out.iso new/new",
    "Sorted print": "isis print cat --sort mhu,v24 > out.txt",
}
_READERS, _REQUESTS = 20, 1000
# In a million records, these words have more postings than a visitor's search may read.
_TOO_COMMON = 10


def saving(catalogue: Catalogue) -> str:
    times = []
    with isis.open("cat", "r+") as db:
        for number, fields in enumerate(catalogue.records(30)):
            start = time.perf_counter()
            with db.batch():
                db.replace(1 + number * 33, fields) if number % 2 else db.add(fields)
                db.update_index()
            times.append(time.perf_counter() - start)
    return f"{statistics.median(times) * 1000:.0f} ms"


def reading(catalogue: Catalogue) -> str:
    words = [word for word in catalogue.words[_TOO_COMMON : _REQUESTS * 2] if word.isascii()]
    pages = ("/search?q={0}", "/search?q={0}+{1}", "/dictionary?from={0}", "/record/{2}")
    addresses = [pages[n % 4].format(words[n], words[n // 10], n + 1) for n in range(_REQUESTS)]

    def fetch(address: str) -> float:
        start = time.perf_counter()
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            connection.request("GET", address)
            if (response := connection.getresponse()).status != 200 or not response.read():
                raise click.ClickException(f"{address} answered {response.status}")
        return time.perf_counter() - start

    with subprocess.Popen(["isis", "serve", "cat", "--port", "0"], stderr=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.findall(r":(\d+)/", server.stderr.readline() if server.stderr else "")[0])
            with ThreadPoolExecutor(_READERS) as readers:
                times = list(readers.map(fetch, addresses))
        finally:
            server.terminate()
    return f"{statistics.median(times):.2f} s, worst {max(times):.1f} s"


def row(catalogue: Catalogue, size: int) -> str:
    cells = ["{:.1f} s, {} MB".format(*timed(command)) for command in _COMMANDS.values()]
    return f"| {size:,} | {' | '.join(cells)} | {saving(catalogue)} | {reading(catalogue)} |"


@click.command()
@click.argument("sizes", nargs=-1, type=click.IntRange(min=_REQUESTS))
def main(sizes: tuple[int, ...]) -> None:
    headings = ["Records", *_COMMANDS, "Saving one", f"A page, with {_READERS} readers"]
    click.echo(f"| {' | '.join(headings)} |\n{'|---' * len(headings)}|")
    for size in sizes or (1000, 100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            (catalogue := Catalogue()).write(Path("cat"), size)
            click.echo(row(catalogue, size))


if __name__ == "__main__":
    main()
