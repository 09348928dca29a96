"""/sru and /sru/{scheme}: from any of the three bindings to an operation, and back."""

from collections.abc import Mapping

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import URL

from authority.errors import EngineError, NotFoundError, RequestError
from search_api.core.parameters import scope
from search_api.http.dependencies import current_index, public_url
from search_api.protocols.forms import parameters_of
from search_api.protocols.negotiation import best_media_type
from search_api.protocols.queries.diagnostics import Code, DiagnosticError
from search_api.protocols.sru import soap
from search_api.protocols.sru.explain import explain
from search_api.protocols.sru.messages import VERSIONS, Reply
from search_api.protocols.sru.operations import Call, scan, search_retrieve

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_SRU_XML = "application/sru+xml"
_OPERATIONS = ("explain", "searchRetrieve", "scan")


def router(flavour: str) -> APIRouter:
    async def sru(request: Request) -> Response:
        body = await request.body() if request.method == "POST" else b""
        envelope = None
        if body.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            try:
                envelope = await run_in_threadpool(soap.open_envelope, body)
            except RequestError as error:
                return Response(_DECLARATION + soap.fault(str(error)), 400, media_type="text/xml")
        reply, status, xml = await _answer(request, body, envelope, flavour)
        if envelope:
            return Response(
                _DECLARATION + envelope.wrap(xml), status, media_type=envelope.media_type
            )
        media_type = _media_type(request, reply.version, body)
        return Response(_DECLARATION + xml, status, {"Vary": "Accept"}, media_type)

    routes = APIRouter()
    for path in ("/sru", "/sru/", "/sru/{scheme}"):
        routes.add_api_route(path, sru, methods=["GET", "POST"])
    return routes


async def _answer(
    request: Request, body: bytes, envelope: soap.Envelope | None, flavour: str
) -> tuple[Reply, int, str]:
    """A diagnostic is an answer like any other; only an engine that is down changes the status."""
    reply = Reply("searchRetrieve", "1.2")
    try:
        if envelope:
            given = parameters_of(request) | envelope.parameters
        elif body:  # which may be large enough to hold up the event loop
            given = await run_in_threadpool(parameters_of, request, body)
        else:
            given = parameters_of(request)
        operation, version = _operation(given), _version(given)
        reply = Reply(
            operation if operation in _OPERATIONS else "explain",
            version if version in VERSIONS else "1.2",
        )
        if version != reply.version:
            raise DiagnosticError(Code.VERSION, VERSIONS[-1])
        if operation != reply.operation:
            raise DiagnosticError(Code.OPERATION, operation)
        scheme = request.path_params.get("scheme", "")
        call = Call(await current_index(request), scheme, flavour, given, reply)
        return reply, 200, await run_in_threadpool(_perform, call, public_url(request))
    except DiagnosticError as error:
        return reply, 200, reply.failure(error)
    except RequestError as error:
        return reply, 200, reply.failure(DiagnosticError(Code.VALUE, str(error)))
    except NotFoundError as error:
        return reply, 200, reply.failure(DiagnosticError(Code.DATABASE, str(error)))
    except EngineError as error:
        return reply, 503, reply.failure(DiagnosticError(Code.UNAVAILABLE, str(error)))


def _media_type(request: Request, version: str, body: bytes) -> str:
    """Version 2.0 has a type of its own, for a client that asks by `httpAccept` or `Accept`."""
    if version != "2.0":
        return "text/xml"
    # An unescaped + in a URL arrives as a space.
    asked = parameters_of(request, body).get("httpAccept", "").replace("sru xml", "sru+xml")
    accept = asked or request.headers.get("Accept", "")
    if best_media_type(accept, ("text/xml", _SRU_XML)) == _SRU_XML:
        return f"{_SRU_XML}; charset=utf-8"
    return "text/xml"


def _operation(given: Mapping[str, str]) -> str:
    """Version 2.0 names none: the other parameters tell."""
    if named := given.get("operation", "").strip():
        return named
    if "scanClause" in given or "x-pScanClause" in given:
        return "scan"
    return "searchRetrieve" if "query" in given or "x-pquery" in given else "explain"


def _version(given: Mapping[str, str]) -> str:
    return given.get("version", "").strip() or ("1.2" if "operation" in given else "2.0")


def _perform(call: Call, address: URL) -> str:
    scope(call.index, call.scheme)
    if call.reply.operation == "explain":
        return explain(call, address)
    return scan(call) if call.reply.operation == "scan" else search_retrieve(call)
