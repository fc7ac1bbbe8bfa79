"""What a visitor may be told. Any other error names files, and is for the library's log alone."""

from isis.errors import IsisError


class RefusedError(IsisError):
    """The visitor asked for something that the catalogue does not offer."""
