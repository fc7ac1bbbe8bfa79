"""Keep a database's files and its temporary files within the disk budget."""

import os
from contextlib import suppress

from isis.errors import BudgetError, file_errors
from isis.system.budget import Budget
from isis.system.paths import OWN_EXTENSIONS, DatabasePaths
from isis.text.plain import size_text


class Space:
    def __init__(self, paths: DatabasePaths, budget: Budget) -> None:
        self._paths, self._folder, self._budget = paths, paths.folder.absolute(), budget
        self._names = {f"{paths.name}.{extension}".lower() for extension in OWN_EXTENSIONS}
        self.is_limited = budget.disk is not None
        # The bytes now in temporary files.
        self.temporary = 0

    def used(self) -> int:
        """What was exported or printed into the database's folder does not count."""
        total = self.temporary
        with file_errors(self._folder), os.scandir(self._folder) as listing:
            # Each file is asked for its size: on Windows, the listing's is stale while the file is open.
            for entry in listing:
                if entry.name.lower() in self._names:
                    # Another writer's journal may go at any moment.
                    with suppress(FileNotFoundError):
                        total += os.stat(entry).st_size  # noqa: PTH116 (every write asks, and paths are slow)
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
