"""A concept's URL, which answers as a page, as JSON, as RDF or as MARCXML."""

import io
from collections.abc import Callable
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Request, Response
from msgspec.structs import replace

from authority.formats import registry
from authority.formats.base import Export
from authority.formats.marc.writer import record_xml
from search_api.core.index import Index
from search_api.core.parameters import check_choice, summary_of
from search_api.http.dependencies import CurrentIndex
from search_api.http.responses import Json
from search_api.operations.concepts import concept
from search_api.operations.records import record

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


def router(flavour: str, page: PageHandler) -> APIRouter:
    routes = APIRouter()

    @routes.get("/concepts/{id:path}")
    def get_concept(
        request: Request, index: CurrentIndex, id: str, format: str = "", lang: str = ""
    ) -> Response:
        format = format.lower() or negotiate(request.headers.get("Accept", ""))
        check_choice("format", format, FORMATS)
        if format == "html":
            response = page(request, index, id)
        elif format == "json":
            response = Json(concept(index, id, lang=lang))
        elif format in _RDF:
            response = _rdf(index, id, _RDF[format], str(request.base_url))
        else:
            xml = record_xml(record(index, id), _MARC.get(format, flavour))
            response = Response(xml, media_type="application/marcxml+xml")
        response.headers.add_vary_header("Accept")
        return response

    return routes


def negotiate(accept: str) -> str:
    """The format that an `Accept` header likes best (RFC 9110, section 12.5.1)."""
    weights = dict(map(_weighted, (accept.strip() or "*/*").lower().split(",")))

    def preference(media_type: str) -> tuple[float, int]:
        """The weight of the most specific range that matches, then how specific that is."""
        main_type = media_type.partition("/")[0]
        for media_range, specificity in ((media_type, 2), (f"{main_type}/*", 1), ("*/*", 0)):
            if media_range in weights:
                return weights[media_range], specificity
        return 0, 0

    best = max(MEDIA_TYPES, key=preference)
    weight, _ = preference(best)
    if not weight > 0:  # so written because `q=nan` parses
        detail = f"A concept is available as {', '.join(MEDIA_TYPES)}."
        raise HTTPException(406, detail, {"Vary": "Accept"})
    return MEDIA_TYPES[best]


def _weighted(media_range: str) -> tuple[str, float]:
    name, *parameters = map(str.strip, media_range.split(";"))
    for parameter in parameters:
        if parameter.startswith("q="):
            try:
                return name, float(parameter.removeprefix("q="))
            except ValueError:
                return name, 0
    return name, 1.0


def _rdf(index: Index, id: str, writer_name: str, site: str) -> Response:
    """Concepts without URIs of their own are named by their URLs, so links can be followed."""
    found = record(index, id)
    scheme = summary_of(index, found.concept.scheme).scheme
    scheme = replace(scheme, uri=scheme.uri or f"{site}schemes/{quote(scheme.id)}", part_of="")
    writer, out = registry.writer(writer_name), io.BytesIO()
    writer.write(Export((scheme,), [found], base_uri=f"{site}concepts/"), out)
    return Response(out.getvalue(), media_type=writer.media_type)
