"""The MARC that version 0.1.0 exported. It had no field 852, and named each issue's copy in `$z` of field 863."""

import re

from gesp.exchange.marc import notes
from gesp.exchange.marc.records import MarcField, MarcRecord


def name_copies(marc: MarcRecord) -> None:
    """Give each copy a field 852 and patterns of its own, as today's export does. Any other record stays as it is."""
    if not marc.own_mfn or marc.tagged(852) or not marc.tagged(863):
        return
    patterns, issues = marc.tagged(853), marc.tagged(863)
    marc.fields = [field for field in marc.fields if field.tag not in (853, 863)]
    for place, copy in enumerate(dict.fromkeys(issue.get("z") for issue in issues)):
        marc.fields.append(_location(copy))
        for pattern in patterns:
            link = f"{place}-{pattern.link}"
            own = [issue for issue in issues if (issue.link, issue.get("z")) == (pattern.link, copy)]
            if own:
                marc.fields += [_linked(field, link, copy) for field in (pattern, *own)]


def _location(copy: str) -> MarcField:
    """A copy is named by its library, its edition, or both."""
    library, _, last = copy.rpartition(", ")
    if re.fullmatch("[a-z]{3}", last):
        return MarcField(852, "  ", [("3", copy), ("b", library), ("z", notes.note(notes.EDITION, last))])
    return MarcField(852, "  ", [("3", copy), ("b", copy)])


def _linked(field: MarcField, link: str, copy: str) -> MarcField:
    others = [(code, value) for code, value in field.subfields if code not in "83"]
    return field._replace(subfields=[("8", link), ("3", copy), *others])
