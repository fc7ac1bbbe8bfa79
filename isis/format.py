"""Display formats, as programs use them."""

from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from isis.core.handle import Handle, core_of
from isis.definition.text import clean_text
from isis.errors import IsisError
from isis.pft.context import Context, NoDatabase, Reach
from isis.pft.lines import UNLIMITED
from isis.pft.nodes import tags_in
from isis.pft.parser import parse_format
from isis.pft.program import Program
from isis.pft.runtime import Subject
from isis.pft.source import Source
from isis.pft.writer import Writer
from isis.record import Record
from isis.system.arguments import checked
from isis.system.paths import AnyPath

DEFAULT_WIDTH = 79


@cache
def _no_database() -> Context:
    return NoDatabase()


class Format:
    """A format in the CDS/ISIS formatting language, checked at once and compiled once.

    `name` appears in error messages. The format may read files and other databases only in the
    folder of the database that it runs on, and in `folders`.
    """

    # The folder of the format's own file, from which it may include other formats.
    _home: Path | None = None

    @checked
    def __init__(self, text: str, *, name: str = "", folders: Iterable[AnyPath] = ()) -> None:
        self._source = Source(clean_text(text), name)
        self._reach = Reach([Path(folder) for folder in folders], self._home)
        # A format with includes is compiled for each folder, since they are looked up beside the database.
        self._programs: dict[Path | None, Program] = {}
        self._has_includes = False
        body = parse_format(self._source, self._note_include)
        self._program = Program(body, self._source.beginning, self._reach)

    def render(self, record: Record, db: Handle | None = None, width: int = DEFAULT_WIDTH) -> str:
        """The record as text, in lines of at most `width` characters; 0 means no wrapping."""
        return renderer(self, db, width)(record)

    def render_html(self, record: Record, db: Handle | None = None, width: int = 0) -> str:
        """The record as escaped HTML with WinISIS's styles, for an element with `white-space: pre-wrap`."""
        from isis.pft.html import to_html

        out = Writer(_wrapping(width))
        out.styles = []
        context = _context_of(db)
        self._linked(context).run(Subject(context, record.mfn, record.fields), out)
        return to_html(out)

    def _note_include(self, _name: str) -> None:
        self._has_includes = True

    def _linked(self, context: Context) -> Program:
        if not self._has_includes:
            return self._program
        if context.folder not in self._programs:
            self._programs[context.folder] = Program.of_format(self._source, context, self._reach)
        return self._programs[context.folder]


def renderer(chosen: Format, db: Handle | None, width: int) -> Callable[[Record], str]:
    """`Format.render` for many records. Like `tags_read_by`, it is not part of the public interface."""
    context, width = _context_of(db), _wrapping(width)
    text = chosen._linked(context).text
    return lambda record: text(Subject(context, record.mfn, record.fields), width)


def tags_read_by(chosen: Format, db: Handle) -> set[int]:
    """For the layers of this distribution. Not part of the public interface."""
    return tags_in(chosen._linked(core_of(db)).body)


def _context_of(db: Handle | None) -> Context:
    return _no_database() if db is None else core_of(db)


def _wrapping(width: int) -> int:
    if width < 0:
        raise IsisError(f"The width must be 0, for no wrapping, or more; not {width}.")
    return width if 0 < width < UNLIMITED else UNLIMITED
