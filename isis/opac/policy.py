"""What a database's settings, and its application, make public."""

from dataclasses import dataclass, field
from pathlib import Path

from isis.opac.facets import Facet


@dataclass
class Public:
    """The `[public]` table of a database's settings. What is left out takes a default."""

    title: str | None = None
    # Tags.
    fields: list[int] | None = None
    # Names of formats. The first is the usual one.
    formats: list[str] | None = None
    # The format for lists of hits, in the place of the title, the authors and the year.
    brief: str | None = None
    # For harvesters: whom to write to, and the domain name that makes the identifiers of records unique.
    email: str | None = None
    domain: str | None = None


@dataclass
class Policy:
    """What an application says about the public side of its databases."""

    defaults: Public = field(default_factory=Public)
    # Tags that no setting makes public.
    private: frozenset[int] = frozenset()
    # Where to find a format that the database's folder lacks.
    formats: Path | None = None
    # For a database that has none of its own.
    marc_mapping: Path | None = field(default=None, kw_only=True)
    # They come before the usual ones.
    facets: tuple[Facet, ...] = field(default=(), kw_only=True)
