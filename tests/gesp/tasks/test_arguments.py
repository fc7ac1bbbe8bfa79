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


@pytest.mark.parametrize(
    ("kind", "wrong", "words"),
    [
        (date, "1996-01-10", "a datetime.date"),
        (int, "1995", "a whole number"),
        (int, 2.5, "a whole number"),
        (str, 12.5, "text"),
    ],
)
def test_every_task_refuses_a_value_of_another_type(demo, kind, wrong, words):
    tasks = [task for name, task in vars(gesp.Centre).items() if inspect.isfunction(task)]
    places = [
        (task, name) for task in tasks for name, its in task.__annotations__.items() if its in (kind, kind | None)
    ]
    places = [(task, name) for task, name in places if name != "return"]
    assert len(places) > 5
    with gesp.open(demo) as centre:
        for task, name in places:
            with pytest.raises(isis.IsisError, match=f"{name}= must be {words}"):
                task(centre, **{name: wrong})


def test_a_number_stands_for_a_text_and_a_text_for_a_list(demo):
    with gesp.open(demo, "r+") as centre:
        assert centre.route("s1", "Anne Martin") == ["Anne Martin"]
        assert centre.route("s1", None, add=iter([12])) == ["Anne Martin", "12"]
        assert centre.costs(by="year") == centre.costs(by=["year"])


def test_only_a_real_year_is_closed(demo):
    with gesp.open(demo, "r+") as centre, pytest.raises(isis.IsisError, match="from 1600 to 9999, not 19955"):
        centre.year_end(year=19955, discard=True)
