"""What `NAME.toml` says of the rules that made the index, so that it is searched by them until it is regenerated."""

from isis.charset.letters import LetterRules
from isis.definition.letter_tables import format_table, parse_codes, parse_upper, read_tables
from isis.definition.settings import Settings
from isis.errors import IsisError
from isis.system.paths import DatabasePaths

# A fingerprint of all the rules. An index that another program made has none.
RULES_SETTING = "indexed_with"
UPPER_SETTING, LETTERS_SETTING = "indexed_upper", "indexed_letters"
INDEX_SETTINGS = (RULES_SETTING, UPPER_SETTING, LETTERS_SETTING)
# Begins the fingerprint of an index whose tables are recorded and whose keys have no joiners. Version 0.1.0 made
# its indexes without either, and by the tables of the database's own folder only.
RECORDED = "2:"


def rules_of_index(paths: DatabasePaths) -> LetterRules:
    """Those of the index that is there."""
    settings = Settings(paths)
    fingerprint = settings.text(RULES_SETTING)
    if fingerprint is None:
        try:
            return read_tables(paths)
        except IsisError:
            # A broken table further up is reported when an index is made. It need not stop a search.
            return read_tables(paths, above=False)
    if not fingerprint.startswith(RECORDED):
        return read_tables(paths, above=False)
    upper, letters = settings.text(UPPER_SETTING), settings.text(LETTERS_SETTING)
    return LetterRules(
        None if upper is None else parse_upper(upper.replace(";", "\n"), f"{settings.path}, {UPPER_SETTING}"),
        None if letters is None else parse_codes(letters.replace(";", "\n"), f"{settings.path}, {LETTERS_SETTING}"),
        drops_joiners=True,
    )


def rules_for_new_index(paths: DatabasePaths) -> LetterRules:
    """From the tables as they are now."""
    return read_tables(paths)._replace(drops_joiners=True)


def settings_for(rules: LetterRules, fingerprint: str) -> dict[str, str | None]:
    """What to save once an index has been made by these rules."""
    values: dict[str, str | None] = {RULES_SETTING: fingerprint}
    for key, table in ((UPPER_SETTING, rules.upper), (LETTERS_SETTING, rules.letters)):
        values[key] = None if table is None else format_table(table).replace("\n", ";")
    return values
