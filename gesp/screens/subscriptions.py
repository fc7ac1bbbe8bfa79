"""Take out, list, renew, correct and remove subscriptions."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from gesp import annexes, tags
from gesp.control.model import DEFAULT_GRACE
from gesp.screens.access import call, date_question, day_from, optional_day_from, pick_title, with_centre
from gesp.serials import parse_pattern, templates
from gesp.serials.vocabulary import shown_issue
from gesp.tasks.subscriptions import Subscribed, SubscriptionRow
from isis.menu.extension import (
    Answers,
    Choice,
    Question,
    Session,
    _,
    choose,
    fill,
    insist,
    number,
    pick,
    retold,
    shown_day,
    tell,
    term,
)

_ISSUES_SHOWN = 6


def _frequencies() -> dict[str, str]:
    """The codes, by the names that the screens give them."""
    return {term(code): code for code in annexes.table("frequencies")}


def _pattern_from(answers: Answers) -> str:
    typed = answers["pattern"].strip()
    return _frequencies().get(typed, typed)


def _pattern_question(value: str, hint: str) -> Question:
    async def listed() -> str:
        frequencies = map(Choice, _frequencies())
        named = (Choice(name, parse_pattern(name).explain()) for name in templates())
        return await pick(_("Pattern"), [*frequencies, *named])

    return Question("pattern", _("Pattern"), value, f"{_('F4 lists the frequencies and templates.')} {hint}", listed)


def _copy_questions(row: SubscriptionRow | None) -> list[Question]:
    supplier_hint = _("Name; address; e-mail. Empty for the one in the title's record.")
    return [
        Question("library", _("Library"), row.library if row else "", _("Empty for the centre itself.")),
        Question("edition", _("Edition"), row.edition if row else "", _("A code such as eng, if there are several.")),
        Question("supplier", _("Supplier"), row.supplier if row else "", supplier_hint),
        Question("grace", _("Grace days"), str(row.grace if row else DEFAULT_GRACE), _("Before an issue is late.")),
        Question("shelf", _("Shelf"), row.shelf if row else ""),
        Question("price", _("Price"), hint=_("Of this period, as in 84 US$. Empty to leave it as it is.")),
    ]


def _told(result: Subscribed) -> str:
    return "\n".join([*result.notices, result.summary])


async def take_out(session: Session) -> None:
    """The pattern is proposed from field 6 and the cover, and its issues are shown before anything is stored."""
    title = await pick_title(session)
    typed: dict[str, str] = {}

    def tried(answers: Answers) -> tuple[dict[str, Any], Subscribed]:
        typed.update(answers)
        options: dict[str, Any] = {
            key: answers[key].strip() for key in ("first", "library", "edition", "supplier", "shelf")
        }
        options |= {key: optional_day_from(answers, key) for key in ("date", "end")}
        options |= {"grace": number(answers, "grace", 0, 9999), "price": answers["price"].strip() or None}
        # A frequency without a first issue is only what the form proposed.
        is_proposal = _pattern_from(answers) == frequency and not (options["first"] or options["date"])
        options["pattern"] = None if is_proposal else _pattern_from(answers)
        return options, call(session, lambda centre: centre.subscribe(title, dry_run=True, **options))

    frequency = session.db[title].get(tags.FREQUENCY)
    cover_hint = _("As its cover reads: vol. 8, no. 3, March 1995")
    questions = [
        Question(
            "first", _("First issue"), hint=f"{cover_hint}. {_('Empty to share the pattern of another subscription.')}"
        ),
        _pattern_question(term(frequency), ""),
        date_question("date", _("Its date"), hint=_("If the cover does not give it.")),
        date_question("end", _("Last day"), hint=_("Empty for a year.")),
        *_copy_questions(None),
    ]
    while True:
        asked = [question._replace(value=typed.get(question.key, question.value)) for question in questions]
        options, proposal = await fill(_("New subscription"), asked, tried)
        if await choose(_preview(proposal), {"S": _("Save"), "E": _("Change the answers")}) == "S":
            break
    await tell(_told(await with_centre(session, lambda centre: centre.subscribe(title, **options), writes=True)))


def _preview(proposal: Subscribed) -> str:
    issues = [
        f"  {shown_day(due):10}  {shown_issue(description)}" for due, description in proposal.expected[:_ISSUES_SHOWN]
    ]
    return "\n".join(
        [*map(retold, proposal.notices), proposal.explanation, proposal.pattern, "", proposal.summary, *issues]
    )


async def manage(session: Session) -> None:
    rows = {row.subscription: row for row in await with_centre(session, lambda centre: centre.subscriptions())}
    renewals = {"due": _("renewal due"), "cancelled": _("cancelled"), "ceased": _("ceased")}
    choices = (
        Choice(
            key, ", ".join(filter(None, [f"{shown_day(row.end):10}  {row.title}", row.copy, renewals.get(row.renewal)]))
        )
        for key, row in rows.items()
    )
    row = rows[await pick(_("Subscriptions"), choices)]
    actions: dict[str, tuple[str, Callable[[Session, SubscriptionRow], Awaitable[None]]]] = {
        "R": (_("Renew for a year"), _renew),
        "C": (_("Cancel: do not renew"), partial(_renew, cancel=True)),
        "E": (_("Correct it: period, supplier, shelf, price, note"), _amend),
        "O": (_("Routing list"), _route),
        "P": (_("Change the pattern from a date on"), _change_pattern),
        "T": (_("The title has changed"), _change_title),
        "Z": (_("The title has ceased"), _cease),
        "D": (_("Remove it"), _remove),
    }
    period = _("{title}, {start} to {end}.", title=row.title, start=row.start, end=row.end)
    facts = [
        f"{row.subscription}: {period}",
        ", ".join(filter(None, [row.copy, row.supplier, row.shelf])),
        *row.notes[-3:],
    ]
    letter = await choose("\n".join(filter(None, facts)), {key: label for key, (label, _action) in actions.items()})
    await actions[letter][1](session, row)


async def _renew(session: Session, row: SubscriptionRow, cancel: bool = False) -> None:
    result = await with_centre(session, lambda centre: centre.renew(row.subscription, cancel=cancel), writes=True)
    await tell(_told(result))


async def _amend(session: Session, row: SubscriptionRow) -> None:
    def amended(answers: Answers) -> Subscribed:
        options: dict[str, Any] = {
            "start": day_from(answers, "start"),
            "end": day_from(answers, "end"),
            "new_library": answers["library"],
            "new_edition": answers["edition"],
            # The form shows only the name, so an untouched box must not drop the address.
            "supplier": None if answers["supplier"] == row.supplier else answers["supplier"],
            "grace": number(answers, "grace", 0, 9999),
            "shelf": answers["shelf"],
            "price": answers["price"].strip() or None,
            "note": answers["note"],
        }
        return call(session, lambda centre: centre.amend(row.subscription, **options), writes=True)

    period = [date_question("start", _("First day"), row.start), date_question("end", _("Last day"), row.end)]
    questions = [*period, *_copy_questions(row), Question("note", _("New note"))]
    await tell(_told(await fill(row.title, questions, amended)))


async def _route(session: Session, row: SubscriptionRow) -> None:
    question = Question("readers", _("Readers"), "; ".join(row.readers), _("In order, parted by semicolons."))
    names = await fill(_("Routing list"), [question], lambda answers: answers["readers"].split(";"))
    readers = await with_centre(session, lambda centre: centre.route(row.subscription, names, clear=True), writes=True)
    await tell("\n".join(f"{place}. {name}" for place, name in enumerate(readers, 1)) or _("The list is empty."))


async def _change_pattern(session: Session, row: SubscriptionRow) -> None:
    def changed(answers: Answers) -> list[Subscribed]:
        pattern, day, first = _pattern_from(answers), day_from(answers, "date"), answers["first"].strip()
        return call(
            session, lambda centre: centre.change_pattern(row.mfn, pattern=pattern, date=day, first=first), writes=True
        )

    questions = [
        _pattern_question("", _("It applies to every subscription to the title.")),
        date_question("date", _("From"), hint=_("The date of its first issue.")),
        Question("first", _("First issue"), hint=_("Empty if the numbering carries on.")),
    ]
    await tell("\n".join(map(_told, await fill(_("Change the pattern from a date on"), questions, changed))))


async def _change_title(session: Session, row: SubscriptionRow) -> None:
    def changed(answers: Answers) -> list[str]:
        title, day, issn = answers["title"], day_from(answers, "date"), answers["issn"].strip()
        result = call(session, lambda centre: centre.change_title(row.mfn, title, date=day, issn=issn), writes=True)
        continued = _("Continued as MFN {mfn}, {title}.", mfn=result.mfn, title=result.title)
        return [*result.notices, continued, *(subscription.summary for subscription in result.subscriptions)]

    questions = [
        Question("title", _("New title")),
        date_question("date", _("From"), hint=_("The date of its first issue.")),
        Question("issn", "ISSN"),
    ]
    await tell("\n".join(await fill(_("The title has changed"), questions, changed)))


async def _cease(session: Session, row: SubscriptionRow) -> None:
    question = Question("year", _("Year of the last issue"))
    year = await fill(_("The title has ceased"), [question], lambda answers: number(answers, "year", 1600, 9999))
    result = await with_centre(session, lambda centre: centre.cease(row.mfn, year=year), writes=True)
    await tell("\n".join([*result.notices, f"{result.title}: {_('ceased')}."]))


async def _remove(session: Session, row: SubscriptionRow) -> None:
    await insist(
        _("Remove {number} and the record of its issues and claims? The holdings stay.", number=row.subscription)
    )
    await with_centre(session, lambda centre: centre.unsubscribe(row.subscription, force=True), writes=True)
    await tell(f"{row.subscription}: {_('removed')}.")
