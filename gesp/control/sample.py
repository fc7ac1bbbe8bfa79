"""The sample's subscriptions. Like its holdings, they are illustrative."""

from datetime import date

from gesp.control.ledger import Ledger
from gesp.control.model import Subscription
from gesp.control.periods import subscribe
from gesp.control.schedules import schedule_from

_BY_QUARTER = ("Trimestriel V_N_A_M", "a=8,b=1,i=1995,j=03")
# The title's MFN, the language edition, the pattern and its first issue.
_SUBSCRIPTIONS = (
    (1, "eng", *_BY_QUARTER),
    (1, "spa", *_BY_QUARTER),
    (5, "", "Bimestriel V_N_A_M", "a=1,b=1,i=1995,j=02"),
    (16, "", "Mensuel N_A_M juillet/août", "a=222,i=1995,j=01"),
)


def subscribe_sample(ledger: Ledger) -> None:
    for title, edition, pattern, first in _SUBSCRIPTIONS:
        schedule, _ = schedule_from(pattern, first, None)
        subscribe(
            ledger,
            Subscription(title, edition=edition, schedules=[schedule], start=date(1995, 1, 1), end=date(1995, 12, 31)),
        )
