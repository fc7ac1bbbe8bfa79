"""What a visitor may be told. Any other error names files, and is for the library's log alone."""

from isis.errors import IsisError
from isis.text.messages import _


class RefusedError(IsisError):
    """The visitor asked for something that the catalogue does not offer."""


class NoWordIndexError(IsisError):
    """The index of readers' words cannot answer now. The message says why."""


def being_prepared(percent: int) -> NoWordIndexError:
    """While it is built, or catches up with many changes."""
    return NoWordIndexError(_("The full search is being prepared ({percent}% done).", percent=percent))


def cannot_be_kept() -> NoWordIndexError:
    """When the cache folder cannot be written."""
    return NoWordIndexError(_("The full search is not available, because the server cannot write its cache folder."))


def cannot_be_read() -> NoWordIndexError:
    """When the database itself stops the index from being made."""
    return NoWordIndexError(_("The full search is not available, because the database cannot be read in full."))
