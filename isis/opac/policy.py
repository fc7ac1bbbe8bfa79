"""What a database's settings, and its application, make public."""

from dataclasses import dataclass, field
from pathlib import Path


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
class Policy:
    """What an application says about the public side of its databases."""

    defaults: Public = field(default_factory=Public)
    # Tags that no setting makes public.
    private: frozenset[int] = frozenset()
    # Where to find a format that the database's folder lacks.
    formats: Path | None = None
