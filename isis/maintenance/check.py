"""Verify a database without changing it."""

from collections.abc import Callable

from isis.core.core import Core
from isis.definition.fdt import parse_fdt
from isis.definition.wordlists import parse_any
from isis.errors import IsisError
from isis.indexing.extraction import Extractor
from isis.maintenance.check_index import check_index
from isis.maintenance.check_master import check_master
from isis.maintenance.findings import Findings
from isis.pft.program import Program
from isis.pft.source import Source
from isis.system.progress import Progress, no_progress


def check(core: Core, progress: Progress = no_progress) -> Findings:
    """Writers wait meanwhile, so that what is compared is of one moment."""
    findings = Findings()
    with core.store.reading():
        if core.store.interrupted():
            findings.note("master", "a write is unfinished; it is ignored, and the next writer undoes it")
        check_master(core, findings, progress)
        extractor = _check_definitions(core, findings)
        if not findings.faults["master"]:
            try:
                check_index(core, findings, extractor, progress)
            except IsisError as error:
                findings.note("definition", str(error))
    findings.remedies = remedies(core, findings)
    return findings


def _check_definitions(core: Core, findings: Findings) -> Extractor | None:
    """Faults in these are the user's to edit, and no damage to the data."""
    readers: dict[str, Callable[[str, str], object]] = {
        "fdt": parse_fdt,
        "any": parse_any,
        "pft": lambda text, name: Program.of_format(Source(text, name), core),
    }
    for extension, read in readers.items():
        try:
            if found := core.definition(extension):
                read(*found)
        except IsisError as error:
            findings.note("definition", str(error))
    try:
        return Extractor(core) if core.paths.find("fst") else None
    except IsisError as error:
        findings.note("definition", str(error))
        return None


def remedies(core: Core, findings: Findings) -> list[str]:
    database = core.paths.master.with_suffix("")
    advice = {
        "master": f"Salvage the records into a copy with: isis repair {database} NEW",
        "index": f"Rebuild the index with: isis index {database} --full",
        "text": f"See what can be mended with: isis recode {database} --mend --dry-run",
    }
    return [advice[part] for part, count in findings.faults.items() if count]
