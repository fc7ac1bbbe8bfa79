"""ISISPRT: sorting and printing."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from isis.entry.status import selects_nothing
from isis.entry.table_lines import number, yes_or_no
from isis.errors import IsisError
from isis.menu.databases import checked_selection, chosen_records, pick_format, selection_questions
from isis.menu.session import Session
from isis.menu.widgets.dialogs import TextPage, tell
from isis.menu.widgets.files import ask_output, confirm_replacing
from isis.menu.widgets.forms import Question, ask, fill
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.lists import pick
from isis.menu.widgets.page import Command, show
from isis.menu.widgets.tasks import read, run_task
from isis.report.entries import MAX_KEYS
from isis.report.print_job import Printed
from isis.report.sorted_report import MAX_WIDTH, Report
from isis.report.worksheets import KeyChoice, PrintWorksheet, print_worksheets, save_worksheet, saved_worksheets
from isis.report.writer import TextOutput
from isis.system.progress import Progress
from isis.text.messages import _

_PREVIEW_LINES = 300
_TITLES = 3
_MOST = 99_999


class PrintMenu(LetterMenu):
    def heading(self) -> str:
        return "ISISPRT - " + _("Sorting and printing services")

    def lines(self) -> list[Command]:
        return [
            Command("R", _("Select the records to print"), self._select_records),
            Command("P", _("Print worksheet"), self._edit_layout),
            Command("S", _("Sort worksheet"), self._edit_keys),
            Command("V", _("Preview"), self._preview),
            Command("O", _("Print to a file (text, HTML or PDF)"), self._print),
            Command("W", _("Save these worksheets"), self._save),
            Command("U", _("Use saved worksheets"), self._load),
        ]

    async def _select_records(self) -> None:
        memory = self.session.memory
        questions = selection_questions(memory.records_to_print)
        memory.records_to_print = await fill(_("Select the records to print"), questions, checked_selection)

    def _checked(self, sheet: PrintWorksheet) -> PrintWorksheet:
        Report(self.session.db, sheet)
        return sheet

    async def _edit_layout(self) -> None:
        sheet = self.session.memory.printing
        titles = sheet.titles + [""] * (_TITLES - len(sheet.titles))
        hint = _("@NAME, or a format's text. Blank for the data base's own.")
        questions = [
            *(Question(f"title{at}", _("Title {n}", n=at + 1), title) for at, title in enumerate(titles)),
            Question("format", _("Format"), sheet.format, hint, partial(pick_format, self.session)),
            Question("width", _("Line width"), str(sheet.width)),
            Question("columns", _("Columns"), str(sheet.columns)),
            Question("page_length", _("Lines a page"), str(sheet.page_length), _("0 for no pages.")),
            Question("first_page", _("First page number"), str(sheet.first_page)),
        ]

        def parse(answers: dict[str, str]) -> PrintWorksheet:
            changed = replace(
                sheet,
                titles=[text for key, text in answers.items() if key.startswith("title") and text.strip()],
                format=answers["format"].strip(),
                width=number(answers, "width", 1, MAX_WIDTH),
                columns=number(answers, "columns", 1, MAX_WIDTH),
                page_length=number(answers, "page_length", 0, _MOST),
                first_page=number(answers, "first_page", 0, _MOST),
            )
            return self._checked(changed)

        self.session.memory.printing = await fill(_("Print worksheet"), questions, parse)

    async def _edit_keys(self) -> None:
        sheet = self.session.memory.printing
        keys = sheet.keys + [KeyChoice()] * (MAX_KEYS - len(sheet.keys))
        questions = [question for n, key in enumerate(keys, 1) for question in _key_questions(n, key)]
        questions.append(
            Question("heading", _("Heading format"), sheet.heading, _("Printed whenever its text changes."))
        )

        def parse(answers: dict[str, str]) -> PrintWorksheet:
            chosen = [
                KeyChoice(text, number(answers, f"length{n}", 0, _MOST), yes_or_no(answers, f"heading{n}"))
                for n in range(1, len(keys) + 1)
                if (text := answers[f"key{n}"].strip())
            ]
            return self._checked(replace(sheet, keys=chosen, heading=answers["heading"].strip()))

        self.session.memory.printing = await fill(_("Sort worksheet"), questions, parse)

    async def _preview(self) -> None:
        preview = _FirstPages()
        await run_task(_("Printing"), partial(_print_to, preview, self.session))
        await show(TextPage(preview.text, _("Preview"), wrap=False))

    async def _print(self) -> None:
        path = await ask_output(f"{self.session.name}.txt", ".txt  .html  .pdf")
        printed = await run_task(_("Printing"), partial(_print_to, path, self.session))
        await tell("\n".join([_("Entries printed: {count}", count=printed.entries), str(path), *printed.notices]))

    async def _save(self) -> None:
        paths, name = self.session.paths, await ask(_("Name"))
        if name.lower() in map(str.lower, saved_worksheets(paths)):
            await confirm_replacing(name)
        save_worksheet(paths, name, self.session.memory.printing)
        self.note(_("Saved: {name}", name=name))

    async def _load(self) -> None:
        memory, (sheets, notices) = self.session.memory, await read(partial(print_worksheets, self.session.db))
        self.note("\n".join(notices))
        name = await pick(_("Use saved worksheets"), sheets)
        sheet = sheets[name]
        if sheet.mfn:
            memory.records_to_print = {"mfns": sheet.mfn}
        memory.printing = replace(sheet, mfn="", ignored=[])
        self.note("\n".join([f"{_('Worksheet')}: {name}", *sheet.ignored]))


def _key_questions(n: int, key: KeyChoice) -> list[Question]:
    return [
        Question(f"key{n}", _("Sort key {n}", n=n), key.format, _("Enter a format, such as: mhl,v10")),
        Question(f"length{n}", "  " + _("Length"), str(key.length), _("0 for the whole text.")),
        Question(f"heading{n}", "  " + _("As a heading"), _("Y") if key.heading else "N", f"{_('Y')} / N"),
    ]


class _FirstPages:
    """Takes the start of a report."""

    text = ""

    def writelines(self, pieces: Iterable[str]) -> None:
        for piece in pieces:
            if self.text.count("\n") >= _PREVIEW_LINES:
                self.text += "\n" + _("Only the start is shown.")
                return
            self.text += piece


def _print_to(target: Path | TextOutput, session: Session, progress: Progress) -> Printed:
    chosen = chosen_records(session.memory.records_to_print)
    if selects_nothing(session.db, **chosen, progress=progress):
        raise IsisError(_("There are no such records."))
    return session.db.report(target, worksheet=session.memory.printing, force=True, progress=progress, **chosen)
