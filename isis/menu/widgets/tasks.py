"""Run work in a thread, with progress and a way to cancel it."""

import asyncio
from collections.abc import Callable, Iterable
from typing import TypeVar

from textual import events
from textual.widget import Widget
from textual.widgets import ProgressBar

from isis.menu.widgets.host import current_app
from isis.menu.widgets.page import Cancelled, Command, Dialog, Page, show
from isis.system.progress import Progress
from isis.text.messages import _

_T = TypeVar("_T")
# Work that ends sooner shows no dialog.
_QUIET_SECONDS = 0.3


class _Job:
    done = total = 0
    cancelled = False

    def report(self, done: int, total: int) -> None:
        if self.cancelled:
            raise Cancelled
        self.done, self.total = done, total


class TaskDialog(Dialog[None]):
    def __init__(self, title: str, job: _Job, work: "asyncio.Future[_T]") -> None:
        super().__init__(title)
        self._job, self._work = job, work

    def body(self) -> Iterable[Widget]:
        yield ProgressBar(show_eta=False)

    def commands(self) -> list[Command]:
        return [Command("escape", _("Cancel"), self.cancel)]

    def cancel(self) -> None:
        self._job.cancelled = True
        self.note(_("Cancelling..."))

    def on_click(self, event: events.Click) -> None:
        if event.style.meta.get("command"):
            self.cancel()

    async def start(self) -> None:
        while not (await asyncio.wait([self._work], timeout=0.15))[0]:
            self.query_one(ProgressBar).update(total=self._job.total or None, progress=self._job.done)
        self.leave()


async def run_task(title: str, work: Callable[[Progress], _T]) -> _T:
    """`work` is given a progress callback, which raises `Cancelled` once the user has pressed Escape."""
    job = _Job()
    running = asyncio.ensure_future(asyncio.to_thread(work, job.report))
    try:
        if not (await asyncio.wait([running], timeout=_QUIET_SECONDS))[0]:
            await show(TaskDialog(title, job, running))
        return await running
    except Cancelled:
        if isinstance(screen := current_app().screen, Page):
            screen.note(_("Cancelled."))
        raise
    finally:
        # If the program is ending, the thread must too.
        job.cancelled = True


async def read(work: Callable[[], _T]) -> _T:
    """For work that is usually quick and reports no progress."""
    return await run_task(_("Working"), lambda _progress: work())
