"""The public side of a database. Private fields are dropped as each record is read, so no page can show one."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path

from isis.core.core import Core
from isis.core.handle import core_of
from isis.database import Database
from isis.definition.settings import Settings
from isis.definition.toml import from_table
from isis.errors import IsisError
from isis.format import Format, tags_read_by
from isis.named_formats import AllFields, format_named
from isis.opac.policy import Policy, Public
from isis.opac.searchable import Searchable
from isis.record import Field
from isis.storage.records import StoredRecord, joined
from isis.system.paths import DatabasePaths, find_file


class _PublicCore(Core):
    """Private fields leave the stored bytes, since some writers of files take those without decoding them."""

    tags: frozenset[int] | None = frozenset()

    def read(self, mfn: int) -> StoredRecord | None:
        stored = super().read(mfn)
        return self._public_part(stored) if stored else None

    def scan(self, first: int = 1, last: int | None = None) -> Iterator[StoredRecord]:
        return map(self._public_part, super().scan(first, last))

    def _public_part(self, stored: StoredRecord) -> StoredRecord:
        if self.tags is None or self.tags.issuperset(stored.directory[0::3]):
            return stored
        directory, data = joined([field for field in stored.fields if field[0] in self.tags])
        return stored._replace(directory=tuple(directory), data=data)

    def fields_of(self, mfn: int) -> list[Field]:
        stored = self.read(mfn)
        return self.decode(stored).fields if stored and not stored.deleted else []


class Site:
    """It holds no open file, and is made again when a definition file changes."""

    def __init__(self, db: Database, policy: Policy) -> None:
        core = core_of(db)
        self.policy, self._paths, self._budget = policy, core.paths, core.budget
        settings = Settings(core.paths)
        chosen = from_table(Public, settings.values.get("public", {}), f"{settings.path}, [public]")
        public = replace(policy.defaults, **{key: value for key, value in asdict(chosen).items() if value is not None})
        self.title = public.title or f"{core.name} catalogue"
        names = public.formats if public.formats is not None else [core.name] * bool(core.paths.find("pft"))
        self.formats = {name: self._format(db, name, settings.path) for name in names} or {"Fields": AllFields()}
        self.usual = next(iter(self.formats.values()))
        self.brief = self._format(db, public.brief, settings.path) if public.brief else self.usual
        self.tags = self._public_tags(db, public, bool(names))
        self.searchable = Searchable(core, self.tags)

    def _format(self, db: Database, name: str, settings: Path) -> Format:
        folders = filter(None, [self._paths.folder, self.policy.formats])
        path = next(filter(None, (find_file(folder, f"{name}.pft") for folder in folders)), None)
        if path is None:
            raise IsisError(f"{settings}: there is no format {name!r} in the database's folder.")
        return format_named(db, f"@{path}")

    def _public_tags(self, db: Database, public: Public, has_formats: bool) -> frozenset[int] | None:
        """By default, the fields that the public formats show. None stands for all."""
        if public.fields is not None:
            return frozenset(public.fields) - self.policy.private
        if not has_formats:
            return None
        shown = (tags_read_by(chosen, db) for chosen in (*self.formats.values(), self.brief))
        return frozenset(tag for tags in shown for tag in tags) - self.policy.private

    def open(self, encoding: str | None) -> Database:
        core = _PublicCore(self._paths, self._budget, encoding=encoding)
        core.tags = self.tags
        return Database(core)


def definition_state(paths: DatabasePaths) -> list[tuple[str, int, int]]:
    """Differs whenever a file that a `Site` was made from has changed."""
    files = (
        path for path in paths.folder.iterdir() if path.suffix.lower() in (".toml", ".fdt", ".fst", ".pft", ".stw")
    )
    return sorted((path.name, path.stat().st_mtime_ns, path.stat().st_size) for path in files if path.is_file())
