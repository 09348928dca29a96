"""The names by which a client asks for a flavour of MARC in XML."""

from search_api.protocols.queries.diagnostics import Code, DiagnosticError

MARCXML = "info:srw/schema/1/marcxml-v1.1"
UNIMARC_XML = "info:srw/schema/8/unimarcxml-v0.1"
MARC21_SLIM = "http://www.loc.gov/MARC21/slim"

FLAVOURS = {"cnmarc": "cnmarc", "unimarc": "cnmarc", "marc21": "marc21"}
RECORD_SCHEMAS = {"cnmarc": UNIMARC_XML, "marc21": MARCXML}
"""The schema that a record of each flavour is said to be in."""

_ANY_FLAVOUR = ("", "marcxml", "marc", MARCXML)
_NAMED_FLAVOURS = {
    **{name + end: flavour for name, flavour in FLAVOURS.items() for end in ("", "xml", "-xml")},
    UNIMARC_XML: "cnmarc",
    MARC21_SLIM.lower(): "marc21",
}


def flavour_of(schema: str, default: str) -> str:
    name = schema.strip().lower()
    if name in _ANY_FLAVOUR:
        return default
    if name not in _NAMED_FLAVOURS:
        raise DiagnosticError(Code.SCHEMA, schema)
    return _NAMED_FLAVOURS[name]
