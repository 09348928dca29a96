"""The URLs of concepts and schemes, which answer as a page, as JSON, as RDF or as MARCXML."""

import io
from collections.abc import Callable
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Request, Response
from msgspec.structs import replace

from analyzers.messages import Message, joined
from authority.formats import registry
from authority.formats.base import Export
from authority.formats.marc.writer import record_xml
from authority.records import Record
from search_api.core.index import Index
from search_api.core.parameters import check_choice, summary_of
from search_api.http.dependencies import CurrentIndex, site_of
from search_api.http.responses import Json
from search_api.operations.concepts import concept
from search_api.operations.records import record
from search_api.operations.schemes import scheme
from search_api.protocols.negotiation import best_media_type

PageHandler = Callable[[Request, Index, str], Response]

MEDIA_TYPES = {  # In order of preference, when a client has none.
    "text/html": "html",
    "application/xhtml+xml": "html",
    "application/json": "json",
    "text/turtle": "turtle",
    "application/ld+json": "jsonld",
    "application/rdf+xml": "rdfxml",
    "application/marcxml+xml": "marcxml",
    "application/xml": "marcxml",
}
_RDF = {  # The name of each format, and of its writer.
    "turtle": "skos",
    "ttl": "skos",
    "jsonld": "skos-jsonld",
    "rdfxml": "skos-rdfxml",
    "rdf": "skos-rdfxml",
    **{name: name for name in registry.writer_names() if name.startswith(("skos", "cnkos"))},
}
_MARC = {"cnmarc-xml": "cnmarc", "marc21-xml": "marc21"}
FORMATS = ("html", "json", *_RDF, "marcxml", *_MARC)
_SCHEME_FORMATS = ("html", "json", *_RDF)
_SCHEME_TYPES = {name: format for name, format in MEDIA_TYPES.items() if format in _SCHEME_FORMATS}


def router(flavour: str, concept_page: PageHandler, scheme_page: PageHandler) -> APIRouter:
    routes = APIRouter()

    @routes.get("/concepts/{id:path}")
    def get_concept(
        request: Request, index: CurrentIndex, id: str, format: str = "", lang: str = ""
    ) -> Response:
        format = format.lower() or negotiate(request.headers.get("Accept", ""))
        check_choice("format", format, FORMATS)
        if format == "html":
            response = concept_page(request, index, id)
        elif format == "json":
            response = Json(concept(index, id, lang=lang))
        elif format in _RDF:
            found = record(index, id)
            response = _rdf(index, found.concept.scheme, [found], format, site_of(request))
        else:
            xml = record_xml(record(index, id), _MARC.get(format, flavour))
            response = Response(xml, media_type="application/marcxml+xml")
        response.headers.add_vary_header("Accept")
        return response

    @routes.get("/schemes/{id:path}")
    def get_scheme(
        request: Request, index: CurrentIndex, id: str, format: str = "", lang: str = ""
    ) -> Response:
        best = best_media_type(request.headers.get("Accept", ""), _SCHEME_TYPES)
        format = format.lower() or _SCHEME_TYPES.get(best, "html")
        check_choice("format", format, _SCHEME_FORMATS)
        if format == "html":
            request.state.is_page = True  # So that an error is a page too.
            response = scheme_page(request, index, id)
        elif format == "json":
            response = Json(scheme(index, id, lang=lang))
        else:
            response = _rdf(index, id, [], format, site_of(request))
        response.headers.add_vary_header("Accept")
        return response

    return routes


def negotiate(accept: str) -> str:
    """The format of a concept that an `Accept` header likes best."""
    best = best_media_type(accept, MEDIA_TYPES)
    if not best:
        detail = Message("A concept is available as {choices}.", choices=joined(MEDIA_TYPES))
        raise HTTPException(406, detail, {"Vary": "Accept"})
    return MEDIA_TYPES[best]


def _rdf(index: Index, scheme_id: str, records: list[Record], format: str, site: str) -> Response:
    """What has no URI of its own is named by its URL, so links can be followed."""
    described = summary_of(index, scheme_id).scheme
    uri = described.uri or f"{site}schemes/{quote(described.id)}"
    export = Export(
        (replace(described, uri=uri, part_of=""),), records, base_uri=f"{site}concepts/"
    )
    writer, out = registry.writer(_RDF[format]), io.BytesIO()
    writer.write(export, out)
    return Response(out.getvalue(), media_type=writer.media_type)
