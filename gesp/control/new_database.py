"""A new GESP database: empty, or the sample with its subscriptions."""

import shutil
from dataclasses import replace
from pathlib import Path

import isis
from gesp import definition
from gesp.control.ledger import Ledger, create_ledger, serials_folder
from gesp.control.sample import subscribe_sample
from isis.applications import DatabasePaths, ImportOptions


def create_database(folder: Path, sample: bool, options: ImportOptions) -> isis.Imported:
    """Its ledger is made out of sight too, so that both take their place in one step."""

    def finish(stage: DatabasePaths, target: DatabasePaths) -> list[str]:
        if (old := serials_folder(target.master)).is_dir():
            # Its definition files and letters stay. Its subscriptions name titles by MFN, and those titles are gone.
            shutil.copytree(old, stage.folder / old.name, copy_function=shutil.copyfile)
            create_ledger(stage.folder / old.name, force=True)
        if sample:
            with isis.open(stage.master) as db, Ledger(db, "r+") as ledger:
                subscribe_sample(ledger)
        return []

    return definition.initialise(definition.database_in(folder), sample, replace(options, finish=finish))
