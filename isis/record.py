"""A record: its master file number (MFN) and its fields."""

from dataclasses import dataclass

Field = tuple[int, str]


@dataclass(slots=True)
class Record:
    """`fields` holds (tag, text) pairs in stored order; a repeated field has a pair for each occurrence."""

    mfn: int
    fields: list[Field]

    def get(self, tag: int, default: str = "") -> str:
        """The first occurrence of a field."""
        return next((text for field_tag, text in self.fields if field_tag == tag), default)

    def get_all(self, tag: int) -> list[str]:
        """Every occurrence of a field."""
        return [text for field_tag, text in self.fields if field_tag == tag]
