"""Claims that go by e-mail: written to `serials/outbox`, and sent if the user asks."""

import re
from pathlib import Path

from gesp.control import letters, mail
from gesp.control.claims import Letter
from gesp.control.ledger import Ledger
from gesp.control.model import Delivery
from isis import IsisError
from isis.applications import copy_access, write_file


class Outbox:
    """`notices` gathers what the user must be told."""

    def __init__(self, ledger: Ledger, sends: bool) -> None:
        self._ledger = ledger
        self._settings = mail.mail_settings(ledger.folder, needs_server=sends)
        self.notices: list[str] = []
        self.written: dict[str, Path] = {}

    def takes(self, letter: Letter) -> bool:
        """Whether it can go by e-mail. If so, it now has its Message-ID."""
        address = letter.supplier.email
        if not mail.is_address(address):
            cause = f"{address[:60]!r} is no e-mail address" if address else "its supplier has no e-mail address"
            self.notices.append(f"{letter.claim.reference} is a letter on paper: {cause}.")
            return False
        letter.claim = letter.claim._replace(message_id=mail.message_id(self._settings, letter.claim.message_id))
        if letter.claim.delivery is Delivery.PAPER:
            letter.claim = letter.claim._replace(delivery=Delivery.WRITTEN)
        return True

    def write(self, letter: Letter, text: str) -> None:
        """A refused message leaves no file, since it is no claim."""
        path = self._ledger.folder / "outbox" / f"{_plain(letter.claim.reference)}.eml"
        try:
            if not path.parent.is_dir():
                path.parent.mkdir(exist_ok=True)
                copy_access(self._ledger.folder, path.parent)
            if letter.claim.delivery is Delivery.REFUSED:
                path.unlink(missing_ok=True)
                return
        except OSError as error:
            raise IsisError(f"{path.parent}: this folder cannot be used: {error.strerror}.") from None
        write_file(path, self._message(letter, text), like=self._ledger.gesp.path)
        self.written[letter.claim.reference] = path

    def send(self, waiting: list[tuple[Letter, str]]) -> bool:
        """Returns whether all went. Each is first stored as of unknown fate, so that no crash can make it go twice."""
        all_went = True
        with mail.Server(self._settings) as server:
            for letter, text in waiting:
                before = letter.claim.delivery
                self._store(letter, Delivery.UNKNOWN)
                fate, cause = server.send(letter.supplier.email, self._message(letter, text))
                if fate is Delivery.REFUSED:
                    self.notices.append(f"{letter.claim.reference} was not sent: {cause}.")
                elif fate is Delivery.UNKNOWN:
                    self.notices.append(f"{letter.claim.reference}: the server did not confirm it: {cause}.")
                # That a second copy was refused says nothing of the first.
                is_second_copy = before in (Delivery.SENT, Delivery.UNKNOWN)
                self._store(letter, before if is_second_copy and fate is not Delivery.SENT else fate)
                all_went = all_went and fate is Delivery.SENT
        return all_went

    def _store(self, letter: Letter, delivery: Delivery) -> None:
        letter.claim = letter.claim._replace(delivery=delivery)
        self._ledger.save_items(letter.items("" if delivery is Delivery.REFUSED else "claim"))

    def _message(self, letter: Letter, text: str) -> bytes:
        claim, subject = letter.claim, f"{letters.subject_of(letter)} {_plain(letter.claim.reference)}"
        is_draft = claim.delivery is Delivery.WRITTEN
        return mail.message(self._settings, letter.supplier.email, subject, claim.message_id, text, is_draft)


def _plain(reference: str) -> str:
    """A reference may have been edited in the ledger."""
    return re.sub("[^A-Za-z0-9-]", "_", reference)[:40]
