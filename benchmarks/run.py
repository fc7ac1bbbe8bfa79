"""Time whole processes in turn with their peers, and check that the outputs agree.

MX names CISIS's mx, with msrt beside it. MX_PRELOAD may name a library that makes mx's overlapping copies
safe; it is used to compare output, never for timing. Rows whose peer is missing show our own time alone.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

import click

import isis
from benchmarks.catalogue import Catalogue
from benchmarks.timing import timed

MX, IOISIS = os.environ.get("MX", ""), shutil.which("ioisis") or ""
MSRT = Path(MX).with_name("msrt") if MX else ""


@dataclass
class Job:
    name: str
    target: float
    ours: str
    peer: str
    agree: Callable[[], bool]
    # Before each run, outside the timing.
    prepare: str = "true"


def _same(read: Callable[[isis.Database], object], ours: str, theirs: str) -> bool:
    with isis.open(ours) as first, isis.open(theirs) as second:
        return read(first) == read(second)


def _index_of(db: isis.Database) -> object:
    return [(term, count, hash(tuple(db.postings(term)))) for term, count in db.terms()]


def _safely_formatted(database: str) -> str:
    environment = os.environ | {"LD_PRELOAD": os.environ.get("MX_PRELOAD", "")}
    command = [MX, database, "pft=@cat.pft", "now"]
    return subprocess.run(command, env=environment, capture_output=True, check=True).stdout.decode("cp850")


def _same_order() -> bool:
    """msrt compares 60 characters and leaves ties in no set order, so the titles are compared that far."""
    numbers = [int(line[:6]) for line in Path("ours.txt").read_text().split("\n") if line[6:9] == " - "]
    key = isis.Format("mhu,v24.60")
    with isis.open("cat") as db, isis.open("sorted") as theirs:
        return [key.render(db[mfn], db).rstrip() for mfn in numbers] == [key.render(r, theirs).rstrip() for r in theirs]


def _same_json() -> bool:
    with Path("ours.jsonl").open() as ours, Path("peer.jsonl").open() as theirs:
        return all(
            json.loads(line)["fields"]
            == [[int(tag), text] for tag, texts in json.loads(other).items() for text in texts]
            for line, other in zip(ours, theirs, strict=True)
        )


def jobs(term: str) -> list[Job]:
    def peer(program: object, command: str) -> str:
        return command if program else ""

    def found_all() -> bool:
        with isis.open("cat") as db:
            return Path("ours.txt").read_text().split() == list(dict.fromkeys(str(p[0]) for p in db.postings(term)))

    return [
        Job(
            "Full inversion",
            1.0,
            "isis index cat --full",
            peer(MX, f"{MX} peer fst=@cat.fst fullinv=peer now -all"),
            lambda: _same(_index_of, "cat", "peer"),
            "rm -f cat.ifp cat.cnt cat.[nl]0? peer.*; cp cat.mst peer.mst; cp cat.xrf peer.xrf",
        ),
        Job(
            "Formatting every record",
            2.0,
            "isis show cat --format @cat.pft > ours.txt",
            peer(MX, f"{MX} cat pft=@cat.pft now > peer.txt"),
            lambda: Path("ours.txt").read_text() == _safely_formatted("cat"),
        ),
        Job(
            "ISO 2709 export",
            1.5,
            "isis export cat ours.iso --force",
            peer(MX, f"{MX} cat iso=peer.iso now -all"),
            lambda: Path("ours.iso").read_bytes() == Path("peer.iso").read_bytes(),
        ),
        Job(
            "ISO 2709 import",
            1.5,
            "isis import ours.iso new/ours --layout linux --force",
            peer(MX, f"{MX} iso=ours.iso create=loaded now -all"),
            lambda: _same(lambda db: [hash(tuple(record.fields)) for record in db], "new/ours", "loaded"),
        ),
        Job(
            "Sorted print",
            0.7,
            "isis print cat --format @cat.pft --sort mhu,v24 > ours.txt",
            peer(MX, f"{MSRT} sorted 60 mhu,v24 && {MX} sorted pft=@cat.pft now > peer.txt"),
            _same_order,
            "cp cat.mst sorted.mst; cp cat.xrf sorted.xrf",
        ),
        Job(
            "Master to JSON Lines",
            0.05,
            "isis export cat ours.jsonl --force",
            peer(IOISIS, f"{IOISIS} mst2jsonl --menc cp850 cat.mst peer.jsonl"),
            _same_json,
        ),
        Job(
            "One-term search",
            5.0,
            f"isis search cat {term} > ours.txt",
            f"{sys.executable} -c 'import click'",
            found_all,
        ),
    ]


def row(job: Job, runs: int) -> str:
    ours, theirs = [], []
    for _ in range(runs):
        timed(job.prepare)
        ours.append(timed(job.ours))
        if job.peer:
            theirs.append(timed(job.peer))
    cells = [
        f"{statistics.median(t for t, _ in side):.2f} s, {max(m for _, m in side)} MB"
        for side in (ours, theirs)
        if side
    ]
    if not theirs:
        return f"| {job.name} | {cells[0]} | no peer | | {job.target} |"
    if not job.agree():
        raise click.ClickException(f"{job.name}: the outputs differ. Is MX_PRELOAD set?")
    ratio = statistics.median(t for t, _ in ours) / statistics.median(t for t, _ in theirs)
    return f"| {job.name} | {cells[0]} | {cells[1]} | {ratio:#.3g} | {job.target}{' (missed)' * (ratio > job.target)} |"


@click.command()
@click.option("--records", default=100_000, show_default=True)
@click.option("--runs", default=5, show_default=True)
def main(records: int, runs: int) -> None:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        (catalogue := Catalogue()).write(Path("cat"), records)
        term = next(word for word in catalogue.words[100:] if word.isascii())
        click.echo(f"{records:,} records, {Path('cat.mst').stat().st_size / 1e6:.0f} MB; medians of {runs} runs\n")
        click.echo("| Job | cdsisis | Peer | Ratio | Target |\n|---|---|---|---|---|")
        for job in jobs(term):
            click.echo(row(job, runs))


if __name__ == "__main__":
    main()
