"""The ledger of a database that is made or replaced. A subscription names its title by MFN, and those may change."""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, count
from pathlib import Path

import isis
from gesp import tags
from gesp.control.folder import FOLDER
from gesp.control.ledger import Ledger, serials_folder
from gesp.definition import NAME, is_gesp
from gesp.exchange.translator import Arrival
from gesp.titles import title_of
from isis.applications import DatabasePaths, counted, find_file, fold

_SET_ASIDE = "serials-replaced"


def build_ledger(
    stage: DatabasePaths, target: DatabasePaths, brought: Path | None, arrivals: Sequence[Arrival], keeps_mfns: bool
) -> list[str]:
    """In the stage, so that it takes its place together with the titles. Returns notices.

    `brought` is the ledger of a source that is a GESP database itself, whose MFNs stay. Otherwise the target's own
    subscriptions follow their titles. Where any does not, the old ledger is kept under another name.
    """
    old, new = serials_folder(target.master), stage.folder / serials_folder(target.master).name
    if brought and old.is_dir() and brought.samefile(old):
        return []
    notices: list[str] = []
    if brought or old.is_dir():
        shutil.copytree(brought or old, new, copy_function=shutil.copyfile)
    elif not arrivals:
        return []
    with isis.open(stage.master) as db, Ledger(db, "r+") as ledger:
        if brought:
            notices.append(f"Copied the subscriptions and issues to {old}.")
            notices += [_set_aside(old, stage, "The former subscriptions")] if find_file(old, "SUBS.MST") else []
        elif old.is_dir():
            notices += _follow_titles(ledger, target, stage, keeps_mfns)
        return notices + add_arrivals(ledger, arrivals)


def follow_replacement(stage: DatabasePaths, target: DatabasePaths, keeps_mfns: bool) -> list[str]:
    """For the engine, which may be replacing GESP's titles or any other database in their folder."""
    if not find_file(serials_folder(target.master), "SUBS.MST"):
        return []
    is_titles = target.name.upper() == NAME
    with suppress(isis.IsisError), isis.open(target.master) as old:
        is_titles = is_gesp(old)
    return build_ledger(stage, target, None, [], keeps_mfns) if is_titles else []


def _set_aside(old: Path, stage: DatabasePaths, what: str) -> str:
    names = chain([_SET_ASIDE], (f"{_SET_ASIDE}-{number}" for number in count(2)))
    name = next(name for name in names if not (old.parent / name).exists())
    shutil.copytree(old, stage.folder / name, copy_function=shutil.copyfile)
    return f"{what} left {FOLDER}. The whole ledger as it was is in {old.parent / name}."


def _issns(record: isis.Record) -> frozenset[str]:
    return frozenset(number[:9].upper() for number in record.get_all(tags.ISSN))


def _identities(record: isis.Record) -> list[tuple[str, frozenset[str]]]:
    """From the surest down: its title with its ISSNs, and then its title alone."""
    title = fold(title_of(record))
    return [(title, _issns(record)), (title, frozenset(["any"]))] if record.get(tags.TITLE) else []


def _readable_titles(master: Path, wanted: set[int]) -> dict[int, isis.Record]:
    """A damaged database, which is the usual one to restore, gives what it can."""
    titles = {}
    with suppress(isis.IsisError), isis.open(master) as db:
        for mfn in wanted:
            with suppress(isis.IsisError):
                titles[mfn] = db[mfn]
        for record in db:
            titles[record.mfn] = record
    return titles


def _new_numbers(old: dict[int, isis.Record], new: isis.Database, wanted: set[int], keeps_mfns: bool) -> dict[int, int]:
    """Of the titles that are in both beyond doubt."""
    before: dict[object, list[int]] = {}
    after: dict[object, list[int]] = {}
    for records, index in ((old.values(), before), (new, after)):
        for record in records:
            for identity in _identities(record):
                index.setdefault(identity, []).append(record.mfn)
    numbers = {}
    for mfn in wanted & old.keys():
        identities = _identities(old[mfn])
        if mfn in new and new[mfn].fields == old[mfn].fields:
            numbers[mfn] = mfn
            continue
        twins = [after[one][0] for one in identities if len(before[one]) == len(after.get(one, [])) == 1]
        if twins and not _differ_in_issn(old[mfn], new[twins[0]]):
            numbers[mfn] = twins[0]
        elif keeps_mfns and mfn in new and _is_another_version(old[mfn], new[mfn]):
            numbers[mfn] = mfn
    return numbers


def _differ_in_issn(old: isis.Record, new: isis.Record) -> bool:
    return bool(_issns(old) and _issns(new) and not _issns(old) & _issns(new))


def _is_another_version(old: isis.Record, new: isis.Record) -> bool:
    """Of two records with one MFN. Since a backup was made, the title or the ISSN may have been corrected."""
    return bool(_issns(old) & _issns(new)) or fold(title_of(old)) == fold(title_of(new))


def _follow_titles(ledger: Ledger, target: DatabasePaths, stage: DatabasePaths, keeps_mfns: bool) -> list[str]:
    subscriptions, items = ledger.subscriptions(), ledger.items()
    wanted = {subscription.title for subscription in subscriptions}
    old = _readable_titles(target.master, wanted)
    numbers = _new_numbers(old, ledger.gesp, wanted, keeps_mfns)
    # Where the old title is gone, only its MFN says what a subscription was for.
    free = wanted - old.keys() - set(numbers.values()) if keeps_mfns else set()
    unverified = {mfn: mfn for mfn in free if mfn in ledger.gesp}
    numbers |= unverified
    lost = [subscription for subscription in subscriptions if subscription.title not in numbers]
    moved = [s for s in subscriptions if numbers.get(s.title, s.title) != s.title]
    moved_items = [item for item in items if numbers.get(item.title, item.title) != item.title]
    lost_items = [item for item in items if item.title not in numbers]
    for subscription in moved:
        subscription.title = numbers[subscription.title]
    for item in moved_items:
        item.title = numbers[item.title]
    ledger.save_subscriptions(moved, lost)
    ledger.save_items(moved_items, lost_items)
    kept = len(subscriptions) - len(lost)
    notices = [f"Kept {counted(kept, 'subscription')}, each with its title."] if kept else []
    if unverified:
        notices.append(
            f"{counted(len(unverified), 'former title')} could not be read, so the MFN alone was followed. "
            "Review the result with: gesp subscriptions"
        )
    if lost:
        listed = ", ".join(subscription.number for subscription in lost[:20]) + (", ..." if len(lost) > 20 else "")
        what = f"{counted(len(lost), 'subscription')} ({listed}) had no sure title among the new records, and"
        notices.append(_set_aside(serials_folder(target.master), stage, what))
    return notices


def add_arrivals(ledger: Ledger, arrivals: Sequence[Arrival]) -> list[str]:
    """A copy that the ledger has already keeps its own subscription, which knows its prices and claims."""
    known = {(s.title, fold(s.copy)) for s in ledger.subscriptions()} if arrivals else set()
    new = [one for one in arrivals if (one.subscription.title, fold(one.subscription.copy)) not in known]
    if not new:
        return []
    ledger.save_subscriptions(one.subscription for one in new)
    for one in new:
        for item in one.items:
            item.subscription, item.title = one.subscription.mfn, one.subscription.title
    ledger.save_items(item for one in new for item in one.items)
    return [f"Made {counted(len(new), 'subscription')} from the patterns. Review them with: gesp subscriptions"]
