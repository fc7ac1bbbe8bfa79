"""A record while it is being edited: from fields to worksheet values, and back."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from isis.applications import Application, Choice, Problem
from isis.core.handle import core_of
from isis.definition.fdt import FieldTable
from isis.definition.field_checks import faults
from isis.entry.escapes import FieldText
from isis.record import Field, Record
from isis.text.messages import _


class Draft:
    """`old` is None for a new record, which starts from `defaults`, written as they would be typed."""

    def __init__(
        self, application: Application, table: FieldTable, old: Record | None, defaults: Mapping[int, str] | None = None
    ) -> None:
        self.application, self.table = application, table
        self._start_from(old)
        if old is None:
            self.values.update({tag: self._texts[tag].escaped(text) for tag, text in (defaults or {}).items()})
        self._first_fields = self.fields()

    def _start_from(self, old: Record | None) -> None:
        self.old = old
        self._texts: defaultdict[int, FieldText] = defaultdict(lambda: FieldText([]))
        if old:
            self._texts.update({tag: FieldText(old.get_all(tag)) for tag in dict(old.fields)})
        self.values = defaultdict(str, {tag: text.shown for tag, text in self._texts.items()})

    @property
    def changed(self) -> bool:
        return self.fields() != self._first_fields

    def occurrences(self, tag: int) -> list[str]:
        return self._texts[tag].occurrences(self.values[tag])

    def fields(self) -> list[Field]:
        """Whatever was not edited keeps its text and its place."""
        fields = list(self.old.fields) if self.old else []
        for tag in self._edited():
            fields = _with_occurrences(fields, tag, self.occurrences(tag))
        return fields

    def completed(self) -> Record:
        """What saving would store."""
        fields = self.fields()
        if self.old is None or self.changed:
            fields = self.application.completed(fields, self.old)
        return Record(self.old.mfn if self.old else 0, fields)

    def refusal(self, tag: int) -> str | None:
        """Why a field cannot stay as it is. A kind of fault that the stored field has already is let through."""
        before = self._faults(tag, self._texts[tag].original)
        new = [message for kind, message in self._faults(tag, self.occurrences(tag)).items() if kind not in before]
        if lacking := self.equivalents(tag):
            return _("The encoding {name} lacks: {c}", name=self.application.db.encoding, c=" ".join(lacking))
        return new[0] if new else None

    def equivalents(self, tag: int) -> dict[str, str]:
        """Each character of a field that the database's encoding lacks, and what could stand for it."""
        text = "".join(self.occurrences(tag))
        if self._is_writable(text):
            return {}
        from anyascii import anyascii

        return {character: anyascii(character) for character in text if not self._is_writable(character)}

    def write_plainly(self, tag: int) -> None:
        """Put in the `equivalents`."""
        table = str.maketrans(self.equivalents(tag))
        self.values[tag] = self._texts[tag].line([text.translate(table) for text in self.occurrences(tag)])

    def name_of(self, tag: int) -> str:
        definition = self.table.get(tag)
        return f"({tag}) {self.application.translated(definition.name)}" if definition else f"({tag})"

    def choices(self, tag: int) -> list[Choice]:
        """The values are what is stored. Their labels say them in the menus' language."""
        translated, choices = self.application.translated, []
        for value, label in self.application.choices(tag):
            is_code = translated(label) != label or translated(value) == value
            choices.append(Choice(value, translated(label if is_code else value)))
        return choices

    def warnings(self) -> list[Problem]:
        """What is wrong with the record, but need not stop it being saved."""
        return self._warnings_on(self.completed())

    def warnings_for(self, tag: int) -> list[Problem]:
        """An application takes `completed` as the start of a save, which may be slow, so it is seldom asked."""
        record = Record(self.old.mfn if self.old else 0, self.fields())
        found = [problem for problem in self._warnings_on(record) if problem.tag == tag]
        if found and tag in self._filled_in:
            return [problem for problem in self.warnings() if problem.tag == tag]
        return found

    @cached_property
    def _filled_in(self) -> set[int]:
        return {tag for tag, _text in set(self.completed().fields) ^ set(self.fields())}

    def _warnings_on(self, record: Record) -> list[Problem]:
        found = [
            Problem(tag, message)
            for tag in list(self.values)
            for message in self._faults(tag, self.occurrences(tag)).values()
        ]
        return found + self.application.problems(record)

    def rebase(self, current: Record) -> None:
        """Carry the edited fields over to a version that someone else has saved meanwhile."""
        edited = {tag: FieldText(self.occurrences(tag)).shown for tag in self._edited()}
        self._start_from(current)
        self._first_fields = list(current.fields)
        self.values.update(edited)

    def _edited(self) -> list[int]:
        return [tag for tag in list(self.values) if self.occurrences(tag) != self._texts[tag].original]

    def _faults(self, tag: int, occurrences: list[str]) -> dict[str, str]:
        definition = self.table.get(tag)
        return faults(definition, occurrences) if definition else {}

    def _is_writable(self, text: str) -> bool:
        try:
            core_of(self.application.db).charset.encode(text)
        except UnicodeEncodeError:
            return False
        return True


def _with_occurrences(fields: list[Field], tag: int, texts: list[str]) -> list[Field]:
    """Occurrences take the old ones' places. More follow the last, and a new field goes in the order of tags."""
    places = [at for at, (other, _text) in enumerate(fields) if other == tag]
    end = places[-1] + 1 if places else next((at for at, field in enumerate(fields) if field[0] > tag), len(fields))
    replacements = dict(zip(places, texts, strict=False))
    kept = [
        (other, replacements.get(at, text))
        for at, (other, text) in enumerate(fields[:end])
        if other != tag or at in replacements
    ]
    return kept + [(tag, text) for text in texts[len(places) :]] + fields[end:]
