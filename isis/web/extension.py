"""What a database's settings make public, and what an application adds to the site."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from flask import Blueprint
from markupsafe import Markup

from isis.database import Database
from isis.record import Record


@dataclass
class Public:
    """The `[public]` table of a database's settings. What is left out takes a default."""

    title: str | None = None
    # Tags.
    fields: list[int] | None = None
    # Names of formats. The first is the usual one.
    formats: list[str] | None = None
    # The format for lists of hits.
    brief: str | None = None


@dataclass
class Extension:
    defaults: Public = field(default_factory=Public)
    # Tags that no setting makes public.
    private: frozenset[int] = frozenset()
    # Where to find a format that the database's folder lacks.
    formats: Path | None = None
    pages: Blueprint | None = None
    # For the navigation: a label and an endpoint.
    links: list[tuple[str, str]] = field(default_factory=list)
    title_of: Callable[[Record], str] | None = None
    # HTML to show under a record.
    record_section: Callable[[Database, Record], Markup] | None = None
