"""The language of a request: the one just chosen, the one chosen before, or the browser's."""

from functools import lru_cache
from urllib.parse import urlencode

from babel.numbers import get_group_symbol
from flask import Response, request

from isis.text.messages import LANGUAGE_NAMES, language, request_language

_ARGUMENT = _COOKIE = "lang"
_SECONDS_IN_A_YEAR = 365 * 24 * 3600


def choose_language() -> None:
    """Before a request."""
    preferred = [name.lower().partition("-")[0] for name, quality in request.accept_languages if quality > 0]
    choices = (request.args.get(_ARGUMENT), request.cookies.get(_COOKIE), *preferred)
    request_language.set(next((code for code in choices if code in LANGUAGE_NAMES), "en"))


def remember_language(response: Response) -> Response:
    """After a request. The cookie is set only when a visitor uses the switch."""
    if request.args.get(_ARGUMENT) in LANGUAGE_NAMES:
        response.set_cookie(_COOKIE, language(), _SECONDS_IN_A_YEAR, httponly=True, samesite="Lax")
    response.headers["Content-Language"] = language()
    response.headers["Vary"] = "Accept-Language, Cookie"
    return response


def forget_language(_error: BaseException | None) -> None:
    """At the end of a request, since its thread goes on to others."""
    request_language.set(None)


def language_links() -> list[tuple[str, str, str]]:
    """The code and the name of each language, and the address of the present page in it."""
    others = urlencode([(name, value) for name, value in request.args.items(multi=True) if name != _ARGUMENT])
    start = f"?{others}&" if others else "?"
    return [(code, name, f"{start}{_ARGUMENT}={code}") for code, name in LANGUAGE_NAMES.items()]


def number(value: int) -> str:
    """With its thousands marked as the language marks them."""
    if value < 1000:
        return str(value)
    return f"{value:,}".replace(",", _group_symbol(language()))


@lru_cache
def _group_symbol(code: str) -> str:
    return get_group_symbol(code)
