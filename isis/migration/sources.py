"""Find what there is to migrate."""

from pathlib import Path

from isis.errors import IsisError, file_errors
from isis.exchange.kinds import find_source
from isis.system.paths import AnyPath, DatabasePaths, masters_in


def find_sources(location: AnyPath) -> list[Path]:
    """One file; or a folder's masters, those in ABCD's subfolder `data`, or else its ISO files or backups."""
    folder = Path(location)
    with file_errors(folder):
        if not folder.is_dir():
            return [find_source(folder)]
        entries = sorted(folder.iterdir())
        masters = masters_in(folder)
        for entry in entries:
            if not masters and entry.name.lower() == "data":
                masters = masters_in(entry)
        for suffix in (".iso", ".bkp"):
            masters = masters or [entry for entry in entries if entry.suffix.lower() == suffix and entry.is_file()]
    if not masters:
        raise IsisError(f"{folder}: there is no master (.mst), ISO file (.iso) or backup (.bkp) here. Name the file.")
    names = [master.stem.lower() for master in masters]
    if twin := next((master for master in masters if names.count(master.stem.lower()) > 1), None):
        raise IsisError(f"{twin}: another file here has this name in other letters. Migrate each into its own folder.")
    return masters


def named_like(source: Path) -> DatabasePaths:
    """The database of a source's name, whose definition files go with it even if the source is an ISO file."""
    return DatabasePaths(source if source.suffix.lower() == ".mst" else source.with_name(f"{source.stem}.mst"))
