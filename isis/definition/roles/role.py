"""The meanings that a field can have."""

from enum import StrEnum, auto


class Role(StrEnum):
    """Each has the same name in TOML files, in lower case."""

    TITLE = auto()
    SUBTITLE = auto()
    RESPONSIBILITY = auto()
    # The volume or number of a work that has no host and no series.
    PART = auto()
    OTHER_TITLE = auto()
    AUTHOR = auto()
    CORPORATE_AUTHOR = auto()
    MEETING = auto()
    # In fields of their own. A description has them as details of its meeting.
    MEETING_DATE = auto()
    MEETING_PLACE = auto()
    CONTRIBUTOR = auto()
    CORPORATE_CONTRIBUTOR = auto()
    EDITION = auto()
    # "Paris : Unesco, 1965" in one piece. A description has it as place, publisher and date.
    IMPRINT = auto()
    PLACE = auto()
    COUNTRY = auto()
    PUBLISHER = auto()
    DATE = auto()
    YEAR = auto()
    EXTENT = auto()
    ILLUSTRATIONS = auto()
    DIMENSIONS = auto()
    SERIES = auto()
    FREQUENCY = auto()
    # The journal that an article is in, or the book that a chapter is in.
    JOURNAL = auto()
    HOST = auto()
    HOST_AUTHOR = auto()
    VOLUME = auto()
    ISSUE = auto()
    PAGES = auto()
    NOTE = auto()
    THESIS = auto()
    CONTENTS = auto()
    ABSTRACT = auto()
    SUBJECT = auto()
    KEYWORD = auto()
    SUBJECT_PERSON = auto()
    SUBJECT_BODY = auto()
    SUBJECT_PLACE = auto()
    LANGUAGE = auto()
    ISBN = auto()
    ISSN = auto()
    DOI = auto()
    URL = auto()
    # The number by which the old system knew the record.
    IDENTIFIER = auto()
    DEWEY = auto()
    UDC = auto()
    CLASSIFICATION = auto()
    CALL_NUMBER = auto()
    HOLDINGS = auto()
    # MARC's letters for the type of material and for the bibliographic level.
    MATERIAL = auto()
    LEVEL = auto()

    @property
    def label(self) -> str:
        """Its name for people, in English."""
        if self in (Role.ISBN, Role.ISSN, Role.DOI, Role.URL, Role.UDC):
            return self.name
        return _LABELS.get(self) or self.replace("_", " ").capitalize()


_LABELS = {
    Role.HOST: "In",
    Role.SUBJECT_PERSON: "Person as subject",
    Role.SUBJECT_BODY: "Body as subject",
    Role.SUBJECT_PLACE: "Place as subject",
}

TITLES = (Role.TITLE, Role.SUBTITLE, Role.OTHER_TITLE)
PERSONS = (Role.AUTHOR, Role.CONTRIBUTOR)
BODIES = (Role.CORPORATE_AUTHOR, Role.MEETING, Role.CORPORATE_CONTRIBUTOR)
AUTHORS = PERSONS + BODIES
SUBJECTS = (Role.SUBJECT, Role.KEYWORD, Role.SUBJECT_PERSON, Role.SUBJECT_BODY, Role.SUBJECT_PLACE)

# What may go with a value: a person's dates, a meeting's place, the subdivisions of a subject.
SUBDIVISIONS = ("topic", "region", "period", "form")
DETAILS = ("dates", "function", "number", "date", "place", "volume", "label", *SUBDIVISIONS)
