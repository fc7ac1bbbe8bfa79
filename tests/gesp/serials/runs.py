from datetime import date
from itertools import islice

from gesp.serials import parse_pattern

YEAR = "$i (year) "
MONTH = YEAR + "$j (month) "
DAY = MONTH + "$k (day) "
SEASON = YEAR + "$j (season) "


def run(text, start, count, day=None):
    pattern = parse_pattern(text)
    first = pattern.first_issue(start, day and date.fromisoformat(day))
    return list(islice(pattern.issues(first), count))


def described(*arguments):
    return [issue.description for issue in run(*arguments)]


def schedule(volume=8, number=1, every="3M", per_volume=4, per_cycle=0, more="", volume_every="1Y"):
    return (
        f"year=2021,volume={volume},number={number},volume-every={volume_every},issue-every={every},"
        f"per-volume={per_volume},per-cycle={per_cycle}{more}"
    )
