"""The arguments of an OAI-PMH request, checked, and the resumption tokens that stand for them."""

import re
from dataclasses import astuple, dataclass
from datetime import UTC, datetime

from isis.errors import IsisError

FORMATS = {
    "oai_dc": ("http://www.openarchives.org/OAI/2.0/oai_dc.xsd", "http://www.openarchives.org/OAI/2.0/oai_dc/"),
    "marc21": ("http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd", "http://www.loc.gov/MARC21/slim"),
}
_LIST = ({"metadataPrefix"}, {"from", "until", "set"})
# The arguments that each verb requires, and those that it allows.
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), set()),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
_RESUMABLE = ("ListSets", "ListIdentifiers", "ListRecords")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?")
_TOKEN = re.compile(rf"({'|'.join(FORMATS)})((?:\.[0-9]{{1,12}}){{4}})")
_END_OF_TIME = 10**12 - 1


class OaiError(IsisError):
    """`code` is one of the protocol's, such as `badArgument`."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Harvest:
    """What a list is of, and how far it has come. Lists go by MFN, so a token outlives edits and restarts."""

    prefix: str
    # Seconds since 1970.
    earliest: int
    latest: int
    last_mfn: int = 0
    cursor: int = 0

    @property
    def token(self) -> str:
        """All of it, as `harvest_of` reads it."""
        return ".".join(map(str, astuple(self)))


def checked(pairs: list[tuple[str, str]]) -> dict[str, str]:
    """The arguments, if their names are right for their verb."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError("badVerb", f"Give one verb, of these: {', '.join(_VERBS)}.")
    arguments = dict(pairs)
    if len(arguments) < len(pairs):
        raise OaiError("badArgument", "An argument is repeated.")
    given, (required, allowed) = set(arguments) - {"verb"}, _VERBS[verbs[0]]
    if "resumptionToken" in given and verbs[0] in _RESUMABLE:
        required, allowed = {"resumptionToken"}, set()
    if missing := required - given:
        raise OaiError("badArgument", f"{verbs[0]} needs the argument {min(missing)}.")
    if extra := given - required - allowed:
        raise OaiError("badArgument", f"The argument {min(extra)[:50]} does not belong here.")
    return arguments


def format_of(arguments: dict[str, str]) -> str:
    """The metadata prefix that was asked for."""
    if arguments["metadataPrefix"] not in FORMATS:
        raise OaiError("cannotDisseminateFormat", f"The formats are {' and '.join(FORMATS)}.")
    return arguments["metadataPrefix"]


def harvest_of(arguments: dict[str, str]) -> Harvest:
    """From a first request, or from a resumption token."""
    if "resumptionToken" in arguments:
        found = _TOKEN.fullmatch(arguments["resumptionToken"])
        if not found:
            raise OaiError("badResumptionToken", "This repository gave no such token.")
        return Harvest(found[1], *map(int, found[2].split(".")[1:]))
    earliest = _seconds(arguments["from"], "T00:00:00Z") if "from" in arguments else 0
    latest = _seconds(arguments["until"], "T23:59:59Z") if "until" in arguments else _END_OF_TIME
    if "from" in arguments and "until" in arguments:
        if len(arguments["from"]) != len(arguments["until"]):
            raise OaiError("badArgument", "from and until must both be days, or both be times.")
        if earliest > latest:
            raise OaiError("badArgument", "from must not be later than until.")
    if "set" in arguments:
        raise OaiError("noSetHierarchy", "This repository has no sets.")
    return Harvest(format_of(arguments), max(0, earliest), max(0, latest))


def datestamp(seconds: float) -> str:
    """In UTC, to the second."""
    return datetime.fromtimestamp(seconds, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _seconds(text: str, time_of_day: str) -> int:
    try:
        if found := _DATE.fullmatch(text):
            return int(datetime.fromisoformat(text if found[1] else text + time_of_day).timestamp())
    except ValueError:
        pass
    raise OaiError("badArgument", "A date must be like 2024-01-31 or 2024-01-31T09:30:00Z.")
