"""The Bib-1 diagnostics that this server gives."""

from enum import IntEnum

from authority.errors import EngineError, NotFoundError, RequestError
from search_api.protocols.queries.diagnostics import Code, DiagnosticError
from search_api.protocols.z3950.ber import Fields

_BIB1_DIAGNOSTICS = "1.2.840.10003.4.1"
_LONGEST_DETAILS = 200


class Condition(IntEnum):
    TEMPORARY_ERROR = 2
    UNSUPPORTED_SEARCH = 3
    TOO_MANY_OPERATORS = 6
    TERM_TOO_LONG = 11
    OUT_OF_RANGE = 13
    RECORD_TOO_LARGE = 17
    RESULT_SET_EXISTS = 21
    DATABASE_COMBINATION = 23
    ELEMENT_SET = 25
    RESULT_SET_DELETED = 27
    NO_RESULT_SET = 30
    QUERY_TYPE = 107
    MALFORMED_QUERY = 108
    OPERATOR = 110
    ATTRIBUTE_TYPE = 113
    USE = 114
    RELATION = 117
    POSITION = 119
    TRUNCATION = 120
    ATTRIBUTE_SET = 121
    MALFORMED_TERM = 125
    STEP_SIZE = 205
    MALFORMED_SCAN = 228
    TERM_TYPE = 229
    SCAN_POSITION = 233
    NO_DATABASE = 235
    RECORD_SYNTAX = 239
    ADDITIONAL_RANGES = 243
    COMP_SPEC = 244
    RESULT_ATTRIBUTES = 245


_CONDITIONS = {
    Code.SYNTAX: Condition.MALFORMED_QUERY,
    Code.INDEX: Condition.USE,
    Code.RELATION: Condition.RELATION,
    Code.TERM_LENGTH: Condition.TERM_TOO_LONG,
    Code.EMPTY_TERM: Condition.MALFORMED_TERM,
    Code.MASKING: Condition.TRUNCATION,
    Code.MASK_POSITION: Condition.TRUNCATION,
    Code.ANCHORING: Condition.POSITION,
    Code.BOOLEANS: Condition.TOO_MANY_OPERATORS,
    Code.SCHEMA: Condition.ELEMENT_SET,
    Code.RESPONSE_POSITION: Condition.SCAN_POSITION,
}


class Bib1Error(Exception):
    def __init__(self, condition: Condition, details: str = "") -> None:
        super().__init__(condition, details)
        self.condition, self.details = condition, details


REFUSALS = (Bib1Error, DiagnosticError, RequestError, NotFoundError, EngineError)
"""The errors that are answered with a diagnostic, after which the session goes on."""


def diagnostic(error: Exception, *, version: int, encoding: str) -> Fields:
    condition, details = _condition_and_details(error)
    details = "".join(filter(str.isprintable, details[:_LONGEST_DETAILS]))
    addinfo: tuple[str, str | bytes] = "version3", details.encode(encoding)
    if version == 2:
        addinfo = "version2", details.encode("ascii", "replace").decode()
    return {"diagnosticSetId": _BIB1_DIAGNOSTICS, "condition": condition.value, "addinfo": addinfo}


def _condition_and_details(error: Exception) -> tuple[Condition, str]:
    if isinstance(error, Bib1Error):
        return error.condition, error.details
    if isinstance(error, DiagnosticError):
        return _CONDITIONS.get(error.code, Condition.UNSUPPORTED_SEARCH), error.details
    if isinstance(error, NotFoundError):
        return Condition.NO_DATABASE, str(error)
    if isinstance(error, EngineError):
        return Condition.TEMPORARY_ERROR, str(error)
    return Condition.UNSUPPORTED_SEARCH, str(error)
