"""SRU over SOAP, which YAZ uses unless told otherwise."""

from dataclasses import dataclass, field
from xml.parsers import expat

from authority.errors import RequestError
from search_api.protocols.sru.messages import element, leaf

MAX_ENVELOPE = 64 * 1024
"""The most bytes in a request."""

_SOAP_1_1 = "http://schemas.xmlsoap.org/soap/envelope/"
_SOAP_1_2 = "http://www.w3.org/2003/05/soap-envelope"
_YAZ_NAMES = {"pQuery": "x-pquery", "pScanClause": "x-pScanClause"}


@dataclass(slots=True)
class Envelope:
    namespace: str = _SOAP_1_1
    parameters: dict[str, str] = field(default_factory=dict)
    """Named as they would be in an address."""

    @property
    def media_type(self) -> str:
        return "application/soap+xml" if self.namespace == _SOAP_1_2 else "text/xml"

    def wrap(self, xml: str) -> str:
        return element("soap:Envelope", element("soap:Body", xml), **{"xmlns:soap": self.namespace})


def fault(message: str) -> str:
    """What answers a body that is no request."""
    parts = leaf("faultcode", "soap:Client"), leaf("faultstring", message)
    return Envelope().wrap(element("soap:Fault", *parts))


def open_envelope(body: bytes) -> Envelope:
    if len(body) > MAX_ENVELOPE:
        raise RequestError(f"A SOAP request may have at most {MAX_ENVELOPE:,} bytes.")
    envelope = Envelope()
    found = envelope.parameters
    path: list[str] = []

    def start(tag: str, attributes: object) -> None:
        namespace, _, name = tag.rpartition(" ")
        path.append(name)
        if path == ["Envelope"]:
            envelope.namespace = namespace or _SOAP_1_1
        elif len(path) == 3 and path[:2] == ["Envelope", "Body"]:
            found["operation"] = name.removesuffix("Request")
            found["version"] = "2.0" if "oasis" in namespace else "1.2"
        elif len(path) == 4 and path[1] == "Body":
            found[_YAZ_NAMES.get(name, name)] = ""

    def characters(data: str) -> None:
        if len(path) == 4 and path[1] == "Body":
            found[_YAZ_NAMES.get(path[3], path[3])] += data

    def refuse(*declaration: object) -> None:
        raise RequestError("A SOAP message must not have a document type declaration.")

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartDoctypeDeclHandler = refuse  # And so it has no entities.
    parser.StartElementHandler, parser.CharacterDataHandler = start, characters
    parser.EndElementHandler = lambda tag: path.pop()
    try:
        parser.Parse(body, True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise RequestError(f"The body is not well-formed XML in UTF-8: {error}.") from None
    if "operation" not in found:
        raise RequestError("The body is not a SOAP envelope with an SRU request.")
    return envelope
