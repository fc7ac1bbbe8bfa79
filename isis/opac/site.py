"""The public side of a database. Private fields are dropped as each record is read, so no page can show one."""

import hashlib
from collections.abc import Iterator
from dataclasses import asdict, replace
from difflib import get_close_matches
from pathlib import Path

from isis.core.core import Core
from isis.core.handle import core_of
from isis.core.roles import roles_of
from isis.database import Database
from isis.definition.roles import AUTHORS, SUBJECTS, Role
from isis.definition.settings import Settings
from isis.definition.toml import from_table
from isis.errors import IsisError
from isis.format import Format, tags_read_by
from isis.named_formats import AllFields, format_named
from isis.opac.description import only
from isis.opac.facets import USUAL_FACETS
from isis.opac.policy import Policy, Public
from isis.opac.searchable import Searchable
from isis.record import Field
from isis.storage.records import StoredRecord, joined
from isis.system.paths import find_file
from isis.text.messages import _

_RECORDS_THAT_SETTLE_ROLES = 400
_TAGS = 1 << 16
_KEYS_OF_PRIVACY = {"fields", "formats"}
# A directory is tag, position, length, and so on. This spares most records from being cut into fields.
_EVERY_TAG = slice(0, None, 3)


class _PublicCore(Core):
    """Private fields leave the stored bytes, since some writers of files take those without decoding them."""

    tags: frozenset[int] | None = frozenset()

    def read(self, mfn: int) -> StoredRecord | None:
        stored = super().read(mfn)
        return self._public_part(stored) if stored else None

    def scan(self, first: int = 1, last: int | None = None) -> Iterator[StoredRecord]:
        return map(self._public_part, super().scan(first, last))

    def _public_part(self, stored: StoredRecord) -> StoredRecord:
        if self.tags is None or self.tags.issuperset(stored.directory[_EVERY_TAG]):
            return stored
        directory, data = joined([field for field in stored.fields if field[0] in self.tags])
        return stored._replace(directory=tuple(directory), data=data)

    def fields_of(self, mfn: int) -> list[Field]:
        stored = self.read(mfn)
        return self.decode(stored).fields if stored and not stored.deleted else []


class Site:
    """It holds no open file, and is made again when a file that it was made from changes."""

    def __init__(self, db: Database, policy: Policy) -> None:
        core = core_of(db)
        self.policy, self._paths, self._budget = policy, core.paths, core.budget
        self.name, self.encoding = core.name, db.encoding
        settings = Settings(core.paths)
        chosen = from_table(Public, _public_table(settings), f"{settings.path}, [public]")
        public = replace(policy.defaults, **{key: value for key, value in asdict(chosen).items() if value is not None})
        self._title, self.email, self.domain = public.title, public.email, public.domain
        names = public.formats
        if names is None:
            names = [core.name] if core.paths.find("pft") else []
        self.has_formats = bool(names)
        self.formats = {name: self._format(db, name, settings.path) for name in names} or {"Fields": AllFields()}
        self.usual = next(iter(self.formats.values()))
        self.brief = self._format(db, public.brief, settings.path) if public.brief else None
        self.tags = self._public_tags(db, public)
        with core.store.reading():
            self.has_isis_index = not core.inverted.absence()
        self.facets = (*policy.facets, *USUAL_FACETS)
        roles = roles_of(core)
        self.roles = roles if self.tags is None else roles.restricted_to(self.tags)
        self.searchable = Searchable(core, self.tags, self.roles)
        self.brief_roles = only(self.roles, *AUTHORS)
        self.indexed_roles = only(self.roles, *AUTHORS, *SUBJECTS, Role.PUBLISHER, Role.LANGUAGE)
        # So few that one more record may change what the fields are taken to mean.
        self.is_small = core.next_mfn() <= _RECORDS_THAT_SETTLE_ROLES
        self.index_key = self._index_key()

    @property
    def title(self) -> str:
        """In the visitor's language, unless the settings give one."""
        return self._title or _("{name} catalogue", name=self.name)

    def shows_more_than(self, other: "Site") -> bool:
        """Whether a field is public here that was private there."""
        return other.tags is not None and (self.tags is None or not self.tags <= other.tags)

    def fields_named(self) -> str:
        """For the library's log."""
        return "all" if self.tags is None else ", ".join(map(str, sorted(self.tags)))

    def open(self) -> Database:
        """The database, without its private fields."""
        core = _PublicCore(self._paths, self._budget, encoding=self.encoding)
        core.tags = self.tags
        return Database(core)

    def _format(self, db: Database, name: str, settings: Path) -> Format:
        folders = filter(None, [self._paths.folder, self.policy.formats])
        path = next(filter(None, (find_file(folder, f"{name}.pft") for folder in folders)), None)
        if path is None:
            raise IsisError(f"{settings}: there is no format {name!r} in the database's folder.")
        return format_named(db, f"@{path}")

    def _public_tags(self, db: Database, public: Public) -> frozenset[int] | None:
        """By default, the fields that the public formats show. None stands for all."""
        if public.fields is not None:
            return frozenset(public.fields) - self.policy.private
        if not self.has_formats:
            return frozenset(range(_TAGS)) - self.policy.private if self.policy.private else None
        shown = (tags_read_by(chosen, db) for chosen in (*self.formats.values(), self.brief) if chosen)
        return frozenset(tag for tags in shown for tag in tags) - self.policy.private

    def _index_key(self) -> str:
        """It differs whenever the index of readers' words would."""
        tags = None if self.tags is None else sorted(self.tags)
        roles = (self.indexed_roles.as_table(), self.roles.has_indicators)
        inputs = (tags, roles, self.encoding, [facet.name for facet in self.facets])
        return hashlib.sha256(repr(inputs).encode()).hexdigest()[:16]


def _public_table(settings: Settings) -> object:
    """A slip in its name must not publish the fields that it was meant to keep private."""
    for name, value in settings.values.items():
        has_its_keys = name in _KEYS_OF_PRIVACY or (isinstance(value, dict) and _KEYS_OF_PRIVACY & value.keys())
        if name != "public" and (has_its_keys or get_close_matches(name.lower(), ["public"], cutoff=0.8)):
            raise IsisError(f"{settings.path}: {name!r} means nothing here. What visitors may see goes under [public].")
    return settings.values.get("public", {})
