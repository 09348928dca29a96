"""The standard diagnostics (info:srw/diagnostic/1) that this server gives."""

from enum import Enum


class Code(Enum):
    UNAVAILABLE = 2, "System temporarily unavailable"
    OPERATION = 4, "Unsupported operation"
    VERSION = 5, "Unsupported version"
    VALUE = 6, "Unsupported parameter value"
    MISSING = 7, "Mandatory parameter not supplied"
    SYNTAX = 10, "Query syntax error"
    QUERY_LENGTH = 12, "Too many characters in query"
    PARENTHESES = 13, "Invalid or unsupported use of parentheses"
    QUOTES = 14, "Invalid or unsupported use of quotes"
    INDEX = 16, "Unsupported index"
    RELATION = 19, "Unsupported relation"
    RELATION_MODIFIER = 20, "Unsupported relation modifier"
    TERM_LENGTH = 23, "Too many characters in term"
    EMPTY_TERM = 27, "Empty term unsupported"
    MASKING = 28, "Masking character not supported"
    ANCHORING = 32, "Anchoring character in unsupported position"
    BOOLEANS = 38, "Too many boolean operators in query"
    PROXIMITY = 39, "Proximity not supported"
    BOOLEAN_MODIFIER = 46, "Unsupported boolean modifier"
    FEATURE = 48, "Query feature unsupported"
    MASK_POSITION = 49, "Masking character in unsupported position"
    POSITION = 61, "First record position out of range"
    SCHEMA = 66, "Unknown schema for retrieval"
    PACKING = 71, "Unsupported record packing"
    XPATH = 72, "XPath retrieval unsupported"
    SORT = 80, "Sort not supported"
    STYLESHEET = 110, "Stylesheets not supported"
    RESPONSE_POSITION = 120, "Response position out of range"
    DATABASE = 235, "Database does not exist"


class DiagnosticError(Exception):
    def __init__(self, code: Code, details: str = "") -> None:
        super().__init__(code, details)
        self.code, self.details = code, details
