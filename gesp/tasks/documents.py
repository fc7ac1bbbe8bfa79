"""The catalogue, the working lists and the check of the cataloguing rules."""

from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from gesp.definition import field_table
from gesp.semester import Semester
from gesp.tasks.office import Office
from isis import IsisError
from isis.applications import Progress, _, no_progress, term
from isis.report.extension import Destination, Target

if TYPE_CHECKING:
    from gesp.rules.validation import Finding


class Published(NamedTuple):
    """A document was written, with so many `entries`, such as titles or labels."""

    entries: int
    notices: list[str]


class Validated(NamedTuple):
    """Each of the `findings` has an `mfn`, `title`, `field`, `severity` and `message`."""

    records: int
    errors: int
    warnings: int
    findings: "list[Finding]"
    field_names: dict[int, str]

    def lines(self) -> list[str]:
        """A line for each finding."""
        names = {tag: f" ({term(name).lower()})" for tag, name in self.field_names.items()}
        return [
            f"MFN {mfn}, {title}, {_('field {tag}', tag=tag)}{names.get(tag, '')}: {term(severity)}: {message}"
            for mfn, title, tag, severity, message in self.findings
        ]


def catalogue(
    office: Office,
    output: Target,
    *,
    semester: str | None = None,
    kind: str | None = None,
    force: bool = False,
    today: date | None = None,
    progress: Progress | None = None,
) -> Published:
    """Write the catalogue of a semester such as "1995-2", by default the current one.

    `output` is a .txt, .html or .pdf file, or a stream; `kind` is then "text", "html" or "pdf".
    """
    from gesp.catalogue import write_catalogue
    from gesp.control.shelf import collection_of

    half_year = Semester.parse(semester) if semester else Semester.of(today or date.today())
    destination = Destination(office.db, output, kind, force)
    written = write_catalogue(
        office.db, half_year, destination, progress or no_progress, lambda title: collection_of(office.ledger(), title)
    )
    return Published(*written)


def working_list(
    office: Office,
    name: str,
    output: Target,
    *,
    kind: str | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Published:
    """Write the list of "acquisitions", "exchanges" or "purchases". `output` is as for `catalogue`."""
    from gesp import lists

    if name not in lists.LISTS:
        raise IsisError(f"There is no list {name!r}. Choose among: {', '.join(lists.LISTS)}.")
    destination = Destination(office.db, output, kind, force)
    document, titles = lists.working_list(office.db, name, progress or no_progress)
    return Published(titles, destination.write(document))


def validate(office: Office, *, errors_only: bool = False, progress: Progress | None = None) -> Validated:
    """Find the breaches of the cataloguing rules."""
    from gesp.rules.validation import findings

    records, table = list(office.db), field_table(office.db)
    found = list(findings(records, table, progress or no_progress))
    errors = [finding for finding in found if finding.severity == "error"]
    names = {field.tag: field.name for field in table.fields}
    return Validated(len(records), len(errors), len(found) - len(errors), errors if errors_only else found, names)
