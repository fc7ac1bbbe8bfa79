"""Find the budget that a profile's name, a TOML file or a database's settings ask for."""

import os
import re
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from isis.definition.fdt import FieldTable
from isis.definition.settings import Settings
from isis.definition.toml import read_toml
from isis.errors import BudgetError, IsisError
from isis.system.budget import KB, LEAST_MEMORY, PROFILES, Budget
from isis.system.paths import AnyPath, DatabasePaths

SETTING = "profile"
_SIZE = re.compile(r"\s*([0-9]{1,12}(?:\.[0-9]+)?)\s*([KMG]?)B\s*", re.IGNORECASE)


def budget_for(profile: AnyPath | Budget | None, database: DatabasePaths | None = None) -> Budget:
    """Without a profile, the one kept with the database applies. A file that it names lies beside it."""
    if isinstance(profile, Budget):
        return profile
    if profile or database is None:
        return named_budget(os.fspath(profile or "default"))
    settings = Settings(database)
    kept = settings.text(SETTING)
    try:
        return named_budget(kept or "default", database.folder)
    except IsisError as error:
        raise IsisError(f"{settings.path}: {error}") from None


def named_budget(name: str, folder: Path = Path()) -> Budget:
    if name.lower() in PROFILES:
        return PROFILES[name.lower()]
    if not os.path.isfile(path := folder / name):  # noqa: PTH113 (Path's raises on a name that is too long)
        raise IsisError(f"There is no profile {name!r}. Choose {' or '.join(PROFILES)}, or name a TOML file.")
    values = read_toml(path)
    base = values.pop("base", "default")
    if not isinstance(base, str) or base not in PROFILES:
        raise IsisError(f"{path}: base must be {' or '.join(map(repr, PROFILES))}.")
    budget = replace(PROFILES[base], name=path.stem, **{key: _amount(path, key, values[key]) for key in values})
    if budget.memory < LEAST_MEMORY:
        raise IsisError(f"{path}: the engine needs a memory of at least {LEAST_MEMORY // KB} KB.")
    return budget


def _amount(path: Path, key: str, value: object) -> Any:
    keys = [field.name for field in fields(Budget) if field.name != "name"]
    if key not in keys:
        raise IsisError(f"{path}: there is no key {key!r}. The keys are base, {', '.join(keys)}.")
    if isinstance(value, str) and (size := _SIZE.fullmatch(value)):
        value = int(float(size[1]) * KB ** ["", "K", "M", "G"].index(size[2].upper()))
    if type(value) is not int or value < 1:
        raise IsisError(f'{path}: {key} must be a whole number above 0, or a size such as "590 KB".')
    return value


def check_field_count(budget: Budget, table: FieldTable, place: object) -> None:
    _check(budget, place, len(table.fields), budget.fields, "fields")


def check_worksheet(budget: Budget, place: object, fields_by_page: list[int]) -> None:
    _check(budget, place, len(fields_by_page), budget.worksheet_pages, "pages")
    _check(budget, place, max(fields_by_page, default=0), budget.fields_per_page, "fields on one page")


def _check(budget: Budget, place: object, count: int, limit: int | None, things: str) -> None:
    if limit and count > limit:
        raise BudgetError(f"{place}: it has {count:,} {things} and the profile {budget.name} allows {limit:,}.")
