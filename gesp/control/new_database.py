"""A new GESP database: empty, or the sample with its subscriptions."""

from pathlib import Path

import isis
from gesp import definition
from gesp.control.ledger import Ledger, create_ledger, serials_folder
from gesp.control.sample import subscribe_sample
from isis.applications import ImportOptions


def create_database(folder: Path, sample: bool, options: ImportOptions) -> isis.Imported:
    target = definition.database_in(folder)
    result = definition.initialise(target, sample, options)
    if serials_folder(target.master).exists():
        # Subscriptions name their titles by MFN, and those titles are gone.
        create_ledger(serials_folder(target.master), force=True)
    if sample and result.complete:
        with isis.open(target.master) as db, Ledger(db, "r+") as ledger:
            subscribe_sample(ledger)
    return result
