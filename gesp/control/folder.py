"""The `serials` folder beside a GESP database."""

from pathlib import Path

from isis.applications import find_file, find_folder

FOLDER = "serials"
_DATABASES = ("SUBS", "ISSUES")


def holds_serials_data(master: Path, path: Path) -> bool:
    """Whether a path without links is, or would be, a file of the subscriptions, the issues or the letter templates."""
    folder = find_folder(master.parent, FOLDER)
    if folder is None or not any(find_file(folder, f"{name}.MST") for name in _DATABASES):
        return False
    name = path.name.upper()
    if path.parent == folder.resolve():
        return name.partition(".")[0] in _DATABASES
    return path.parent == (folder / "letters").resolve() and name.startswith(("CLAIM-", "REMINDER-")) and path.exists()
