"""The two databases in `serials/`, and the questions that can be asked of them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack
from datetime import date
from pathlib import Path
from typing import Self

import isis
from gesp.control.folder import FOLDER
from gesp.control.model import Item, Line, Status, Subscription, is_barcode
from gesp.control.records import STATUS_OF_ITEM, TITLE_OF_ITEM, TITLE_OF_SUBSCRIPTION, from_record, to_fields
from gesp.definition import shipped
from gesp.title_search import find_title
from gesp.titles import is_dropped, stamp, title_of
from isis.applications import (
    DatabasePaths,
    Progress,
    copy_access,
    find_file,
    find_folder,
    fold,
    indexed_batch,
    is_indexed_by,
    no_progress,
    parse_fdt,
    read_text,
    records_under,
    reporting,
    require_whole,
    write_file,
)

_NAMES = ("SUBS", "ISSUES")
_LAST_TAG_OF_FIRST_VERSION = 33


def serials_folder(master: Path) -> Path:
    """Whoever reaches the titles through a symbolic link shares their ledger too."""
    home = DatabasePaths(master).home.folder
    return find_folder(master.parent, FOLDER) or find_folder(home, FOLDER) or home / FOLDER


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
        else:
            _define_new_fields(folder, name)
    (folder / "letters").mkdir(exist_ok=True)
    for template in shipped(f"{FOLDER}/letters").iterdir():
        if not find_file(folder / "letters", template.name):
            write_file(folder / "letters" / template.name, template.read_bytes())


def _define_new_fields(folder: Path, name: str) -> None:
    """A ledger of an earlier version needs no other change. Its FDT keeps the lines that it has."""
    path = find_file(folder, f"{name}.FDT")
    if path is None:
        return
    known = {field.tag for field in parse_fdt(read_text(path), str(path)).fields}
    lines = shipped(f"{FOLDER}/{name}.FDT").read_text(encoding="ascii").partition("***")[2].strip().splitlines()
    missing = [
        line for line in lines if (tag := int(line.split()[-4])) > _LAST_TAG_OF_FIRST_VERSION and tag not in known
    ]
    if missing:
        old = path.read_bytes()
        newline = b"\r\n" if b"\r\n" in old else b"\n"
        write_file(path, newline.join([old.rstrip(b"\r\n\x1a"), *(line.encode() for line in missing), b""]))


class Ledger:
    """Without a `serials/` folder it is empty. Opening it for writing creates one."""

    def __init__(self, gesp: isis.Database, mode: str = "r") -> None:
        self.gesp, self.folder = gesp, serials_folder(gesp.path)
        if mode == "r+":
            is_new = not self.folder.exists()
            create_ledger(self.folder)
            if is_new:
                # It is for the people who share the titles, whichever of them happens to make it.
                for path in (self.folder, *self.folder.rglob("*")):
                    copy_access(gesp.path, path)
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

    @property
    def exists(self) -> bool:
        return bool(self._databases)

    def subscriptions(self, title: int | None = None) -> list[Subscription]:
        if not self.exists:
            return []
        db = self._databases[0]
        if title is None:
            require_whole(self.gesp)
        records = db if title is None else _records_with(db, TITLE_OF_SUBSCRIPTION, "title=", str(title))
        return [from_record(Subscription, record, db.path) for record in records]

    def items(
        self, title: int | None = None, status: Status | None = None, progress: Progress | None = None
    ) -> list[Item]:
        """In the order of publication."""
        if not self.exists:
            return []
        db = self._databases[1]
        records: Iterable[isis.Record] = db
        if title is not None:
            records = _records_with(db, TITLE_OF_ITEM, "title=", str(title))
        elif status:
            records = _records_with(db, STATUS_OF_ITEM, "status=", status, progress or no_progress)
        elif progress:
            records = reporting(db, len(db), progress)
        wanted = (record for record in records if status in (None, record.get(STATUS_OF_ITEM)))
        return in_order(from_record(Item, record, db.path) for record in wanted)

    def items_of(self, subscription: Subscription) -> list[Item]:
        return [item for item in self.items(subscription.title) if item.subscription == subscription.mfn]

    def lines(
        self, title: int | None = None, status: Status | None = None, progress: Progress | None = None
    ) -> list[Line]:
        """Those of titles that are still kept."""
        subscriptions = [s for s in self.subscriptions(title) if s.title in self.gesp]
        records = [self.gesp[mfn] for mfn in {subscription.title for subscription in subscriptions}]
        return lines_of([r for r in records if not is_dropped(r)], subscriptions, self.items(title, status, progress))

    def late(self, today: date, title: int | None = None, progress: Progress | None = None) -> list[Line]:
        return [line for line in self.lines(title, Status.EXPECTED, progress) if line.days_late(today)]

    def references_of(self, day: date) -> set[str]:
        """Those of the letters written that day, also for issues that have come since."""
        if not self.exists or not is_indexed_by(db := self._databases[1], "claim="):
            return set()
        mfns = (mfn for letter in "CR" for mfn in records_under(db, f"claim={letter}{stamp(day)}", truncated=True))
        items = (from_record(Item, db[mfn], db.path) for mfn in mfns if mfn in db)
        return {claim.reference for item in items for claim in item.claims}

    def save_subscriptions(self, subscriptions: Iterable[Subscription], removed: Iterable[Subscription] = ()) -> None:
        """Within a `turn`, they are stored at its end: that is the command's last write."""
        _save(self._databases[0], subscriptions, removed)

    def save_items(self, items: Iterable[Item], removed: Iterable[Item] = ()) -> None:
        """In one transaction."""
        _save(self._databases[1], items, removed)

    def labelled(self, barcode: str) -> Item | None:
        """The issue whose label reads so. None if the text is no barcode."""
        if not is_barcode(barcode):
            return None
        mfn = int(barcode.strip()[1:])
        if not self.exists or mfn not in (db := self._databases[1]):
            raise isis.IsisError(f"No issue has the barcode {barcode.strip()}.")
        return from_record(Item, db[mfn], db.path)

    def matching(self, given: str, library: str | None = None, edition: str | None = None) -> list[Subscription]:
        """By a subscription's own number, as in `s3`, by the barcode of one of its issues, or by its title."""
        if number := re.fullmatch("[sS]([0-9]{1,7})", given.strip()):
            found = self._numbered(int(number[1]))
        elif item := self.labelled(given):
            found = self._numbered(item.subscription)
        else:
            found = self.subscriptions(find_title(self.gesp, given).mfn)
        found = [
            s for s in found if (library is None or fold(s.library) == fold(library)) and edition in (None, s.edition)
        ]
        if not found:
            raise isis.IsisError(f"There is no such subscription to {given!r}. See them with: gesp subscriptions")
        return found

    def _numbered(self, mfn: int) -> list[Subscription]:
        return [from_record(Subscription, db[mfn], db.path) for db in self._databases[:1] if mfn in db]

    def subscription(self, given: str, library: str | None = None, edition: str | None = None) -> Subscription:
        """Of several libraries, the centre itself is meant unless another is named."""
        found = current(self.matching(given, library, edition))
        found = [subscription for subscription in found if not subscription.library] or found
        if len(found) > 1:
            listed = "".join(f"\n  s{subscription.mfn}  {subscription.copy}" for subscription in found)
            name = title_of(self.gesp[found[0].title])
            raise isis.IsisError(
                f"{name} has several subscriptions. Name one by its number, --library or --edition:{listed}"
            )
        return found[0]


def current(subscriptions: list[Subscription]) -> list[Subscription]:
    """Of one title: without those that a later one for the same copy has replaced."""
    by_start = sorted(subscriptions, key=lambda subscription: subscription.start)
    latest = {fold(subscription.copy): subscription for subscription in by_start}
    return [subscription for subscription in subscriptions if latest[fold(subscription.copy)] is subscription]


def in_order(items: Iterable[Item]) -> list[Item]:
    return sorted(items, key=lambda item: (item.issue.sort_key, item.supplement))


def lines_of(
    records: Iterable[isis.Record], subscriptions: Iterable[Subscription], items: Iterable[Item]
) -> list[Line]:
    """The issues that are still on the list, each with its subscription and title."""
    titles = {record.mfn: record for record in records}
    owners = {(s.mfn, s.title): s for s in subscriptions if s.title in titles}
    return [
        Line(titles[item.title], subscription, item)
        for item in items
        if (subscription := owners.get((item.subscription, item.title)))
        and item.status not in (Status.WITHDRAWN, Status.REMOVED)
    ]


def _records_with(
    db: isis.Database, tag: int, prefix: str, text: str, progress: Progress = no_progress
) -> Iterator[isis.Record]:
    """Through the index, unless it is missing or the FST has been changed so that it lacks this field."""
    records: Iterable[isis.Record] = db
    if is_indexed_by(db, prefix):
        mfns = sorted(records_under(db, prefix + text))
        records = (db[mfn] for mfn in reporting(mfns, len(mfns), progress) if mfn in db)
    return (record for record in records if record.get(tag) == text)


def _save(db: isis.Database, values: Iterable[Subscription | Item], removed: Iterable[Subscription | Item]) -> None:
    changed: list[int] = []
    with indexed_batch(db, changed):
        for value in removed:
            db.delete(value.mfn)
            changed.append(value.mfn)
        for value in values:
            if value.mfn:
                db.replace(value.mfn, to_fields(value, db[value.mfn]))
            else:
                value.mfn = db.add(to_fields(value, None))
            changed.append(value.mfn)
