"""The refusals that SRU defines, by their numbers."""

from enum import IntEnum

from isis.errors import IsisError


class Problem(IntEnum):
    """Each name is the standard's own message."""

    SYSTEM_TEMPORARILY_UNAVAILABLE = 2
    UNSUPPORTED_OPERATION = 4
    UNSUPPORTED_VERSION = 5
    UNSUPPORTED_PARAMETER_VALUE = 6
    MANDATORY_PARAMETER_NOT_SUPPLIED = 7
    UNSUPPORTED_PARAMETER = 8
    QUERY_SYNTAX_ERROR = 10
    TOO_MANY_CHARACTERS_IN_QUERY = 12
    UNSUPPORTED_CONTEXT_SET = 15
    UNSUPPORTED_INDEX = 16
    UNSUPPORTED_RELATION = 19
    UNSUPPORTED_RELATION_MODIFIER = 20
    EMPTY_TERM_UNSUPPORTED = 27
    MASKING_CHARACTER_NOT_SUPPORTED = 28
    ANCHORING_CHARACTER_NOT_SUPPORTED = 31
    TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION = 36
    PROXIMITY_NOT_SUPPORTED = 39
    UNSUPPORTED_BOOLEAN_MODIFIER = 46
    CANNOT_PROCESS_QUERY = 47
    FIRST_RECORD_POSITION_OUT_OF_RANGE = 61
    RECORD_DOES_NOT_EXIST = 65
    UNKNOWN_SCHEMA_FOR_RETRIEVAL = 66
    RECORD_NOT_AVAILABLE_IN_THIS_SCHEMA = 67
    UNSUPPORTED_RECORD_PACKING = 71
    XPATH_RETRIEVAL_UNSUPPORTED = 72
    SORT_NOT_SUPPORTED = 80
    STYLESHEETS_NOT_SUPPORTED = 110


class DiagnosticError(IsisError):
    """`details` names the part of the request that is at fault."""

    def __init__(self, problem: Problem, details: str = "") -> None:
        super().__init__(problem.name.replace("_", " ").capitalize())
        self.problem, self.details = problem, details
