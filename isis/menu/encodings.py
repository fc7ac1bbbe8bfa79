"""The encoding of a database: reading the records as another, converting them, and mending them. All are previewed."""

from functools import partial

from isis.applications import Choice
from isis.charset.codec import codec_named
from isis.definition.settings import Settings
from isis.entry.readings import Readings
from isis.errors import IsisError
from isis.maintenance.recode import Recoded
from isis.menu.databases import USUAL_ENCODINGS, pick_encoding
from isis.menu.index_menu import run_indexing
from isis.menu.session import Session
from isis.menu.widgets.dialogs import approve, confirm, tell
from isis.menu.widgets.lists import pick
from isis.menu.widgets.tasks import read, run_task
from isis.text.messages import _
from isis.text.plain import one_line
from isis.text.sentences import retold

_AUTOMATIC = "auto"
_DOUBTS_SHOWN = 200


async def read_as(session: Session) -> None:
    """Correct the setting, for records that show wrong accents. Their bytes stay as they are."""
    readings, old = await read(partial(Readings, session.db)), session.db.encoding
    choices = [Choice(name, "".join(readings.lines(name)[:1])) for name in dict.fromkeys([old, *USUAL_ENCODINGS])]
    choices.append(Choice(_AUTOMATIC, _("Find it from the records each time")))
    chosen = await pick(_("Which line reads rightly? Or type another encoding"), choices, free=True)
    new = None if chosen == _AUTOMATIC else codec_named(chosen).name
    if new:
        if readings.cannot_be(new) or not codec_named(new).extends_ascii:
            raise IsisError(_("The records are not in {name}. To convert them, use V in ISISUTL.", name=new))
        await approve(_side_by_side(readings, old, new), _("Preview"), _("Read them as {name}", name=new))
    session.encoding = None
    with session.closed() as paths:
        Settings(paths).save(encoding=new)
    reads_otherwise = readings.lines(old) != readings.lines(await read(lambda: session.db.encoding))
    if reads_otherwise and session.paths.find("fst") and await confirm(_("Generate the whole inverted file afresh?")):
        await run_indexing(session, full=True)


def _side_by_side(readings: Readings, old: str, new: str) -> str:
    lines = [_("This says how to read the records, and converts nothing.")]
    width = max(len(old), len(new))
    for before, after in zip(readings.lines(old), readings.lines(new), strict=True):
        lines += ["", f"{old:{width}}  {one_line(before)}", f"{new:{width}}  {one_line(after)}"]
    return "\n".join(lines)


async def convert(session: Session, encoding: str | None = None) -> None:
    await _recode(session, encoding or await pick_encoding(_("Convert to"), first="utf-8"), mend=False)


async def mend(session: Session) -> None:
    await _recode(session, None, mend=True)


async def _recode(session: Session, encoding: str | None, mend: bool) -> None:
    recode = partial(session.db.recode, encoding, mend=mend)
    trial = await run_task(_("Preview"), lambda progress: recode(dry_run=True, progress=progress))
    if not trial.changed:
        verdict = _("No field can be mended.") if mend else _("The records are in {name} already.", name=trial.encoding)
        await tell("\n".join([verdict, *_doubts(trial)]))
        return
    title = _("Mend the accents") if mend else _("Convert to {name}", name=trial.encoding)
    lines = [_summary(trial), ""]
    if trial.sample:
        lines += [_("The text will read like this. If it is wrong, cancel and use E in ISISUTL first.")]
        lines += [*(f"    {one_line(line)}" for line in trial.sample), ""]
    await approve("\n".join([*lines, *_doubts(trial), *map(retold, trial.notices)]), _("Preview"), title)
    done = await run_task(title, lambda progress: recode(progress=progress))
    session.encoding = None
    await tell(_("Done.") + " " + _summary(done), title)


def _summary(done: Recoded) -> str:
    return _(
        "Records: {count}. From {old} to {new}. Fields mended: {mended}",
        count=done.records,
        old=done.source_encoding,
        new=done.encoding,
        mended=len([doubt for doubt in done.text_doubts if doubt.mended]),
    )


def _doubts(done: Recoded) -> list[str]:
    lines = [retold(one_line(str(doubt))) for doubt in done.text_doubts[:_DOUBTS_SHOWN]]
    if len(done.text_doubts) > _DOUBTS_SHOWN:
        lines.append(_("Only the start is shown."))
    return lines
