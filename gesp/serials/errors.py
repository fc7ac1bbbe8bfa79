"""What prediction and description refuse."""

from isis import IsisError


class PatternError(IsisError):
    """A pattern, or the issue that should start it, is invalid or cannot be predicted."""


class StatementError(IsisError):
    """A cover statement cannot be read."""


def quoted(text: str) -> str:
    """The user's text, short enough for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
