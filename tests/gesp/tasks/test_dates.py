import inspect
from datetime import date, datetime

import pytest

import gesp
import isis


def test_a_datetime_is_taken_for_its_day(demo):
    with gesp.open(demo, "r+") as centre:
        centre.subscribe("formation emploi", pattern="Quarterly", first="no. 53, January 1996")
        centre.postpone("formation emploi", until=datetime(1996, 2, 20, 9, 30), today=datetime(1996, 1, 10, 17, 5))
    with gesp.open(demo) as centre:
        assert centre.expected("formation emploi", today=date(1996, 1, 10))[0].due == date(1996, 2, 20)


def test_every_date_of_every_task_refuses_a_text(demo):
    tasks = inspect.getmembers(gesp.Centre, inspect.isfunction)
    dates = [(task, name) for _, task in tasks for name, kind in task.__annotations__.items() if kind == date | None]
    assert len(dates) > 30
    with gesp.open(demo) as centre:
        for task, name in dates:
            with pytest.raises(isis.IsisError, match=f"{name}= must be a datetime.date"):
                task(centre, **{name: "1996-01-10"})


def test_only_a_real_year_is_closed(demo):
    with gesp.open(demo, "r+") as centre, pytest.raises(isis.IsisError, match="from 1600 to 9999, not 19955"):
        centre.year_end(year=19955, discard=True)
