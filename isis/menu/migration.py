"""Migration from the menus: an old database to UTF-8, MARC 21 and a workbook, in another folder."""

from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING

import isis
from isis.entry.table_lines import AnswerError
from isis.menu.databases import is_in_use, open_database, pick_encoding
from isis.menu.session import Session
from isis.menu.widgets.dialogs import confirm, insist, tell
from isis.menu.widgets.files import pick_file
from isis.menu.widgets.forms import Question, fill
from isis.menu.widgets.tasks import run_task
from isis.text.messages import _

if TYPE_CHECKING:
    from isis.migration.results import MigratedDatabase


async def migrate(session: Session) -> None:
    title = _("Migrate to UTF-8, MARC 21 and a workbook")
    answers = await fill(title, _questions(session), _checked)
    source, folder = session.path(answers["source"]), session.path(answers["folder"])
    is_used = is_in_use(folder)
    if is_used:
        await insist(_("{name} is not empty. Replace an earlier migration in it?", name=folder))
    work = partial(isis.migrate, source, folder, source_encoding=answers["encoding"].strip() or None, force=is_used)
    replaces_this_one = session.is_open and session.folder.resolve() == folder.resolve()
    with session.closed() if replaces_this_one else nullcontext():
        done = await run_task(title, lambda progress: work(progress=progress))
    await tell("\n\n".join([*map(_outcome, done.databases), *done.failures]), title)
    if len(done.databases) == 1 and await confirm(_("Open {name}?", name=done.databases[0].path)):
        await open_database(session, done.databases[0].path)


def _questions(session: Session) -> list[Question]:
    source = session.db.path.name if session.is_open else ""
    source_hint = _("A folder, a master file or an ISO file. It is never changed.")
    return [
        Question("source", _("Old data base"), source, source_hint, partial(pick_file, _("Old data base"))),
        Question("folder", _("New folder"), "migrated", _("It is made in {name}", name=session.folder)),
        Question("encoding", _("Encoding"), session.encoding or "", _("Blank for automatic."), pick_encoding),
    ]


def _checked(answers: dict[str, str]) -> dict[str, str]:
    for key in ("source", "folder"):
        if not answers[key].strip():
            raise AnswerError(key, _("Type an answer, or press Esc."))
    return answers


def _outcome(done: "MigratedDatabase") -> str:
    counts = _(
        "Records found: {found}. Loaded: {loaded}. Deleted: {deleted}. Rejected: {rejected}",
        found=done.found,
        loaded=done.loaded,
        deleted=done.deleted,
        rejected=done.rejected,
    )
    files = [
        f"    {done.path.name}: {done.source_encoding} → utf-8",
        f"    {done.marc.name}: " + _("Records written: {count}", count=done.in_marc),
        f"    {done.workbook.name}: " + _("Records written: {count}", count=done.in_workbook),
    ]
    report = _("Read the report in a browser: {name}", name=done.report)
    return "\n".join([counts, str(done.path.parent), *files, report, *done.causes, *done.notices])
