"""Time whole processes in turn with their peers, and check that the outputs agree.

MX names CISIS's mx, with msrt beside it. MX_PRELOAD may name a library that makes mx's overlapping copies
safe; it is used to compare output, never for timing. Rows whose peer is missing show our own time alone.
BASELINE may name a checkout of another commit, to compare the times without the C extension with.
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
from benchmarks.varied import VariedCatalogue
from isis import speedups
from isis.core.handle import core_of

MX, IOISIS = os.environ.get("MX", ""), shutil.which("ioisis") or ""
MSRT = Path(MX).with_name("msrt") if MX else ""
BASELINE = os.environ.get("BASELINE", "")
_FALLBACK_LIMIT = 1.25
# A job of about a second varies by a third from run to run.
_SHORT_JOB_RUNS = 11


@dataclass
class Job:
    name: str
    limit: float
    ours: str
    peer: str
    agree: Callable[[], bool]
    # Before each run, outside the timing.
    prepare: str = "true"
    prepare_peer: str = "true"
    # For a job whose peer takes very long, or that takes very little.
    most_runs: int = 100
    least_runs: int = 1


def _same(read: Callable[[isis.Database], object], ours: str, theirs: str) -> bool:
    with isis.open(ours) as first, isis.open(theirs) as second:
        return read(first) == read(second)


def _index_of(db: isis.Database) -> object:
    inverted = core_of(db).inverted
    with inverted.store.reading():
        return [(key, hash(b"".join(inverted.postings.chunks(address)))) for key, address in inverted.entries()]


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
            0.5,
            "isis index cat --full",
            peer(MX, f"{MX} peer fst=@cat.fst fullinv=peer now -all"),
            lambda: _same(_index_of, "cat", "peer"),
            prepare="rm -f cat.ifp cat.cnt cat.[nl]0?",
            prepare_peer="rm -f peer.*; cp cat.mst peer.mst; cp cat.xrf peer.xrf",
        ),
        Job(
            "Formatting every record",
            0.8,
            "isis show cat --format @cat.pft > ours.txt",
            peer(MX, f"{MX} cat pft=@cat.pft now > peer.txt"),
            lambda: Path("ours.txt").read_text() == _safely_formatted("cat"),
        ),
        Job(
            "ISO 2709 export",
            0.7,
            "isis export cat ours.iso",
            peer(MX, f"{MX} cat iso=peer.iso now -all"),
            lambda: Path("ours.iso").read_bytes() == Path("peer.iso").read_bytes(),
            prepare="rm -f ours.iso",
            prepare_peer="rm -f peer.iso",
            least_runs=_SHORT_JOB_RUNS,
        ),
        Job(
            "ISO 2709 import",
            0.7,
            "isis import ours.iso new/ours --layout linux",
            peer(MX, f"{MX} iso=ours.iso create=loaded now -all"),
            lambda: _same(lambda db: [hash(tuple(record.fields)) for record in db], "new/ours", "loaded"),
            prepare="rm -rf new",
            prepare_peer="rm -f loaded.*",
            least_runs=_SHORT_JOB_RUNS,
        ),
        Job(
            "Sorted print",
            0.25,
            "isis print cat --format @cat.pft --sort mhu,v24 > ours.txt",
            peer(MX, f"{MSRT} sorted 60 mhu,v24 && {MX} sorted pft=@cat.pft now > peer.txt"),
            _same_order,
            prepare_peer="cp cat.mst sorted.mst; cp cat.xrf sorted.xrf",
        ),
        Job(
            "Master to JSON Lines",
            0.05,
            "isis export cat ours.jsonl --force",
            peer(IOISIS, f"{IOISIS} mst2jsonl --menc cp850 cat.mst peer.jsonl"),
            _same_json,
            most_runs=1,
            least_runs=_SHORT_JOB_RUNS,
        ),
        Job(
            "One-term search",
            3.0,
            f"isis search cat {term} > ours.txt",
            f"{sys.executable} -c 'import click'",
            found_all,
            least_runs=21,
        ),
    ]


def measured(job: Job, commands: dict[str, str], runs: int) -> dict[str, tuple[float, int]]:
    """The median time and the peak memory of each command, run in turn."""
    figures: dict[str, list[tuple[float, int]]] = {name: [] for name in commands}
    for run in range(max(runs, job.least_runs)):
        for name, command in commands.items():
            if command and (name != "peer" or run < job.most_runs):
                timed(job.prepare_peer if name == "peer" else job.prepare)
                figures[name].append(timed(command))
    return {
        name: (statistics.median(seconds for seconds, _ in some), max(memory for _, memory in some))
        for name, some in figures.items()
        if some
    }


def ratio_text(ratio: float, limit: float) -> str:
    return f"{ratio:#.2g} (missed)" if ratio > limit else f"{ratio:#.2g}"


def row(job: Job, runs: int) -> str:
    one_core = f"taskset --cpu-list {min(os.sched_getaffinity(0))} {job.ours}"
    figures = measured(job, {"peer": job.peer, "one core": one_core, "ours": job.ours}, runs)
    ours, alone = figures["ours"][0], figures["one core"][0]
    cells = ["{:.2f} s, {} MB".format(*figures["ours"]), f"{alone:.2f} s", "no peer", "", ""]
    if job.peer:
        if not job.agree():
            raise click.ClickException(f"{job.name}: the outputs differ. Is MX_PRELOAD set?")
        peer = figures["peer"][0]
        ratios = [ratio_text(ours / peer, job.limit), f"{alone / peer:#.2g}"]
        cells[2:] = ["{:.2f} s, {} MB".format(*figures["peer"]), *ratios]
    return f"| {job.name} | {' | '.join(cells)} | {job.limit} |"


def fallback_row(job: Job, runs: int) -> str:
    commands = {"baseline": BASELINE and f"PYTHONPATH={BASELINE} {job.ours}", "ours": f"{speedups.SWITCH}=1 {job.ours}"}
    figures = measured(job, commands, runs)
    ours = figures["ours"][0]
    if not BASELINE:
        return f"| {job.name} | {ours:.2f} s | no baseline | |"
    before = figures["baseline"][0]
    return f"| {job.name} | {ours:.2f} s | {before:.2f} s | {ratio_text(ours / before, _FALLBACK_LIMIT)} |"


def report(catalogue: Catalogue, records: int, runs: int, with_fallback: bool) -> None:
    catalogue.write(Path("cat"), records)
    term = next(word for word in catalogue.words[100:] if word.isascii())
    size = Path("cat.mst").stat().st_size / 1e6
    click.echo(f"\n{type(catalogue).__name__}: {records:,} records, {size:.0f} MB; medians of at least {runs} runs\n")
    click.echo("| Job | cdsisis | On one core | Peer | Ratio | On one core | Limit |\n" + "|---" * 7 + "|")
    for job in jobs(term):
        click.echo(row(job, runs))
    if with_fallback:
        click.echo("\n| Job | Without the extension | Baseline | Ratio |\n|---|---|---|---|")
        for job in jobs(term):
            click.echo(fallback_row(job, runs))


@click.command()
@click.option("--records", default=100_000, show_default=True)
@click.option("--runs", default=5, show_default=True)
def main(records: int, runs: int) -> None:
    click.echo(f"{len(os.sched_getaffinity(0))} cores, load {os.getloadavg()[0]:.1f}, {speedups.STATE}")
    for kind in (Catalogue, VariedCatalogue):
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            report(kind(), records, runs, with_fallback=kind is Catalogue)


if __name__ == "__main__":
    main()
