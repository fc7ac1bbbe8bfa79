"""Find the formats that people name: `@FILE`, a database's own, or none at all."""

from pathlib import Path

from isis.core.handle import Handle, core_of
from isis.errors import IsisError
from isis.format import Format
from isis.pft.context import Context
from isis.pft.program import Program
from isis.pft.runtime import Subject
from isis.pft.writer import Writer
from isis.system.paths import find_file


def format_named(db: Handle, given: str, folders: tuple[Path, ...] = ()) -> Format:
    """A format's text, or `@FILE` for one in a file here or in the database's folder."""
    path = format_file(db, given)
    if path is None:
        return Format(given, name="the format", folders=folders)
    return _FormatInFile(core_of(db).read_text(path), path, folders)


def format_file(db: Handle, given: str) -> Path | None:
    if not given.startswith("@"):
        return None
    named = Path(given[1:])
    for path in (named, db.path.parent / named):
        if found := find_file(path.parent, path.name + ".pft") or find_file(path.parent, path.name):
            return found
    if "," in given:
        # A format that starts with an include.
        return None
    raise IsisError(f"{named}: no such format, here or in the database's folder.")


def own_format(db: Handle, folders: tuple[Path, ...] = ()) -> Format:
    """The format with the database's name, or else a list of all fields."""
    path = core_of(db).paths.find("pft")
    return format_named(db, f"@{path}", folders) if path else AllFields()


def format_names(db: Handle) -> list[str]:
    """The formats in the database's folder."""
    return sorted(path.stem for path in db.path.parent.iterdir() if path.suffix.lower() == ".pft" and path.is_file())


class _FormatInFile(Format):
    def __init__(self, text: str, path: Path, folders: tuple[Path, ...]) -> None:
        self._home = path.parent
        super().__init__(text, name=str(path), folders=folders)


class AllFields(Format):
    """Every field as it is stored, which the language itself cannot say."""

    def __init__(self) -> None:
        pass

    def _linked(self, context: Context) -> Program:
        return _FieldList()


class _FieldList(Program):
    _steps = None

    def __init__(self) -> None:
        pass

    def run(self, subject: Subject, out: Writer) -> None:
        out.put(f"MFN {subject.mfn}")
        for tag, text in subject.fields:
            out.end_line()
            out.put_indented(f"{tag:5}  {text}", 0, 7)
        out.start_line()
        out.end_line()
