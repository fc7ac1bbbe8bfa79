"""A task that goes through all the titles or issues reports its progress, and refuses if some are out of reach."""

import inspect
import io
from datetime import date

import pytest

import gesp
import isis
from tests.samples import overwrite

TODAY = date(1996, 6, 1)
TITLES, ISSUES = "GESP.MST", "serials/ISSUES.MST"
TASKS = {
    "catalogue": (lambda centre, **more: centre.catalogue(io.StringIO(), **more), [TITLES]),
    "list": (lambda centre, **more: centre.list("purchases", io.StringIO(), **more), [TITLES]),
    "validate": (lambda centre, **more: centre.validate(**more), [TITLES]),
    "export": (lambda centre, **more: centre.export(io.BytesIO(), to="marc", **more), [TITLES, ISSUES]),
    "holdings": (lambda centre, **more: centre.holdings(**more), [TITLES, ISSUES]),
    "year_end": (lambda centre, **more: centre.year_end(dry_run=True, today=TODAY, **more), [TITLES]),
    "expected": (lambda centre, **more: centre.expected(**more), [TITLES, ISSUES]),
    "late": (lambda centre, **more: centre.late(today=TODAY, **more), [TITLES, ISSUES]),
    "claim": (lambda centre, **more: centre.claim(dry_run=True, today=TODAY, **more), [TITLES, ISSUES]),
    "subscriptions": (lambda centre, **more: centre.subscriptions(**more), [TITLES, ISSUES]),
    "suppliers": (lambda centre, **more: centre.suppliers(**more), [TITLES, ISSUES]),
    "binding": (lambda centre, **more: centre.binding(**more), [TITLES, ISSUES]),
}


def test_no_long_task_is_left_out():
    methods = inspect.getmembers(gesp.Centre, inspect.isfunction)
    assert {name for name, method in methods if "progress" in inspect.signature(method).parameters} == set(TASKS)


def test_each_reports_progress_and_never_comes_out_short(demo):
    for name, (task, masters) in TASKS.items():
        totals = []
        with gesp.open(demo) as centre:
            task(centre, progress=lambda done, total, totals=totals: totals.append(total))
        assert any(totals), name
        for master in (demo / file_name for file_name in masters):
            whole = master.read_bytes()
            overwrite(master, 4, (3).to_bytes(4, "little"))
            with gesp.open(demo) as centre, pytest.raises(isis.DamagedError, match="isis repair"):
                task(centre)
            master.write_bytes(whole)
