"""The catalogue, the lists and the check of the cataloguing rules."""

from collections.abc import Sequence
from datetime import date

from gesp.screens.access import ask_document, call, with_centre, wrote
from gesp.semester import Semester
from isis.menu.extension import Session, TextPage, _, ask, choose, one_line, retold, run_task, show, tell


async def catalogue(session: Session) -> None:
    typed = await ask(_("Semester"), str(Semester.of(date.today())), _("As in 1995-2."), Semester.parse)
    semester = str(Semester.parse(typed))
    path = await ask_document(f"catalogue-{semester}")
    result = await run_task(
        _("Print the semester catalogue"),
        lambda progress: call(
            session, lambda centre: centre.catalogue(path, semester=semester, force=True, progress=progress)
        ),
    )
    await tell(wrote(path, result.notices))


async def validate(session: Session) -> None:
    heading = _("Check the cataloguing rules")
    result = await run_task(heading, lambda progress: call(session, lambda centre: centre.validate(progress=progress)))
    counts = _(
        "Records: {records}. Errors: {errors}. Warnings: {warnings}.",
        records=result.records,
        errors=result.errors,
        warnings=result.warnings,
    )
    await show(TextPage("\n".join([counts, "", *(retold(one_line(line)) for line in result.lines())]), heading))


async def lists(session: Session) -> None:
    labels = {
        "A": _("Titles by kind of acquisition"),
        "E": _("Exchange partners"),
        "P": _("Purchases"),
        "C": _("Costs by year and supplier"),
        "S": _("Suppliers' delays and claims"),
    }
    letter = await choose(_("Lists, costs and suppliers"), labels)
    if letter == "C":
        await show(TextPage(await _costs(session), labels[letter], wrap=False))
    elif letter == "S":
        await show(TextPage(await _suppliers(session), labels[letter], wrap=False))
    else:
        name = {"A": "acquisitions", "E": "exchanges", "P": "purchases"}[letter]
        path = await ask_document(name)
        await tell(
            wrote(path, (await with_centre(session, lambda centre: centre.list(name, path, force=True))).notices)
        )


async def _costs(session: Session) -> str:
    each = await with_centre(session, lambda centre: centre.costs())
    totals = await with_centre(session, lambda centre: centre.costs(by="year"))
    rows = sorted([*each.rows, *totals.rows], key=lambda row: (row.year or 0, row.supplier is None))
    cells = [(_("Total") if row.supplier is None else row.supplier, row.year, row.amount, row.currency) for row in rows]
    return "\n".join([_table([_("Supplier"), _("Year"), _("Amount"), ""], cells), "", *map(retold, each.notices)])


async def _suppliers(session: Session) -> str:
    rows = await with_centre(session, lambda centre: centre.suppliers())
    headings = [_("Supplier"), _("Due"), _("Received"), _("Late"), _("Mean delay"), _("Claims"), _("Reminders")]
    return _table(
        headings, [(r.supplier, r.due, r.received, r.late, r.mean_delay, r.claims, r.reminders) for r in rows]
    )


def _table(headings: list[str], rows: Sequence[Sequence[object]]) -> str:
    """The first column is text, and the others are figures."""
    cells = [headings, *(["" if value is None else one_line(str(value)) for value in row] for row in rows)]
    first_width, *widths = (max(map(len, column)) for column in zip(*cells))
    return "\n".join(
        "  ".join([first.ljust(first_width), *(cell.rjust(width) for cell, width in zip(others, widths))])
        for first, *others in cells
    )
