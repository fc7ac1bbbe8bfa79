"""Counts in the language of a document."""

from isis.applications import _


def titles_counted(count: int) -> str:
    return _("1 title") if count == 1 else _("{count} titles", count=count)
