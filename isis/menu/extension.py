"""What an application builds its screens from. It imports nothing else of the menus.

CONTRIBUTING.md shows a screen made with it.
"""

from isis.applications import Choice
from isis.charset.letters import fold
from isis.entry.table_lines import AnswerError, Answers, number, yes_or_no
from isis.menu.session import Session
from isis.menu.widgets.dialogs import TextPage, approve, choose, confirm, insist, tell
from isis.menu.widgets.files import ask_output, pick_file
from isis.menu.widgets.forms import Question, ask, fill
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.lists import pick
from isis.menu.widgets.page import Command, Page, plain, show
from isis.menu.widgets.tasks import read, run_task
from isis.text.messages import _, shown_day, term, typed_day
from isis.text.plain import one_line
from isis.text.sentences import retold

__all__ = [
    "AnswerError",
    "Answers",
    "Choice",
    "Command",
    "LetterMenu",
    "Page",
    "Question",
    "Session",
    "TextPage",
    "_",
    "approve",
    "ask",
    "ask_output",
    "choose",
    "confirm",
    "fill",
    "fold",
    "insist",
    "number",
    "one_line",
    "pick",
    "pick_file",
    "plain",
    "read",
    "retold",
    "run_task",
    "show",
    "shown_day",
    "tell",
    "term",
    "typed_day",
    "yes_or_no",
]
