"""Late issues, and the letters that claim them."""

from datetime import date
from itertools import groupby
from typing import Any

from gesp.screens.access import ask_document, pick_issue, with_centre, wrote
from gesp.screens.check_in import delivery_name
from gesp.serials.vocabulary import shown_issue
from gesp.tasks.issues import IssueRow
from isis.menu.extension import Choice, Session, TextPage, _, choose, fold, insist, pick, show, tell


async def list_late(session: Session) -> None:
    rows = sorted(await with_centre(session, lambda centre: centre.late()), key=lambda row: fold(row.title))
    lines = []
    for title, issues in groupby(rows, lambda row: row.title):
        lines += [title, *(f"    {shown_issue(row.issue)}: {row.state}" for row in issues)]
    await show(TextPage("\n".join(lines) or _("No issue is late."), _("Late issues")))


async def claim(session: Session) -> None:
    late = await with_centre(session, lambda centre: centre.late())
    scopes = {
        "A": _("All that are due"),
        "S": _("One supplier"),
        "T": _("One title"),
        "I": _("One issue"),
        "R": _("Send an e-mail of unknown fate again"),
    }
    scope = await choose(_("Write claims and reminders"), scopes)
    if scope == "R":
        await _resend(session)
        return
    options = await _narrowed(scope, late)
    if not (await with_centre(session, lambda centre: centre.claim(dry_run=True, **options))).letters:
        await tell(_("There is nothing to claim."))
        return
    ways = {
        "P": _("Letters on paper"),
        "E": _("E-mail files, where there is an address"),
        "S": _("Send the e-mails too"),
    }
    way = await choose(_("Write claims and reminders"), ways)
    options |= {"email": way != "P", "send": way == "S"}
    trial = await with_centre(session, lambda centre: centre.claim(dry_run=True, **options))
    if any(letter.delivery == "letter" or way == "P" for letter in trial.letters):
        options |= {"output": await ask_document(f"claims-{date.today()}"), "force": True}
    await _write(session, options)


async def _narrowed(letter: str, late: list[IssueRow]) -> dict[str, Any]:
    if letter == "S":
        return {"supplier": await pick(_("Supplier"), sorted({row.supplier for row in late if row.supplier}))}
    if letter in "TI":
        title = await pick(_("Title"), dict.fromkeys(Choice(row.subscription, row.title) for row in late))
        own = (row for row in late if row.subscription == title)
        return {"title": await pick_issue(_("Issue"), own) if letter == "I" else title}
    return {}


async def _resend(session: Session) -> None:
    rows = await with_centre(session, lambda centre: centre.history())
    doubtful = {row.reference: row.title for row in rows if row.delivery == "e-mail of unknown fate"}
    reference = await pick(_("e-mail of unknown fate"), (Choice(*pair) for pair in doubtful.items()))
    await insist(_("The supplier may get {reference} twice. Send it again?", reference=reference))
    await _write(session, {"resend": reference})


async def _write(session: Session, options: dict[str, Any]) -> None:
    result = await with_centre(session, lambda centre: centre.claim(**options), writes=True)
    lines = [*result.notices]
    for letter in result.letters:
        facts = [
            letter.supplier or _("no supplier is named"),
            _("issues: {count}", count=letter.issues),
            delivery_name(letter.delivery),
        ]
        lines.append(f"{letter.reference}: {', '.join(filter(None, facts))} {letter.path or ''}".rstrip())
    if "output" in options:
        lines.append(wrote(options["output"]))
    if not (options.get("send") or options.get("resend")):
        lines.append(_("Nothing was sent."))
    await tell("\n".join(lines))
