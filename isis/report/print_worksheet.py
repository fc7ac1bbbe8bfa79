"""The choices that make a report."""

from dataclasses import dataclass, field


@dataclass
class KeyChoice:
    format: str = ""
    length: int = 0
    heading: bool = False


@dataclass
class PrintWorksheet:
    """Formats are given as text or as `@FILE`. An empty `format` is the database's own."""

    format: str = ""
    keys: list[KeyChoice] = field(default_factory=list)
    heading: str = ""
    titles: list[str] = field(default_factory=list)
    width: int = 79
    columns: int = 1
    # Including the head. 0 means no pages.
    page_length: int = 60
    first_page: int = 1
    # The records to print unless others are chosen, such as "1-10,15". Empty for all.
    mfn: str = ""
    # What a native worksheet asks for that is not done.
    ignored: list[str] = field(default_factory=list)
