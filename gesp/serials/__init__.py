"""Predict and describe the issues of a periodical. Pure functions: no storage and no clock."""

from gesp.serials.description.statement import Statement, parse_statement
from gesp.serials.errors import PatternError, StatementError
from gesp.serials.issue import Issue
from gesp.serials.prediction.pattern import STYLES, Pattern
from gesp.serials.prediction.pattern_kinds import parse_pattern, templates
from gesp.serials.summary import summarise
from gesp.serials.vocabulary import LANGUAGES

__all__ = [
    "LANGUAGES",
    "STYLES",
    "Issue",
    "Pattern",
    "PatternError",
    "Statement",
    "StatementError",
    "parse_pattern",
    "parse_statement",
    "summarise",
    "templates",
]
