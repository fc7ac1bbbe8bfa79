"""Applications that keep data which names a database's records by MFN, such as GESP's subscriptions."""

from isis.system.paths import DatabasePaths

_GROUP = "cdsisis.replacements"


def bring_along(stage: DatabasePaths, target: DatabasePaths, keeps_mfns: bool = False) -> list[str]:
    """Let each put its data on the stage, fitted to the new records. Returns notices.

    `keeps_mfns` says that the records come from another master or a backup, under the MFNs that they had there.
    """
    target = target.home
    if not target.master.exists():
        return []
    from importlib.metadata import entry_points

    return [notice for entry in entry_points(group=_GROUP) for notice in entry.load()(stage, target, keeps_mfns)]
