"""Field roles: what the fields of a database mean, and what a record says by them."""

from isis.definition.roles.description import Description, Kind
from isis.definition.roles.field_roles import FieldRoles
from isis.definition.roles.role import AUTHORS, BODIES, PERSONS, SUBJECTS, TITLES, Role
from isis.definition.roles.values import Value

__all__ = ["AUTHORS", "BODIES", "PERSONS", "SUBJECTS", "TITLES", "Description", "FieldRoles", "Kind", "Role", "Value"]
