"""Field 33: an amount and a currency in either order, such as `84 US$` or `£45.50`."""

import re
from decimal import Decimal
from typing import NamedTuple

# One or two digits after a point or comma are cents. Three could be thousands or cents, so only blanks group.
_AMOUNT = r"([0-9]{1,3}(?: [0-9]{3})+|[0-9]{1,9})(?:[.,]([0-9]{1,2}))?"
_CURRENCY = r"([^\s0-9.,+-][^\s0-9,]{0,5})"
_SAME_CURRENCY = {"USD": "US$", "$US": "US$", "FRF": "FF", "GBP": "£", "EUR": "€", "DEM": "DM"}


class Price(NamedTuple):
    amount: Decimal
    currency: str


def parse_price(text: str) -> Price | None:
    if found := re.fullmatch(rf"{_AMOUNT} ?{_CURRENCY}", text.strip()):
        whole, cents, currency = found.groups()
    elif found := re.fullmatch(rf"{_CURRENCY} ?{_AMOUNT}", text.strip()):
        currency, whole, cents = found.groups()
    else:
        return None
    currency = currency.upper().rstrip(".")
    return Price(Decimal(f"{whole.replace(' ', '')}.{cents or 0}"), _SAME_CURRENCY.get(currency, currency))
