"""What one format may ask for, so that a stranger's format ends quickly."""

MAX_LENGTH = 2 * 1024 * 1024
MAX_NESTING = 50
MAX_INCLUDE_DEPTH = 10
MAX_INCLUDES = 500
# Of each kind: e0 to e9, s0 to s9.
VARIABLES = 10
# Indentation, spacing and the widths of numbers.
MAX_COLUMNS = 32_767

# For one record:
MAX_CHARACTERS = 16_000_000
MAX_FIELDS = 65_535
MAX_STEPS = 200_000
MAX_SECONDS = 5.0


class RunError(Exception):
    """A fault while a format runs. `Program` adds the record and the place."""


def too_much_text() -> RunError:
    return RunError(f"the format produced more than the limit of {MAX_CHARACTERS:,} characters")
