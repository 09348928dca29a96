"""Records in the syntax and the encoding that a client asks for."""

from dataclasses import dataclass
from typing import Self

from authority.formats.marc.writer import record_iso2709, record_xml
from authority.records import Record
from search_api.protocols.queries.schemas import flavour_of
from search_api.protocols.z3950.ber import Fields
from search_api.protocols.z3950.diagnostics import Bib1Error, Condition

_UNIMARC, _MARC21 = "1.2.840.10003.5.1", "1.2.840.10003.5.10"
_FLAVOURS = {_UNIMARC: "cnmarc", _MARC21: "marc21"}
_SYNTAXES = {flavour: syntax for syntax, flavour in _FLAVOURS.items()}
_XML = ("1.2.840.10003.5.109.10", "1.2.840.10003.5.109.11")
_FULL_OR_BRIEF = ("f", "b")


@dataclass(frozen=True, slots=True)
class RecordFormat:
    syntax: str
    flavour: str
    encoding: str

    @classmethod
    def requested(cls, syntax: str, element_set: str, *, flavour: str, encoding: str) -> Self:
        """`flavour` is the server's. In XML, the element set may name another."""
        syntax = syntax or _SYNTAXES[flavour]
        if syntax in _FLAVOURS:
            return cls(syntax, _FLAVOURS[syntax], encoding)
        if syntax not in _XML:
            raise Bib1Error(Condition.RECORD_SYNTAX, _SYNTAXES[flavour])
        if element_set.lower() not in _FULL_OR_BRIEF:
            flavour = flavour_of(element_set, flavour)
        return cls(syntax, flavour, encoding)

    def write(self, record: Record) -> bytes:
        if self.syntax in _XML:
            declaration = f'<?xml version="1.0" encoding="{self.encoding.upper()}"?>\n'
            return (declaration + record_xml(record, self.flavour)).encode(self.encoding)
        try:
            return record_iso2709(record, self.flavour, self.encoding)
        except OverflowError as error:
            raise Bib1Error(Condition.RECORD_TOO_LARGE, str(error)) from None

    def external(self, data: bytes) -> Fields:
        return {"directReference": self.syntax, "encoding": ("octetAligned", data)}
