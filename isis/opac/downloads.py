"""The hits of a search as a file."""

import io

from isis.charset.codec import codec_named, show_kept_bytes
from isis.core.handle import core_of
from isis.core.hits import Hits
from isis.core.selection import Selection
from isis.exchange.csvfiles import write_csv
from isis.exchange.export_job import Outgoing
from isis.exchange.iso import write_iso
from isis.exchange.jsonl import write_jsonl
from isis.opac import limits
from isis.opac.errors import RefusedError
from isis.opac.visit import Visit

# By the file's extension.
DOWNLOADS = {"txt": "Text", "csv": "CSV", "jsonl": "JSON Lines", "iso": "ISO 2709"}


def download(visit: Visit, hits: Hits, kind: str) -> bytes:
    """The whole file, or a refusal."""
    if len(hits) > limits.MAX_DOWNLOAD:
        raise RefusedError(f"At most {limits.MAX_DOWNLOAD:,} records can be downloaded at once. Narrow the search.")
    db, stream = visit.db, io.BytesIO()
    with visit.heavy:
        job = Outgoing(core_of(db), Selection(hits=hits), codec_named("utf-8"))
        if kind == "txt":
            texts = (visit.site.usual.render(record, db).rstrip() + "\n\n" for record in job.records())
            stream.write(show_kept_bytes("".join(texts)).encode())
        else:
            {"csv": write_csv, "jsonl": write_jsonl, "iso": write_iso}[kind](job, stream)
    if job.skipped:
        raise RefusedError(f"{DOWNLOADS[kind]} cannot hold one of these records. Choose another kind of file.")
    return stream.getvalue()
