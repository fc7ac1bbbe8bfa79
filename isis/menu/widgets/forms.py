"""Forms of labelled boxes, and the prompt that is a form of one."""

from collections.abc import Awaitable, Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar, cast

from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Input, Static

from isis.entry.escapes import Escapes
from isis.entry.table_lines import AnswerError
from isis.errors import IsisError, LocatedError
from isis.menu.widgets.dialogs import leave_if_sure
from isis.menu.widgets.page import Command, Dialog, answer_of, plain
from isis.text.messages import _

_T = TypeVar("_T")


class Question(NamedTuple):
    key: str
    label: str
    value: str = ""
    hint: str = ""
    # Opens a list on F4.
    picker: Callable[[], Awaitable[object]] | None = None


class Form(Dialog[tuple[_T]]):
    """It stays open, showing the message, while `parse` raises an `IsisError`."""

    def __init__(self, title: str, questions: Sequence[Question], parse: Callable[[dict[str, str]], _T]) -> None:
        super().__init__(title)
        self._questions, self._parse, self._escapes = questions, parse, Escapes()
        self._boxes = [Input(self._escapes.shown(question.value)) for question in questions]

    @property
    def _at(self) -> int:
        return next((at for at, box in enumerate(self._boxes) if box is self.focused), 0)

    def body(self) -> Iterable[Widget]:
        width = max(len(question.label) for question in self._questions)
        for question, box in zip(self._questions, self._boxes, strict=True):
            yield Horizontal(Static(plain(f"{question.label:{width}}"), classes="label"), box, classes="row")

    def commands(self) -> list[Command]:
        box = self._boxes[self._at]
        several, picker = len(self._boxes) > 1, self._questions[self._at].picker
        return [
            Command("enter", _("Next") if self._at < len(self._boxes) - 1 else _("Accept"), self._next),
            Command("tab", _("Previous") if several else "", partial(self._move, -1)),
            Command("pagedown", _("Accept") if several else "", self._accept),
            *([Command("f4", _("List"), partial(self._pick, picker))] if picker else []),
            Command("escape", _("Cancel"), partial(leave_if_sure, self)),
            Command("up", "", partial(self._move, -1)),
            Command("down", "", partial(self._move, 1)),
            Command("f2", "", box.clear),
            Command("f6", "", box.action_delete_right_all),
        ]

    def has_unsaved_work(self) -> bool:
        """One answer is quickly typed again."""
        pairs = zip(self._questions, self._answers().values(), strict=True)
        return sum(question.value != answer for question, answer in pairs) > 1

    async def start(self) -> None:
        self._move(0)

    def on_descendant_focus(self) -> None:
        if not self.query_one("#note").has_class("alert"):
            self.note(self._questions[self._at].hint)
        self.redraw()

    def _answers(self) -> dict[str, str]:
        pairs = zip(self._questions, self._boxes, strict=True)
        return {question.key: self._escapes.stored(box.value) for question, box in pairs}

    def _move(self, step: int) -> None:
        self.set_focus(self._boxes[max(0, min(self._at + step, len(self._boxes) - 1))])
        self.note(self._questions[self._at].hint)

    def _next(self) -> None:
        if self._at < len(self._boxes) - 1:
            self._move(1)
        else:
            self._accept()

    async def _pick(self, picker: Callable[[], Awaitable[object]]) -> None:
        box = self._boxes[self._at]
        box.value = self._escapes.shown(str(await picker()))

    def _accept(self) -> None:
        try:
            self.leave((self._parse(self._answers()),))
        except IsisError as error:
            if isinstance(error, AnswerError):
                self.set_focus(self._boxes[list(self._answers()).index(error.key)])
            elif isinstance(error, LocatedError):
                self._boxes[self._at].cursor_position = error.position
            self.note(str(error), alert=True)


async def fill(title: str, questions: Sequence[Question], parse: Callable[[dict[str, str]], _T]) -> _T:
    """`parse` is given the answers by key. An `AnswerError` puts the cursor on the one at fault."""
    return cast(_T, (await answer_of(Form(title, questions, parse)))[0])


async def ask(label: str, value: str = "", hint: str = "", check: Callable[[str], object] = str) -> str:
    """One line, never blank."""

    def parse(answers: dict[str, str]) -> str:
        if not (text := answers["answer"].strip()):
            raise IsisError(_("Type an answer, or press Esc."))
        check(text)
        return text

    return await fill(label, [Question("answer", "?", value, hint)], parse)
