"""The hits of a search as a file."""

import io
from collections.abc import Iterable
from dataclasses import replace

from isis.charset.codec import codec_named, show_kept_bytes
from isis.core.handle import core_of
from isis.core.selection import Selection
from isis.definition.fdt import FieldDefinition, FieldTable
from isis.exchange.csvfiles import write_csv
from isis.exchange.export_job import Outgoing
from isis.exchange.iso import write_iso
from isis.exchange.jsonl import write_jsonl
from isis.opac import limits
from isis.opac.description import full_title, readable_text
from isis.opac.errors import RefusedError
from isis.opac.search.answer import answer, isis_answer
from isis.opac.search.question import Question
from isis.opac.views.citations import Citation
from isis.opac.views.full_record import field_labels
from isis.opac.views.summaries import stand_in_title
from isis.opac.visit import Visit
from isis.record import Record
from isis.text.messages import _

# The media type of each, by the file's extension.
DOWNLOADS = {
    "ris": "application/x-research-info-systems",
    "bib": "application/x-bibtex",
    "csv": "text/csv",
    "txt": "text/plain",
    "jsonl": "application/octet-stream",
    "iso": "application/octet-stream",
}
_CITATIONS = {"ris": Citation.ris, "bib": Citation.bibtex}
_WRITERS = {"csv": write_csv, "jsonl": write_jsonl, "iso": write_iso}


def mfns_to_download(visit: Visit, question: Question, kind: str) -> list[int]:
    """Without a mode, every kind but the citations comes from the ISIS index, so that scripts get steady results."""
    if kind in _CITATIONS or question.mode or (question.filters and not question.typed):
        found = answer(visit, question)
        # A file cannot say that it holds other records than were asked for.
        if found.limitation and (found.mode is None or question.filters or question.order):
            raise found.limitation
    else:
        found = isis_answer(visit, question)
        if found.limitation and (question.filters or question.order):
            raise found.limitation
    if found.hits.count > limits.MAX_DOWNLOAD:
        message = _("At most {count} records can be downloaded at once. Narrow the search.", count=limits.MAX_DOWNLOAD)
        raise RefusedError(message)
    return found.hits.mfns(0, limits.MAX_DOWNLOAD)


def download(visit: Visit, mfns: list[int], kind: str, names: bool = False) -> bytes:
    """The whole file, or a refusal. With `names`, a table has named columns and no subfield marks."""
    with visit.heavy:
        if kind in _CITATIONS:
            return _encoded(_CITATIONS[kind](citation_of(visit, record)) for record in visit.records(mfns))
        if kind == "txt":
            usual = visit.site.usual
            return _encoded(usual.render(record, visit.db).rstrip() + "\n\n" for record in visit.records(mfns))
        selection = Selection(tuple(range(mfn, mfn + 1) for mfn in mfns))
        job, stream = Outgoing(core_of(visit.db), selection, codec_named("utf-8")), io.BytesIO()
        if names and kind == "csv":
            job = _for_readers(visit, job)
        _WRITERS[kind](job, stream)
    if job.skipped:
        raise RefusedError(_("This kind of file cannot hold one of these records. Choose another kind."))
    return stream.getvalue()


def citation_of(visit: Visit, record: Record) -> Citation:
    """By the roles of the public fields."""
    about = visit.site.roles.describe(record)
    return Citation(record.mfn, about, full_title(about) or stand_in_title(visit, record))


def _encoded(texts: Iterable[str]) -> bytes:
    return show_kept_bytes("".join(texts)).encode()


def _for_readers(visit: Visit, job: Outgoing) -> Outgoing:
    roles = visit.site.roles

    def readable(record: Record) -> Record:
        fields = ((tag, readable_text(text, roles.has_indicators)) for tag, text in record.fields)
        return Record(record.mfn, sorted((field for field in fields if field[1]), key=lambda field: field[0]))

    labels = {tag: label for record in job.records() for tag, label in field_labels(record, roles).items()}
    table = FieldTable([FieldDefinition(tag, label) for tag, label in labels.items()])
    return replace(job, change=readable, field_table=table)
