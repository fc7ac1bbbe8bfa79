"""Take out, renew and change subscriptions, and keep their expected issues in step."""

import zlib
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import islice

from dateutil.relativedelta import relativedelta

from gesp import annexes
from gesp.control.ledger import Ledger
from gesp.control.model import Item, Schedule, Status, Subscription
from gesp.control.title_fields import is_held, statement_for
from gesp.serials import Issue, parse_pattern
from gesp.titles import is_dropped, title_of
from isis import IsisError
from isis.applications import fold

MAX_ISSUES = 20_000
_A_YEAR = relativedelta(years=1)


def schedule_from(pattern_text: str, levels: str, day: date | None) -> tuple[Schedule, list[str]]:
    """With the pattern's warnings."""
    pattern = parse_pattern(pattern_text)
    first = pattern.first_issue(levels, day)
    if first.date is None:
        raise IsisError("This pattern has no dates of its own. Give the date of the first issue with --date.")
    return Schedule(first.date, pattern_text, first), [*pattern.warnings, *pattern.start_warnings(first)]


def subscribe(ledger: Ledger, wanted: Subscription) -> Subscription:
    """Without schedules, it shares those of the title's first subscription. Unset dates make a year."""
    record = ledger.gesp[wanted.title]
    if is_dropped(record):
        raise IsisError(f"{title_of(record)} is marked as dropped in field 49.")
    if wanted.edition and not annexes.is_language_code(wanted.edition):
        raise IsisError(f"{wanted.edition!r} is not a language code. Use one such as eng: gesp annex languages")
    with ledger.turn():
        others = ledger.subscriptions(wanted.title)
        wanted = _completed(wanted, others)
        twin = next((s for s in others if (fold(s.library), s.edition) == (fold(wanted.library), wanted.edition)), None)
        if twin and twin != replace(wanted, mfn=twin.mfn):
            raise IsisError(f"{title_of(record)} has this subscription already, as s{twin.mfn}. See: gesp renew --help")
        if twin is None:
            _save(ledger, [wanted])
    generate(ledger, twin or wanted)
    return twin or wanted


def _completed(wanted: Subscription, others: list[Subscription]) -> Subscription:
    if not (wanted.schedules or others):
        raise IsisError("The title has no pattern yet. Give --pattern and --from; see: gesp predict --templates")
    shared = None if wanted.schedules else others[0]
    schedules = shared.schedules if shared else wanted.schedules
    start = wanted.start if wanted.start != date.min else shared.start if shared else schedules[0].start
    if wanted.end != date.min:
        return replace(wanted, schedules=schedules, start=start)
    end = shared.end if shared and start == shared.start else _a_year_after(start - timedelta(days=1))
    return replace(wanted, schedules=schedules, start=start, end=end)


def _a_year_after(day: date) -> date:
    return day + _A_YEAR if day.year < date.max.year else date.max


def renew(ledger: Ledger, subscription: Subscription, until: date | None = None, cancel: bool = False) -> Subscription:
    """For a year by default. A cancelled one keeps its period, but is no longer listed as due."""
    generate(ledger, subscription)
    end = until or (subscription.end if cancel else _a_year_after(subscription.end))
    renewed = replace(subscription, end=end, cancelled=cancel)
    _save(ledger, [renewed])
    generate(ledger, renewed)
    return renewed


def change_pattern(ledger: Ledger, subscriptions: list[Subscription], schedule: Schedule) -> None:
    """It replaces the patterns from its date on. Issues already dealt with stay."""
    changed = [
        replace(old, schedules=[*(earlier for earlier in old.schedules if earlier.start < schedule.start), schedule])
        for old in subscriptions
    ]
    _save(ledger, changed)
    for subscription in changed:
        generate(ledger, subscription)


def next_schedule(subscription: Subscription, pattern_text: str, levels: str, day: date) -> tuple[Schedule, list[str]]:
    """With its warnings. Without levels, its first issue has the numbers that were to come next."""
    if levels:
        return schedule_from(pattern_text, levels, day)
    earlier = [schedule for schedule in subscription.schedules if schedule.start < day] or subscription.schedules[:1]
    run = parse_pattern(earlier[-1].pattern).issues(earlier[-1].first)
    following = next((issue for issue in islice(run, MAX_ISSUES) if issue.date and issue.date >= day), None)
    numbers = {code: value for code, value in (following.levels if following else {}).items() if code < "i"}
    return schedule_from(pattern_text, ",".join(f"{code}={value}" for code, value in numbers.items()), day)


def _save(ledger: Ledger, subscriptions: list[Subscription]) -> None:
    """Nothing is stored that cannot be predicted."""
    for subscription in subscriptions:
        if subscription.end < subscription.start:
            raise IsisError(f"The period would end on {subscription.end}, before it starts on {subscription.start}.")
        if not list(_predicted(subscription)):
            raise IsisError(f"The pattern gives no issue from {subscription.start} to {subscription.end}.")
    ledger.save_subscriptions(subscriptions)


def _predicted(subscription: Subscription) -> Iterator[tuple[str, Issue]]:
    """Each issue of the period, with a key that stays the same however often it is predicted."""
    following = [schedule.start - timedelta(days=1) for schedule in subscription.schedules[1:]]
    for schedule, last in zip(subscription.schedules, [*following, date.max], strict=False):
        end = min(last, subscription.end)
        mark = zlib.crc32(ascii((schedule.pattern, schedule.first.to_json())).encode())
        run = parse_pattern(schedule.pattern).issues(schedule.first)
        for number, issue in enumerate(run):
            if issue.date is None or issue.date > end:
                break
            if number >= MAX_ISSUES:
                raise IsisError(f"The period holds more than the limit of {MAX_ISSUES:,} issues. Shorten it.")
            if issue.date >= subscription.start:
                yield f"{mark:08x}-{number}", issue


def generate(ledger: Ledger, subscription: Subscription) -> None:
    """Add the predicted issues that are missing, and drop those still expected that are no longer predicted."""
    with ledger.turn():
        record, predicted = ledger.gesp[subscription.title], dict(_predicted(subscription))
        all_items = ledger.items(subscription.title)
        stored = [item for item in all_items if item.subscription == subscription.mfn]
        removed = [item for item in stored if item.key and item.key not in predicted and item.status is Status.EXPECTED]
        kept = [item for item in stored if item not in removed and item.status is not Status.WITHDRAWN]
        keys, dealt_with = {item.key for item in kept}, {item.identity for item in kept if item.key not in predicted}
        checked_in = {item.identity for item in all_items if item.received and not item.held_before}
        new = [
            Item(subscription.mfn, subscription.title, issue, due=issue.date, key=key)
            for key, issue in predicted.items()
        ]
        new = [item for item in new if item.key not in keys and item.identity not in dealt_with]
        for item in new:
            # Holdings that were typed are the centre's own, and must not be claimed.
            typed = item.identity not in checked_in and is_held(
                record, statement_for(item.issue, "", subscription.edition)
            )
            if typed and not subscription.library:
                item.status, item.held_before = Status.RECEIVED, True
        if new or removed:
            ledger.save_items(new, removed)
