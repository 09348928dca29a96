"""The explain record (ZeeRex 2.0), from which a client learns the indexes and schemas."""

from starlette.datastructures import URL

from search_api.core.parameters import summary_of
from search_api.protocols.queries.indexes import CONTEXT_SETS, INDEXES, SearchIndex
from search_api.protocols.queries.schemas import MARC21_SLIM, MARCXML, UNIMARC_XML
from search_api.protocols.queries.translation import MAX_RECORDS, RELATIONS
from search_api.protocols.sru.messages import element, leaf
from search_api.protocols.sru.operations import DEFAULT_RECORDS, Call

_ZEEREX = "http://explain.z3950.org/dtd/2.0/"
_TITLES = {"cnmarc": "CNMARC (UNIMARC) authorities", "marc21": "MARC 21 authorities"}


def explain(call: Call, address: URL) -> str:
    scheme = summary_of(call.index, call.scheme).scheme if call.scheme else None
    schemes = ", ".join(summary.scheme.id for summary in call.index.manifest.schemes)
    record = element(
        "explain",
        element(
            "serverInfo",
            leaf("host", address.hostname or ""),
            leaf("port", _port(address)),
            leaf("database", address.path.strip("/")),
            protocol="SRU",
            version=call.reply.version,
            transport=address.scheme,
            method="GET POST SOAP",
        ),
        element(
            "databaseInfo",
            leaf("title", (scheme.title or scheme.id) if scheme else "guifan"),
            leaf("description", scheme.description if scheme else f"Authority records: {schemes}"),
        ),
        element(
            "indexInfo",
            *(element("set", name=name, identifier=uri) for name, uri in CONTEXT_SETS.items()),
            *map(_index, INDEXES),
        ),
        element(
            "schemaInfo",
            _schema("marcxml", MARCXML, _TITLES[call.flavour]),
            _schema("cnmarc", UNIMARC_XML, _TITLES["cnmarc"]),
            _schema("marc21", MARC21_SLIM, _TITLES["marc21"]),
        ),
        element(
            "configInfo",
            leaf("default", DEFAULT_RECORDS, type="numberOfRecords"),
            leaf("default", "marcxml", type="retrieveSchema"),
            leaf("setting", MAX_RECORDS, type="maximumRecords"),
            *(leaf("supports", relation, type="relation") for relation in RELATIONS),
            leaf("supports", "*", type="maskingCharacter"),
        ),
        xmlns=_ZEEREX,
    )
    return call.reply.document(call.reply.record(_ZEEREX, record, call.packing))


def _port(address: URL) -> int:
    try:
        port = address.port
    except ValueError:  # It comes from the request's Host header.
        port = None
    return port or (443 if address.scheme == "https" else 80)


def _index(index: SearchIndex) -> str:
    names = (name.split(".") for name in index.names)
    maps = (element("map", leaf("name", name, set=prefix)) for prefix, name in names)
    scan = str(index.can_scan).lower()
    return element(
        "index", leaf("title", index.title), *maps, search="true", scan=scan, sort="false"
    )


def _schema(name: str, identifier: str, title: str) -> str:
    return element(
        "schema",
        leaf("title", f"{title} in MARCXML"),
        name=name,
        identifier=identifier,
        retrieve="true",
    )
