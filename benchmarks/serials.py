"""How check-in, the late list and claiming grow with the subscriptions, each with ten years of issues."""

import os
import statistics
import tempfile
from contextlib import chdir
from dataclasses import replace
from datetime import date
from pathlib import Path
from string import ascii_lowercase

import click

import isis
from benchmarks.timing import timed
from gesp.control.ledger import create_ledger
from gesp.control.model import Item, Status, Subscription
from gesp.control.records import to_fields
from gesp.control.schedules import predicted, schedule_from

_FIRST_DAY, _LAST_DAY, _TODAY = date(2015, 1, 1), date(2024, 12, 31), date(2024, 8, 15)
# What was due from this day on has not come, so every title has one or two late issues.
_NOT_RECEIVED_FROM = date(2024, 6, 1)
_TITLES_A_SUPPLIER = 20
_CHECK_INS = 3


def word(number: int) -> str:
    """A word of its own for each number, since the index holds no digits."""
    return "Q" + "".join(ascii_lowercase[int(digit)] for digit in f"{number:05}")


def model(frequency: str) -> tuple[Subscription, list[Item], list[tuple[int, str]]]:
    """A subscription, its issues, and the fields that go with them in its title."""
    schedule, _ = schedule_from(frequency, "vol. 1, no. 1, January 2015", None)
    subscription = Subscription(0, start=_FIRST_DAY, end=_LAST_DAY, schedules=[schedule])
    items = [Item(0, 0, issue, due=issue.date, key=key) for key, issue in predicted(subscription)]
    received = [item for item in items if item.due and item.due < _NOT_RECEIVED_FROM]
    for turn, item in enumerate(received, 1):
        item.status, item.received, item.turn, item.updated_before = Status.RECEIVED, item.due, turn, "-"
    earlier = "; ".join(f"{2014 + volume} {volume}(1-{len(items) // 10})" for volume in range(1, 10))
    return subscription, items, [(6, frequency), (42, f"2024 10(1-{received[-1].issue.number})"), (43, earlier)]


def write_centre(folder: Path, size: int) -> int:
    """One title in four is a monthly, and the others are quarterlies. Returns the number of issues."""
    timed(f"gesp init {folder}")
    create_ledger(folder / "serials")
    monthly, quarterly = model("Monthly"), model("Quarterly")
    with (
        isis.open(folder, "r+") as titles,
        isis.open(folder / "serials/SUBS", "r+") as subscriptions,
        isis.open(folder / "serials/ISSUES", "r+") as issues,
    ):
        with titles.batch(), subscriptions.batch(), issues.batch():
            for mfn in range(1, size + 1):
                subscription, items, holdings = quarterly if mfn % 4 else monthly
                names = [(10, f"Journal of {word(mfn)}"), (34, f"Agency {mfn // _TITLES_A_SUPPLIER}")]
                titles.add(sorted([(7, "Currently received"), (29, "P"), *names, *holdings]))
                subscriptions.add(to_fields(replace(subscription, title=mfn), None))
                for item in items:
                    issues.add(to_fields(replace(item, subscription=mfn, title=mfn), None))
        for db in (titles, subscriptions, issues):
            db.reindex()
        return len(issues)


def processor_seconds(command: str) -> float:
    """Waiting for the disk is left out, since it is the same for any size and varies more than the rest."""
    before = os.times()
    timed(command)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def check_in(folder: str, title: str, today: date) -> str:
    times = [processor_seconds(f"gesp checkin {folder} {title} --today {today}") for _ in range(_CHECK_INS)]
    return f"{statistics.median(times):.2f} s"


def row(size: int) -> str:
    issues = write_centre(Path("centre"), size)
    commands = (f"gesp {name} centre --today {_TODAY} > out.txt" for name in ("late", "claim"))
    cells = [f"{processor_seconds(command):.1f} s" for command in commands]
    return f"| {size:,} | {issues:,} | {check_in('centre', word(4), _TODAY)} | {' | '.join(cells)} |"


@click.command()
@click.argument("sizes", nargs=-1, type=click.IntRange(min=4))
def main(sizes: tuple[int, ...]) -> None:
    click.echo("| Subscriptions | Issues | `checkin` | `late` | `claim` |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        timed("gesp init demo --sample")
        click.echo(f"| The sample | | {check_in('demo', 'monde', date(1995, 12, 1))} | | |")
    for size in sizes or (500, 5000):
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            click.echo(row(size))


if __name__ == "__main__":
    main()
