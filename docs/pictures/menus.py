"""Make the screenshots in this folder: python docs/pictures/menus.py"""

import asyncio
import re
import tempfile
from contextlib import closing
from pathlib import Path

from gesp.definition import database_in, initialise
from isis.exchange.import_job import ImportOptions
from isis.menu.app import MenuApp
from isis.menu.session import Session

# Each picture, and the keys that lead to it from the one before.
_IN_THE_SAMPLE = {"main-menu": [], "worksheet": ["e", "e", "1", "enter", "m", *["down"] * 9]}
# The way that first-steps.md describes, from an empty folder.
_TITLE = [*"Podor Library", *["enter"] * 4, *"Senegal", "enter", *"Quarterly", *["enter"] * 4, *"Cahiers du fleuve"]
_FIRST_STEPS = {
    "serials-menu": ["n", "enter", "e", "n", *_TITLE, "f8", "y", "escape", "g"],
    "subscription": ["n", "enter", *"Vol. 12, no. 1, January 2026", "pagedown"],
    "check-in": ["s", "enter", "c", "enter"],
}


def _self_contained(svg: str) -> str:
    """Rich links to a web font, and numbers its styles anew on each run."""
    svg = re.sub(r"@font-face\s*\{.*?\}\s*", "", svg, flags=re.DOTALL)
    svg = svg.replace("Fira Code, monospace", '"DejaVu Sans Mono", Menlo, Consolas, monospace')
    return re.sub(r"terminal-[0-9]+", "terminal", re.sub(r"<!--.*?-->", "", svg))


async def _take(folder: Path, pictures: dict[str, list[str]]) -> None:
    with closing(Session(folder)) as session:
        app = MenuApp(session)
        async with app.run_test(size=(80, 25)) as pilot:
            for name, keys in pictures.items():
                await pilot.press(*keys)
                await app.keyboard.settled()
                await pilot.pause()
                picture = _self_contained(app.export_screenshot(title="isis menu"))
                Path(__file__).with_name(f"{name}.svg").write_text(picture, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        initialise(database_in(Path(temporary)), True, ImportOptions())
        asyncio.run(_take(Path(temporary), _IN_THE_SAMPLE))
    with tempfile.TemporaryDirectory() as temporary:
        asyncio.run(_take(Path(temporary), _FIRST_STEPS))
