"""Ten years of random daily work, against a model that is only a table of what became of each issue.

After each step the holdings, fields 42 and 43, the late list and the MARC export must agree with it.
Set GESP_SEEDS to play more than one decade.
"""

import io
import os
import random
from datetime import date, timedelta

import pymarc
import pytest

from gesp.holdings.collection import Collection

FIRST_YEAR, LAST_YEAR, BIMONTHLY_FROM = 2024, 2033, 2030
GRACE = timedelta(days=30)
ON_SHELF = ("received", "damaged")


class Shelf:
    """An issue is (subscription, volume, number)."""

    def __init__(self):
        self.state, self.due, self.doubles = {}, {}, {}

    def add_year(self, year):
        months = range(1, 13, 2 if year >= BIMONTHLY_FROM else 3)
        for copy in ("s1", "s2"):
            for number, month in enumerate(months, 1):
                issue = copy, year - 2004, number
                self.state[issue], self.due[issue] = "expected", date(year, month, 1)

    def of(self, *states):
        return [issue for issue, state in self.state.items() if state in states]

    def parts(self, issue):
        return [issue, self.doubles[issue]] if issue in self.doubles else [issue]

    def held(self):
        return {part[1:] for issue in self.of(*ON_SHELF) for part in self.parts(issue)}


def work(centre, shelf, chance, today):
    """One action, done to both."""
    due = [issue for issue in shelf.of("expected") if shelf.due[issue] <= today]
    candidates = {
        "receive": due,
        "double": [i for i in due if shelf.state.get((*i[:2], i[2] + 1)) == "expected"],
        "unpublished": due,
        "postpone": due,
        "lost": shelf.of(*ON_SHELF),
        "damaged": shelf.of("received"),
        "discarded": shelf.of(*ON_SHELF),
        "replace": shelf.of("lost"),
        "undo": shelf.of("received"),
        "supplement": shelf.of("received"),
        "claim": due,
    }
    possible = [action for action, issues in candidates.items() if issues]
    if not possible:
        return
    (action,) = chance.choices(possible, [12 if action == "receive" else 1 for action in possible])
    issue = chance.choice(candidates[action])
    copy, named = issue[0], {"issue": f"{issue[1]}({issue[2]})", "today": today}
    if action in ("receive", "double", "replace"):
        centre.checkin(copy, double=action == "double", **named)
        shelf.state[issue] = "received"
        if action == "double":
            shelf.doubles[issue] = (*issue[:2], issue[2] + 1)
            shelf.state[shelf.doubles[issue]] = "combined"
    elif action == "unpublished":
        centre.unpublished(copy, **named)
        shelf.state[issue] = action
    elif action == "postpone":
        shelf.due[issue] = today + timedelta(days=40)
        centre.postpone(copy, until=shelf.due[issue], **named)
    elif action == "undo":
        centre.undo(copy, **named)
        shelf.state |= dict.fromkeys(shelf.parts(issue), "expected")
        shelf.doubles.pop(issue, None)
    elif action == "supplement":
        centre.checkin(copy, supplement=True, **named)
    elif action == "claim":
        centre.claim(today=today)
    else:
        centre.mark(copy, action, **named)
        shelf.state[issue] = action


def numbers_in(collection, runs_of):
    rows = (row for row in collection.rows if row.held.volume != "19")
    return {(int(row.held.volume), n) for row in rows for run in runs_of(row) for n in range(run.first, run.last + 1)}


def held_in(collection):
    return numbers_in(collection, lambda row: row.held.numbers)


def exported(centre):
    centre.export(stream := io.BytesIO(), to="marc")
    (record,) = pymarc.MARCReader(stream.getvalue())
    return {(int(field["a"]), int(number)) for field in record.get_fields("863") for number in field["b"].split("/")}


def check(centre, shelf, today):
    ((record, collection),) = centre.holdings(1)
    held = shelf.held()
    assert held_in(collection) == held_in(Collection.of(record)) == exported(centre) == held
    unpublished = {issue[1:] for issue in shelf.of("unpublished")}
    between_held = {issue[1:] for issue in shelf.state if held and min(held) < issue[1:] < max(held)}
    volumes_held = {volume for volume, _ in held}
    gaps = {issue for issue in between_held - held - unpublished if issue[0] in volumes_held}
    missing = numbers_in(collection, lambda row: row.missing if row.held.volume and not row.absent else ())
    assert gaps <= missing
    assert not missing & held
    late = [(issue[0], shelf.due[issue]) for issue in shelf.of("expected") if shelf.due[issue] + GRACE < today]
    assert sorted((row.subscription, row.due) for row in centre.late(today=today)) == sorted(late)


@pytest.mark.parametrize("seed", range(int(os.environ.get("GESP_SEEDS", "1"))))
def test_ten_years(centre, seed):
    chance, shelf = random.Random(seed), Shelf()
    centre.subscribe(1, library="Annex")
    for year in range(FIRST_YEAR, LAST_YEAR + 1):
        shelf.add_year(year)
        if year > FIRST_YEAR:
            centre.year_end(today=date(year, 1, 1))
            for copy in ("s1", "s2"):
                centre.renew(copy, today=date(year, 1, 1))
        if year == BIMONTHLY_FROM:
            centre.change_pattern(1, pattern="Bimonthly", date=date(year, 1, 1))
        for days in sorted(chance.sample(range(365), 11)):
            today = date(year, 1, 1) + timedelta(days=days)
            work(centre, shelf, chance, today)
            check(centre, shelf, today)
    assert len(shelf.held()) > 20
