"""A global change: choose it and its records, see what it would do, and then make it."""

from collections.abc import Callable
from functools import partial

from isis.entry.table_lines import AnswerError
from isis.maintenance.global_change import Changed
from isis.menu.databases import checked_selection, chosen_records, pick_format, selection_questions
from isis.menu.session import Session
from isis.menu.widgets.dialogs import approve, tell
from isis.menu.widgets.files import pick_file
from isis.menu.widgets.forms import Question, fill
from isis.menu.widgets.tasks import run_task
from isis.text.messages import _
from isis.text.plain import one_line
from isis.text.sentences import retold

_RECORDS_SHOWN = 100


async def change_records(session: Session) -> None:
    """The answers are remembered, so that a change that was refused or looked wrong can be corrected."""
    memory, title = session.memory, _("Global change")
    memory.change = answers = await fill(title, _questions(session), _checked)
    gizmo = answers["gizmo"].strip()
    change: Callable[..., Changed] = partial(
        session.db.change,
        proc=answers["proc"].strip() or None,
        gizmo=session.path(gizmo) if gizmo else None,
        **chosen_records(answers),
    )
    trial = await run_task(_("Preview"), lambda progress: change(dry_run=True, progress=progress))
    if not trial.differences:
        await tell("\n".join([_("Nothing was changed."), _counts(trial), *trial.notices]))
        return
    await approve(_preview(trial), f"{title}    {_('Preview')}", _("Make these changes"))
    done = await run_task(title, lambda progress: change(progress=progress))
    await tell("\n".join([_counts(done), *done.notices]), title)


def _questions(session: Session) -> list[Question]:
    last = session.memory.change
    proc_hint = _("'d90' deletes field 90; |a91#|v90|#| copies it to 91. Or @NAME.")
    gizmo_hint = _("A data base: field 1 is found, and field 2 put in. TABLE,24,70 limits it to these fields.")
    return [
        Question("proc", _("Proc format"), last.get("proc", ""), proc_hint, partial(pick_format, session)),
        Question(
            "gizmo", _("Or gizmo table"), last.get("gizmo", ""), gizmo_hint, partial(pick_file, "Gizmo", (".mst",))
        ),
        *selection_questions(last),
    ]


def _checked(answers: dict[str, str]) -> dict[str, str]:
    if bool(answers["proc"].strip()) == bool(answers["gizmo"].strip()):
        raise AnswerError("proc", _("Give either a proc format or a gizmo table."))
    return checked_selection(answers)


def _counts(done: Changed) -> str:
    return _(
        "Records examined: {examined}. Changed: {changed}. Deleted: {deleted}",
        examined=done.examined,
        changed=done.changed,
        deleted=done.deleted,
    )


def _preview(trial: Changed) -> str:
    lines = [_counts(trial), *map(retold, trial.notices)]
    for difference in trial.differences[:_RECORDS_SHOWN]:
        lines += ["", f"MFN {difference.mfn}"]
        if difference.after is None:
            lines[-1] += "    " + _("to be deleted")
        lines += map(one_line, difference.lines())
    if trial.changed + trial.deleted > _RECORDS_SHOWN:
        lines += ["", _("Only the start is shown.")]
    return "\n".join(lines)
