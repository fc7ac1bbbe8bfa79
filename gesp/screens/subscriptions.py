"""Take out, list, renew and change subscriptions."""

from datetime import date
from functools import partial

from gesp.control import periods
from gesp.control.ledger import Ledger
from gesp.control.model import DEFAULT_GRACE, Subscription
from gesp.screens.ledger_access import DATE_HINT, day_from, optional_day_from, with_ledger
from gesp.serials import parse_pattern, templates
from gesp.titles import is_dropped, title_of
from isis.applications import Choice
from isis.menu.extension import Answers, Question, Session, choose, fill, number, pick, read, tell

_LEVELS_HINT = "a and b are volume and number, i and j year and month: a=8,b=1,i=1995,j=03"


async def pick_title(session: Session) -> int:
    titles = await read(lambda: [Choice(str(r.mfn), title_of(r)) for r in session.db if not is_dropped(r)])
    return int(await pick("Title", titles))


async def _pick_subscription(session: Session) -> Subscription:
    def listed(ledger: Ledger) -> dict[Choice, Subscription]:
        found = (s for s in ledger.subscriptions() if s.title in ledger.gesp)
        return {
            Choice(f"s{s.mfn}", f"until {s.end} {s.renewal(date.today()):9} {s.name(ledger.gesp[s.title])}"): s
            for s in found
        }

    subscriptions = await with_ledger(session, listed)
    chosen = await pick("Subscriptions", subscriptions)
    return next(subscription for choice, subscription in subscriptions.items() if choice.value == chosen)


def _pattern_question(hint: str) -> Question:
    async def template() -> str:
        return await pick("Pattern", (Choice(name, parse_pattern(name).explain()) for name in templates()))

    return Question("pattern", "Pattern", hint=f"F4 lists the templates. {hint}", picker=template)


async def take_out(session: Session) -> None:
    title, notices = await pick_title(session), list[str]()

    def parse(answers: Answers) -> Subscription:
        library, edition, supplier = (answers[key].strip() for key in ("library", "edition", "supplier"))
        wanted = Subscription(title, library, edition, supplier)
        wanted.grace, wanted.end = number(answers, "grace", 0, 9999), optional_day_from(answers, "end") or date.min
        if pattern := answers["pattern"].strip():
            schedule, warnings = periods.schedule_from(pattern, answers["levels"], optional_day_from(answers, "day"))
            wanted.schedules, notices[:] = [schedule], [*warnings, parse_pattern(pattern).explain()]
        return wanted

    questions = [
        _pattern_question("Leave it empty to share the title's pattern."),
        Question("levels", "First issue", hint=_LEVELS_HINT),
        Question("day", "Its date", hint=f"If its levels do not give it. {DATE_HINT}"),
        Question("end", "Last day", hint=f"Empty for a year. {DATE_HINT}"),
        Question("library", "Library", hint="Empty for the centre itself."),
        Question("edition", "Edition", hint="A language code such as eng, if the title has several editions."),
        Question("supplier", "Supplier", hint="Name; address. Empty for the one in the title's record."),
        Question("grace", "Grace days", str(DEFAULT_GRACE), "Before an issue is late."),
    ]
    wanted = await fill("New subscription", questions, parse)
    state = await with_ledger(session, lambda ledger: ledger.summary(periods.subscribe(ledger, wanted)), writes=True)
    await tell("\n".join([*notices, state]))


async def manage(session: Session) -> None:
    subscription = await _pick_subscription(session)
    actions = {"R": "Renew for a year", "P": "Change the pattern from a date on", "C": "Cancel: do not renew"}
    letter = await choose(await with_ledger(session, partial(Ledger.summary, subscription=subscription)), actions)
    if letter == "P":
        await _change_pattern(session, subscription)
    else:
        renew = partial(periods.renew, subscription=subscription, cancel=letter == "C")
        await tell(await with_ledger(session, lambda ledger: ledger.summary(renew(ledger)), writes=True))


async def _change_pattern(session: Session, subscription: Subscription) -> None:
    questions = [
        _pattern_question("It applies to every subscription to the title."),
        Question("day", "From", hint=f"The date of its first issue. {DATE_HINT}"),
        Question("levels", "First issue", hint=f"Empty if the numbering carries on. {_LEVELS_HINT}"),
    ]
    schedule, warnings = await fill(
        "Change the pattern",
        questions,
        lambda answers: periods.next_schedule(
            subscription, answers["pattern"].strip(), answers["levels"].strip(), day_from(answers, "day")
        ),
    )

    def change(ledger: Ledger) -> str:
        periods.change_pattern(ledger, ledger.subscriptions(subscription.title), schedule)
        return ledger.summary(subscription)

    await tell("\n".join([*warnings, await with_ledger(session, change, writes=True)]))
