"""The editors of the field definition table and the field select table."""

from collections.abc import Awaitable, Callable, Iterable
from functools import partial

from isis.definition.fdt import FieldDefinition
from isis.definition.fst import FstEntry
from isis.entry.table_lines import fdt_answers, fdt_line, fst_answers, fst_line
from isis.menu.widgets.forms import Question, fill
from isis.menu.widgets.table_editor import TableEditor
from isis.text.messages import _


def _questions(answers: dict[str, str], labels: list[str], hints: list[str]) -> list[Question]:
    return [Question(key, label, answers[key], hint) for key, label, hint in zip(answers, labels, hints, strict=True)]


class FdtEditor(TableEditor[FieldDefinition]):
    def __init__(
        self, name: str, lines: list[FieldDefinition], save: Callable[[list[FieldDefinition]], Awaitable[None]]
    ) -> None:
        super().__init__(lines, save)
        self._database = name

    def heading(self) -> str:
        return f"{_('Field Definition Table (FDT)')}    {_('Data base: {name}', name=self._database)}"

    def columns(self) -> list[str]:
        return [_("Tag"), _("Name"), _("Len"), _("Typ"), _("Rep"), _("Delimiters/Pattern")]

    def cells(self, line: FieldDefinition) -> Iterable[str]:
        return fdt_answers(line).values()

    async def edited(self, line: FieldDefinition | None) -> FieldDefinition:
        taken = {other.tag for other in self.lines if other is not line}
        hints = [
            _("The field's number. Esc when there are no more."),
            "",
            _("The most characters in one occurrence."),
            _("X any text, A letters, N digits, P a pattern."),
            _("R if the field is repeatable."),
            _("Subfield codes such as abc, or a pattern such as 99-AAA-XX."),
        ]
        questions = _questions(
            fdt_answers(line or FieldDefinition(max(taken, default=0) + 1, "")), self.columns(), hints
        )
        return await fill(_("Field Definition Table (FDT)"), questions, partial(fdt_line, taken=taken))


class FstEditor(TableEditor[FstEntry]):
    def __init__(self, name: str, lines: list[FstEntry], save: Callable[[list[FstEntry]], Awaitable[None]]) -> None:
        super().__init__(lines, save)
        self._table_name = name

    def heading(self) -> str:
        return f"{_('Field Select Table (FST)')}    {self._table_name}"

    def columns(self) -> list[str]:
        return ["ID", "IT", _("Data extraction format")]

    def cells(self, line: FstEntry) -> Iterable[str]:
        return fst_answers(line).values()

    async def edited(self, line: FstEntry | None) -> FstEntry:
        hints = [
            _("The field's number. Esc when there are no more."),
            _("0 lines, 1 subfields, 2 <terms>, 3 /terms/, 4 words; 5 to 8 add a prefix."),
            _("Enter a format, such as: mhl,v10"),
        ]
        answers = fst_answers(line) if line else {"identifier": "", "technique": "0", "format": ""}
        questions = _questions(answers, self.columns(), hints)
        return await fill(_("Field Select Table (FST)"), questions, partial(fst_line, db=self.session.db))
