"""The dialogue language. The menus choose it; until then, messages are in English."""

from gettext import NullTranslations

_translations = NullTranslations()


def install(translations: NullTranslations) -> None:
    global _translations
    _translations = translations


def _(message: str, /, **values: object) -> str:
    """The translated message, with `values` in place of its `{names}`."""
    translated = _translations.gettext(message)
    return translated.format(**values) if values else translated
