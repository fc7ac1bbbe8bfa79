"""What is on the shelves: holdings, the place of an issue, labels, binding and the end of a year."""

from datetime import date
from functools import partial

from gesp.holdings.grid import grid
from gesp.holdings.summary import summaries
from gesp.screens.access import ask_document, date_question, day_from, pick_title, with_centre, wrote
from gesp.tasks.shelves import VolumeRow
from gesp.titles import title_of
from isis.menu.extension import (
    Answers,
    Choice,
    Question,
    Session,
    TextPage,
    _,
    approve,
    ask,
    choose,
    confirm,
    fill,
    insist,
    number,
    pick,
    retold,
    show,
    tell,
)

_GRID_COLUMNS = 76


async def holdings(session: Session) -> None:
    title = await pick_title(session)
    ((record, collection),) = await with_centre(session, lambda centre: centre.holdings(title))
    lines = [
        grid(collection, _GRID_COLUMNS).plain,
        _("Gaps: {gaps}", gaps="; ".join(collection.gaps) or _("none")),
        *(_("Summary: {text}", text=f"{text} {language}") for language, text in summaries(collection)),
        *(_("Not read: {text}", text=retold(cause)) for _tag, _text, cause in collection.unread),
    ]
    await show(TextPage("\n".join(lines), title_of(record)))


async def locate(session: Session) -> None:
    def cited(answers: Answers) -> dict[str, str]:
        return {key: text.strip() for key, text in answers.items()}

    if await choose(_("Locate an issue"), {"T": _("By title and number"), "B": _("By barcode")}) == "B":
        title, citation = await ask(_("Barcode"), hint=_("Scan or type the code of a label.")), {}
    else:
        title = str(await pick_title(session))
        questions = [Question("year", _("Year")), Question("volume", _("Volume")), Question("number", _("Number"))]
        citation = await fill(_("Locate an issue"), questions, cited)
    copies = await with_centre(session, lambda centre: centre.locate(title, **citation))
    await tell("\n".join("  ".join(filter(None, copy)) for copy in copies) or _("No library holds that issue."))


async def labels(session: Session) -> None:
    kinds = {"R": _("For the issues received since a day"), "E": _("For the issues of a title that are expected")}
    title, since = None, None
    if await choose(_("Print labels"), kinds) == "E":
        title = await pick_title(session)
    else:
        since = await fill(
            _("Print labels"), [date_question("day", _("From"), date.today())], partial(day_from, key="day")
        )
    path = await ask_document(f"labels-{date.today()}")
    result = await with_centre(
        session, lambda centre: centre.labels(title, output=path, since=since, expected=since is None, force=True)
    )
    await tell(wrote(path, result.notices) if result.entries else _("There is no issue to label."))


async def binding(session: Session) -> None:
    actions = {"S": _("Send a volume to the binder"), "B": _("A volume is back"), "P": _("List for the binder")}
    letter = await choose(_("Binding"), actions)
    if letter == "P":
        path = await ask_document(f"binder-{date.today()}")
        await tell(
            wrote(path, (await with_centre(session, lambda centre: centre.binding(output=path, force=True))).notices)
        )
        return
    states = ("at the binder",) if letter == "B" else ("complete", "incomplete")
    volumes = (await with_centre(session, lambda centre: centre.binding(all=True))).volumes
    rows = [row for state in states for row in volumes if row.state == state]
    row = rows[int(await pick(actions[letter], (Choice(str(at), _line(row)) for at, row in enumerate(rows, 1)))) - 1]
    if row.state == "incomplete":
        await insist(_("This volume is incomplete. Send it all the same?"))
    done = await with_centre(
        session,
        lambda centre: centre.bind(row.subscription, volume=row.volume, back=letter == "B", force=True),
        writes=True,
    )
    await tell("\n".join(map(_line, done)))


def _line(row: VolumeRow) -> str:
    states = {
        "incomplete": _("incomplete"),
        "complete": _("complete"),
        "at the binder": _("at the binder since {day}", day=row.sent),
        "bound": _("bound"),
    }
    return f"{row.title}, {row.volume}: {states[row.state]}"


async def year_end(session: Session) -> None:
    usual = await with_centre(session, lambda centre: centre.year_end(dry_run=True))
    question = Question("year", _("Year"), str(usual.year))
    year = await fill(_("Close a year"), [question], lambda answers: number(answers, "year", 1600, 9999))
    trial = await with_centre(session, lambda centre: centre.year_end(year=year, dry_run=True))
    if not trial.titles:
        await tell(_("There is nothing to close."))
        return
    await approve(retold("\n".join([*trial.lines(), *trial.notices])), _("Close a year"), _("Close {year}", year=year))
    discard = any(title.to_discard for title in trial.titles)
    discard = discard and await confirm(_("Also take what is due for discarding out of the holdings?"))
    result = await with_centre(session, lambda centre: centre.year_end(year=year, discard=discard), writes=True)
    await tell("\n".join([_("{year} is closed.", year=year), *result.notices]))
