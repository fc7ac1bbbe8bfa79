"""Keep a database's files and its temporary files within the disk budget."""

from contextlib import suppress

from isis.errors import BudgetError, file_errors
from isis.system.budget import Budget
from isis.system.paths import OWN_EXTENSIONS, DatabasePaths
from isis.text.plain import size_text


class Space:
    def __init__(self, paths: DatabasePaths, budget: Budget) -> None:
        self._paths, self._folder, self._budget = paths, paths.folder.absolute(), budget
        self.is_limited = budget.disk is not None
        # The bytes now in temporary files.
        self.temporary = 0

    def used(self) -> int:
        """What was exported or printed into the database's folder does not count."""
        names = {f"{self._paths.name}.{extension}".lower() for extension in OWN_EXTENSIONS}
        total = self.temporary
        with file_errors(self._folder):
            # Each file is asked for its size: on Windows, the listing's is stale while the file is open.
            for path in self._folder.iterdir():
                if path.name.lower() in names:
                    # Another writer's journal may go at any moment.
                    with suppress(FileNotFoundError):
                        total += path.stat().st_size
        return total

    def require(self, more: int) -> None:
        """Call it before writing that many bytes."""
        limit = self._budget.disk
        if limit is not None and more > 0 and (used := self.used()) + more > limit:
            raise BudgetError(
                f"{self._paths.master}: this needs more than the {size_text(limit)} of disk ({limit:,} bytes) that "
                f"the profile {self._budget.name} allows: {used:,} bytes were in use, temporary files included, "
                f"when it needed {more:,} more. Nothing was changed. Choose a larger budget with --profile."
            )
