"""The text of a mapping file for a database's field roles, for its user to edit."""

import json
from datetime import date
from pathlib import Path

from isis.definition.roles import FieldRoles, Role
from isis.definition.roles.field_roles import MARC21
from isis.text.plain import one_line

_RULES = Path(__file__).with_name("roles.marc.toml")
_BY_ROLES = """\
# How the records become MARC 21. [roles] says which fields hold what, and each [[field]] where that goes.
# To place a field that has no role, add lines such as these at the end:
#
#   [[field]]
#   tag = "590"
#   each = 91
#   subfields.a = "v91"

# Keep one main entry, and add the punctuation, the filing indicators, the leader and field 008.
standard = true
"""
_AS_IS = """\
# The records are MARC 21 already. To add a field to each, put lines such as these at the end:
#
#   [[field]]
#   tag = "590"
#   each = 1001
#   subfields.a = "v1001"

# Pass fields 1 to 999 as they are, with the leader from fields 3005 to 3018. [roles] serves for a missing 008.
as_is = true
"""
_ROLES_OF_008 = (Role.YEAR, Role.DATE, Role.LANGUAGE, Role.FREQUENCY, Role.ISSN, Role.ISBN, Role.SERIES, Role.HOST)


def draft_mapping(roles: FieldRoles, entered: date) -> str:
    """`entered` is the date that new fields 008 give."""
    as_is = roles.scheme == MARC21
    lines = [(_AS_IS if as_is else _BY_ROLES) + f'entered = "{entered:%y%m%d}"', "", "[roles]"]
    if roles.has_indicators:
        lines.append("indicators = true")
    for name, selectors in roles.as_table().items():
        role = Role(name)
        if not as_is or role in (*_ROLES_OF_008, Role.MATERIAL, Role.LEVEL):
            line = f"{name} = {json.dumps(selectors, ensure_ascii=False)}"
            names = "; ".join(roles.names[tag] for tag in roles.tags(role) if tag in roles.names)
            lines.append(f"{line}  # {one_line(names)}" if names else line)
    if not as_is:
        lines += ["", _RULES.read_text(encoding="utf-8").rstrip()]
    return "\n".join(lines) + "\n"
