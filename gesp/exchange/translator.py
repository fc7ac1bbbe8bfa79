"""What the readers of MARC and KBART share."""

from dataclasses import dataclass

from gesp.control.model import Item, Subscription
from gesp.holdings.fields import FIELDS, parts_in
from isis import Record
from isis.applications import Incoming, Source, Translator

_MOST_NOTICES = 100


@dataclass
class Arrival:
    """A subscription with its issues. Its title, and its own number, are not known until they are stored."""

    subscription: Subscription
    items: list[Item]


class TitleTranslator(Translator):
    """It gathers the subscriptions of the titles that were stored, and what the user should know."""

    def __init__(self) -> None:
        self.arrivals: list[Arrival] = []
        self.notices: list[str] = []
        self._told = 0

    def tell(self, notice: str) -> None:
        """About one record."""
        self._told += 1
        if self._told <= _MOST_NOTICES:
            self.notices.append(notice)
        elif self._told == _MOST_NOTICES + 1:
            self.notices.append("More records have such notes. See their field 44, and run: gesp validate")

    def stored(self, source: Source, incoming: Incoming, mfn: int) -> None:
        for tag in FIELDS:
            for fault in (part.fault for part in parts_in(Record(mfn, incoming.fields), tag) if part.fault):
                self.tell(f"{source.path}, {incoming.place}: {fault}. It was kept in field {tag} of MFN {mfn}.")
