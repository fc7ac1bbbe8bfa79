"""Find text that is not in the database's encoding, or was encoded twice."""

from functools import cached_property

from isis.charset.mender import Mender
from isis.core.core import Core
from isis.maintenance.findings import Findings
from isis.storage.records import StoredRecord


class TextCheck:
    """Of the records of one database."""

    def __init__(self, core: Core, findings: Findings) -> None:
        self._charset, self._findings = core.charset, findings

    @cached_property
    def _mender(self) -> Mender:
        return Mender(self._charset.codec, self._charset.accented_fields())

    def check(self, record: StoredRecord) -> None:
        """A field that reads wrongly is a fault, or a note if no word is harmed."""
        if record.data.isascii():
            return
        for tag, data in record.fields:
            if not data.isascii() and (fault := self._mender.examine(self._charset.decode(data))):
                message = f"record {record.mfn}, field {tag} {fault.problem}"
                if fault.is_slight:
                    self._findings.note("text", message)
                else:
                    self._findings.fault("text", message, record.mfn)
