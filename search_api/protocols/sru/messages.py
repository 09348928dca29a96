"""The XML of responses, in the namespaces of either version."""

import re
from dataclasses import dataclass
from html import escape

from search_api.protocols.queries.diagnostics import DiagnosticError

VERSIONS = ("1.1", "1.2", "2.0")

_OASIS = "http://docs.oasis-open.org/ns/search-ws/"
_SRW = "http://www.loc.gov/zing/srw/"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def element(name: str, /, *children: str, **attributes: str) -> str:
    """`children` are XML already."""
    stated = "".join(f' {key}="{text(value)}"' for key, value in attributes.items())
    return f"<{name}{stated}>{''.join(children)}</{name}>"


def text(value: object) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", str(value)))


def leaf(name: str, value: object, **attributes: str) -> str:
    return element(name, text(value), **attributes)


@dataclass(frozen=True, slots=True)
class Reply:
    """The response to one operation. Its own elements have the prefix `zs`."""

    operation: str
    version: str

    def document(self, *children: str) -> str:
        namespace = _SRW
        if self.version == "2.0":
            namespace = _OASIS + ("scan" if self.operation == "scan" else "sruResponse")
        # From 2.0 on, the namespace alone tells the version.
        version = "" if self.version == "2.0" else leaf("zs:version", self.version)
        return element(
            f"zs:{self.operation}Response", version, *children, **{"xmlns:zs": namespace}
        )

    def record(self, schema: str, xml: str, packing: str, position: int | None = None) -> str:
        return element(
            "zs:record",
            leaf("zs:recordSchema", schema),
            leaf("zs:recordXMLEscaping" if self.version == "2.0" else "zs:recordPacking", packing),
            element("zs:recordData", xml if packing == "xml" else text(xml)),
            leaf("zs:recordPosition", position) if position else "",
        )

    def failure(self, error: DiagnosticError, total: int = 0) -> str:
        number, message = error.code.value
        diagnostic = element(
            "diagnostic",
            leaf("uri", f"info:srw/diagnostic/1/{number}"),
            leaf("details", error.details[:500]) if error.details else "",
            leaf("message", message),
            xmlns=f"{_OASIS}diagnostic" if self.version == "2.0" else f"{_SRW}diagnostic/",
        )
        count = leaf("zs:numberOfRecords", total) if self.operation == "searchRetrieve" else ""
        return self.document(count, element("zs:diagnostics", diagnostic))
