"""Choose a file to read, or name one to write."""

from pathlib import Path

from isis.errors import file_errors
from isis.menu.widgets.dialogs import insist
from isis.menu.widgets.forms import ask
from isis.menu.widgets.host import current_app
from isis.menu.widgets.lists import pick
from isis.system.paths import find_file, refuse_own_file
from isis.text.messages import _


async def pick_file(title: str, suffixes: tuple[str, ...] = ()) -> Path:
    """Folders open when chosen. A path may be typed, and the first suffix left out."""
    folder = current_app().session.folder
    while True:
        with file_errors(folder):
            entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
            names = [
                path.name
                for path in entries
                if path.is_file() and path.suffix.lower() in (suffixes or [path.suffix.lower()])
            ]
            names += [f"{path.name}/" for path in entries if path.is_dir()]
        typed = await pick(f"{title}  {folder}", [*names, "../"], free=True)
        path = current_app().session.path(typed) if typed.startswith("~") else folder / typed
        if suffixes and not typed.endswith("/") and (found := find_file(path.parent, path.name + suffixes[0])):
            return found
        if not path.is_dir():
            return path
        folder = path.resolve()


async def ask_output(suggestion: str, hint: str = "") -> Path:
    """The caller may overwrite the file: the user has agreed, and it is no part of the database."""
    session = current_app().session
    path = session.path(await ask(_("Output file"), suggestion, hint))
    refuse_own_file(session.paths, path, force=True)
    if path.exists():
        await confirm_replacing(path)
    return path


async def confirm_replacing(name: object) -> None:
    await insist(_("{name} exists already. Replace it?", name=name))
