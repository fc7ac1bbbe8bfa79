"""How much memory and disk the engine may use. No buffer grows with the database."""

from dataclasses import dataclass
from functools import cached_property

KB = 1024
MB = 1024 * KB
LEAST_MEMORY = 256 * KB


@dataclass(frozen=True)
class Budget:
    """Sizes are in bytes, and a limit of None is no limit."""

    name: str = "default"
    memory: int = 256 * MB
    disk: int | None = None
    # How many processes may share a large job.
    processes: int = 4
    record_bytes: int | None = None
    field_bytes: int | None = None
    # In one record, and in the FDT.
    fields: int | None = None
    name_length: int | None = None
    worksheet_pages: int | None = None
    fields_per_page: int | None = None

    @cached_property
    def limits_records(self) -> bool:
        return bool(self.record_bytes or self.field_bytes or self.fields)

    # The shares leave room for the work around the buffers. tests/test_budget.py measures the whole.
    @property
    def read_window(self) -> int:
        return min(self.memory // 96, 128 * KB)

    @property
    def unwritten_pages(self) -> int:
        return min(self.memory // 10, 8 * MB)

    @property
    def lookups(self) -> int:
        return self.memory // 16 - LEAST_MEMORY // 16

    @property
    def sort_buffer(self) -> int:
        return max(self.memory // 4, self.memory * 2 // 5 - 64 * KB)


PROFILES = {
    "default": Budget(),
    # What was free on the IBM PS/2 30-286 that ran GESP in 1995, and the limits of CDS/ISIS for DOS.
    "ps2": Budget(
        "ps2",
        memory=590 * KB,
        disk=int(4.6 * MB),
        processes=1,
        record_bytes=8000,
        field_bytes=1650,
        fields=200,
        name_length=6,
        worksheet_pages=20,
        fields_per_page=19,
    ),
}
