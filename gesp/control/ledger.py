"""The two databases in `serials/`, and the questions that can be asked of them."""

import re
import shutil
from collections.abc import Iterable
from contextlib import AbstractContextManager, ExitStack
from datetime import date
from pathlib import Path
from typing import NamedTuple, Self

import isis
from gesp.control.model import Item, Status, Subscription
from gesp.control.records import TITLE_OF_ITEM, from_record, to_fields
from gesp.definition import shipped
from gesp.titles import find_title, is_dropped, title_of
from isis.applications import DatabasePaths, counted, find_file, fold, indexed_batch, write_file

FOLDER = "serials"
_NAMES = ("SUBS", "ISSUES")


def serials_folder(master: Path) -> Path:
    return next((path for path in master.parent.iterdir() if path.name.lower() == FOLDER), master.parent / FOLDER)


def create_ledger(folder: Path, force: bool = False) -> None:
    """Whatever is missing of the databases and the letter templates. `force` empties the databases."""

    def supply(stage: DatabasePaths, _: DatabasePaths) -> None:
        for name in (f"{stage.name}.{extension}" for extension in ("FDT", "FST", "PFT")):
            if not find_file(folder, name):
                write_file(stage.folder / name, shipped(f"{FOLDER}/{name}").read_bytes())

    for name in _NAMES:
        if force or not find_file(folder, f"{name}.MST"):
            from isis.applications import ImportOptions, create_with

            create_with(folder / f"{name}.MST", ImportOptions(force=force, encoding="utf-8", supply=supply))
    (folder / "letters").mkdir(exist_ok=True)
    for template in shipped(f"{FOLDER}/letters").iterdir():
        if not find_file(folder / "letters", template.name):
            write_file(folder / "letters" / template.name, template.read_bytes())


def copy_ledger(source: Path, target: Path) -> list[str]:
    """Returns notices."""
    if not source.is_dir() or source == target:
        return []
    if target.exists():
        return [f"{source} was not copied, since {target} exists."]
    shutil.copytree(source, target, copy_function=shutil.copyfile)
    return [f"Copied the subscriptions and issues to {target}."]


class Line(NamedTuple):
    """An issue with what it belongs to."""

    record: isis.Record
    subscription: Subscription
    item: Item


class Ledger:
    """Without a `serials/` folder it is empty. Opening it for writing creates one."""

    def __init__(self, gesp: isis.Database, mode: str = "r") -> None:
        self.gesp, self.folder = gesp, serials_folder(gesp.path)
        if mode == "r+":
            create_ledger(self.folder)
        with ExitStack() as stack:
            masters = [find_file(self.folder, f"{name}.MST") for name in _NAMES]
            self._databases = [stack.enter_context(isis.open(master, mode)) for master in masters if master]
            if len(self._databases) == 1:
                raise isis.IsisError(f"{self.folder}: one of SUBS.MST and ISSUES.MST is missing. Restore it.")
            self._close = stack.pop_all().close

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def turn(self) -> AbstractContextManager[None]:
        """Keeps other writers waiting through a command that changes several databases."""
        return self._databases[0].batch()

    def subscriptions(self, title: int | None = None) -> list[Subscription]:
        found = (from_record(Subscription, record, db.path) for db in self._databases[:1] for record in db)
        return [subscription for subscription in found if title in (None, subscription.title)]

    def items(self, title: int | None = None) -> list[Item]:
        """In the order of publication."""
        found = [
            from_record(Item, record, db.path)
            for db in self._databases[1:]
            for record in db
            if title is None or record.get(TITLE_OF_ITEM) == str(title)
        ]
        return sorted(found, key=lambda item: (item.issue.sort_key, item.supplement))

    def items_of(self, subscription: Subscription) -> list[Item]:
        return [item for item in self.items(subscription.title) if item.subscription == subscription.mfn]

    def lines(self, title: int | None = None) -> list[Line]:
        """Those of titles that are still kept."""
        subscriptions = {s.mfn: s for s in self.subscriptions(title) if s.title in self.gesp}
        records = {s.title: self.gesp[s.title] for s in subscriptions.values()}
        return [
            Line(records[subscription.title], subscription, item)
            for item in self.items(title)
            if (subscription := subscriptions.get(item.subscription))
            and item.status is not Status.WITHDRAWN
            and not is_dropped(records[subscription.title])
        ]

    def late(self, today: date, title: int | None = None) -> list[Line]:
        return [line for line in self.lines(title) if line.item.days_late(line.subscription, today)]

    def summary(self, subscription: Subscription) -> str:
        expected = [item for item in self.items_of(subscription) if item.status is Status.EXPECTED]
        first = f", from {expected[0].description}" if expected else ""
        return (
            f"s{subscription.mfn}: {subscription.name(self.gesp[subscription.title])}, {subscription.start} to "
            f"{subscription.end}. {counted(len(expected), 'issue')} expected{first}."
        )

    def save_subscriptions(self, subscriptions: Iterable[Subscription]) -> None:
        _save(self._databases[0], subscriptions)

    def save_items(self, items: Iterable[Item], removed: Iterable[Item] = ()) -> None:
        """In one transaction."""
        with indexed_batch(db := self._databases[1]):
            for item in removed:
                db.delete(item.mfn)
            _save(db, items)

    def matching(self, given: str, library: str | None = None, edition: str | None = None) -> list[Subscription]:
        """By a subscription's own number, as in `s3`, or by its title."""
        if number := re.fullmatch(r"[sS]([0-9]{1,7})", given.strip()):
            found = [subscription for subscription in self.subscriptions() if subscription.mfn == int(number[1])]
        else:
            found = self.subscriptions(find_title(self.gesp, given).mfn)
        found = [
            s for s in found if (library is None or fold(s.library) == fold(library)) and edition in (None, s.edition)
        ]
        if not found:
            raise isis.IsisError(f"There is no such subscription to {given!r}. See them with: gesp subscriptions")
        return found

    def subscription(self, given: str, library: str | None = None, edition: str | None = None) -> Subscription:
        """Of several libraries, the centre itself is meant unless another is named."""
        found = self.matching(given, library, edition)
        found = [subscription for subscription in found if not subscription.library] or found
        if len(found) > 1:
            listed = "".join(f"\n  s{subscription.mfn}  {subscription.copy}" for subscription in found)
            name = title_of(self.gesp[found[0].title])
            raise isis.IsisError(
                f"{name} has several subscriptions. Name one by its number, --library or --edition:{listed}"
            )
        return found[0]


def _save(db: isis.Database, values: Iterable[Subscription] | Iterable[Item]) -> None:
    with indexed_batch(db):
        for value in values:
            if value.mfn:
                db.replace(value.mfn, to_fields(value, db[value.mfn]))
            else:
                value.mfn = db.add(to_fields(value, None))
