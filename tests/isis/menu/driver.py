"""Drive the menus through Pilot, and read the screen as a user sees it."""

import asyncio
from contextlib import closing
from functools import wraps

from textual import events

import isis
from isis.menu.app import MenuApp
from isis.menu.session import Session

FDT = "***\n" + "".join(
    f"{name:30}{subfields:20}{numbers}\n"
    for name, subfields, numbers in [("Title", "s", "1 40 0 0"), ("Author", "", "2 30 0 1"), ("Year", "", "3 4 2 0")]
)
RECORDS = [
    [(1, "Water plants"), (2, "Smith"), (2, "Jones"), (3, "1990")],
    [(1, "Desert soil"), (2, "Adams"), (3, "1985")],
    [(1, "Water and soil"), (2, "Brown"), (3, "1995")],
]


def make_books(folder, records=RECORDS):
    (folder / "books.fdt").write_text(FDT)
    (folder / "books.fst").write_text("1 4 mhl,v1\n2 0 (|AU=|v2/)\n")
    (folder / "books.pft").write_text("mfn(1),': ',v1/")
    with isis.create(folder / "books") as db:
        for fields in records:
            db.add(fields)
        db.reindex()
    return folder / "books.mst"


def stored(path):
    with isis.open(path) as db:
        return {record.mfn: record.fields for record in db}


def found(path, query):
    with isis.open(path) as db:
        return db.search(query)


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    def type_ahead(self, keys):
        """Characters stand for themselves, and named keys go between < and >."""
        for at, part in enumerate(keys.replace(">", "<").split("<")):
            for key in [part] if at % 2 else part:
                self.app.post_message(events.Key(key, None if at % 2 else key))

    async def type(self, keys):
        self.type_ahead(keys)
        await self.wait()

    async def press(self, *keys):
        await self.pilot.press(*keys)
        await self.wait()

    async def wait(self):
        await asyncio.wait_for(self.app.keyboard.settled(), 30)
        await self.pilot.pause()

    async def click_on(self, text):
        line, shown = next((at, shown) for at, shown in enumerate(self.screen.split("\n")) if text in shown)
        await self.pilot.click(offset=(shown.index(text) + 1, line))
        await self.wait()

    async def until(self, text):
        for _ in range(500):
            if text in self.screen:
                return
            await asyncio.sleep(0.03)
        raise AssertionError(f"{text!r} never appeared:\n{self.screen}")

    def reads(self, text):
        """For a message that holds a path, and so may wrap anywhere."""
        return "".join(text.split()) in "".join(self.screen.replace("║", "").split())

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())


def drive(location, size=(80, 25), preferences=None):
    """Run the decorated coroutine at once, with a user who sits before the main menu."""

    def run(steps):
        @wraps(steps)
        async def session_of():
            with closing(Session(location, preferences=preferences)) as session:
                async with MenuApp(session).run_test(size=size, notifications=True) as pilot:
                    user = User(pilot)
                    await user.wait()
                    await steps(user)

        asyncio.run(session_of())

    return run
