"""The rules as values."""

from dataclasses import dataclass, field
from functools import cache

from gesp.definition import shipped
from isis import Record
from isis.applications import from_table, read_toml


@dataclass
class Condition:
    field: int
    value: str | None = None

    def holds(self, record: Record) -> bool:
        text = record.get(self.field).strip()
        return text == self.value if self.value else bool(text)

    def __str__(self) -> str:
        return f"field {self.field} is {self.value or 'filled'}"


@dataclass
class Rule:
    use: str
    codes: dict[str, str] = field(default_factory=dict)
    checks: list[str] = field(default_factory=list)
    choices: str | None = None
    needs: str = ""
    only_if: Condition | None = None
    required_if: Condition | None = None
    expected_if: Condition | None = None
    not_before: int | None = None


@cache
def rules() -> dict[int, Rule]:
    path = shipped("rules.toml")
    return {int(tag): from_table(Rule, table, f"{path}, [{tag}]") for tag, table in read_toml(path).items()}
