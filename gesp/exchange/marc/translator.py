"""Turn the records of a MARC file into GESP's titles, and keep their subscriptions until the titles are stored."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from gesp import tags
from gesp.exchange.marc.first_version import name_copies
from gesp.exchange.marc.records import MarcRecord
from gesp.exchange.marc.statements import holdings_fields
from gesp.exchange.marc.subscriptions import copies_in
from gesp.exchange.marc.titles import TAKEN, title_fields
from gesp.exchange.translator import Arrival, TitleTranslator
from isis.applications import Incoming, Source, reopened


class MarcTranslator(TitleTranslator):
    def __init__(self, today: date) -> None:
        super().__init__()
        self._today = today
        self._waiting: list[Arrival] = []
        self._left_out: Counter[int] = Counter()
        self._last_mfn = 0

    def records(self, source: Source) -> Iterator[Incoming]:
        """A holdings record names its title in field 004, and may come before or after it."""
        holdings: dict[str, list[Incoming]] = {}
        with reopened(source) as first_pass:
            for incoming in first_pass:
                if not incoming.cause and (marc := MarcRecord(incoming.fields)).is_holdings:
                    holdings.setdefault(marc.control(4).strip(), []).append(incoming)
        for incoming in source:
            marc, self._waiting = MarcRecord(incoming.fields), []
            if incoming.cause or not marc.is_marc:
                self._last_mfn += 0 if incoming.cause else 1
                yield incoming
            elif not marc.is_holdings:
                own = holdings.pop(marc.control(1).strip(), []) if marc.control(1) else []
                yield self._title(source, incoming, [marc, *(MarcRecord(one.fields) for one in own)])
        for incoming in (orphan for orphans in holdings.values() for orphan in orphans):
            incoming.cause = "it is a holdings record, and no title in the file has the number in its field 004"
            yield incoming
        if self._left_out:
            listed = ", ".join(f"{tag:03} ({count:,})" for tag, count in sorted(self._left_out.items()))
            self.notices.append(
                f"GESP has no place for these MARC fields: {listed}. To keep every field, use: isis import"
            )

    def _title(self, source: Source, incoming: Incoming, records: list[MarcRecord]) -> Incoming:
        marc = records[0]
        name_copies(marc)
        values = title_fields(marc, self._today)
        described = dict(values)
        if tags.TITLE not in described:
            incoming.cause = "it has no title in field 245"
            return incoming
        if tags.CENTRE not in described:
            values += [(tags.CENTRE, field.get("a")) for one in records for field in one.tagged(852) if field.get("a")][
                :1
            ]
        values += holdings_fields(records, described.get(tags.FREQUENCY, ""))
        copies = copies_in(records, is_current=described.get(tags.SITUATION) != "Publication suspended")
        remarks = [
            remark
            for one in records
            if not one.own_mfn
            for f in one.tagged(852, 866, 867, 868)
            for remark in f.all("z")
        ]
        remarks += [remark for remark, _ in copies.remarks]
        if remarks:
            values.append((tags.HOLDINGS_NOTES, "; ".join(dict.fromkeys(remarks))))
        for cause in filter(None, (cause for _, cause in copies.remarks)):
            self.tell(f"{source.path}, {incoming.place}: its pattern is in field 44, and not subscribed to: {cause}.")
        self._waiting = copies.arrivals
        self._left_out.update(field.tag for one in records for field in one.fields if field.tag not in TAKEN)
        incoming.fields = sorted(values, key=lambda field: field[0])
        self._last_mfn = max(self._last_mfn + 1, marc.own_mfn or 0)
        incoming.mfn = self._last_mfn
        return incoming

    def stored(self, source: Source, incoming: Incoming, mfn: int) -> None:
        super().stored(source, incoming, mfn)
        for arrival in self._waiting:
            arrival.subscription.title = mfn
        self.arrivals += self._waiting
