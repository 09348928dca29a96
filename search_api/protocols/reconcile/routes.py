"""/reconcile and /reconcile/{scheme}, with the services that the manifest points to."""

import json
from collections.abc import Mapping
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from analyzers.messages import Message, quoted
from authority.errors import NotFoundError, RequestError
from search_api.core.limits import MAX_SUGGESTIONS
from search_api.core.parameters import summary_of
from search_api.http.dependencies import CurrentIndex, site_of
from search_api.http.responses import Json
from search_api.operations.suggest import suggest
from search_api.protocols.forms import parameters_of
from search_api.protocols.reconcile import preview
from search_api.protocols.reconcile.candidates import BATCH_SIZE, MAX_BATCH, describe, reconcile
from search_api.protocols.reconcile.data_extension import extend
from search_api.protocols.reconcile.properties import PROPERTIES, TYPES, IdAndName, type_named

_SUGGESTIONS = 10
_PROPERTY_NAMES = {id: definition.name for id, definition in PROPERTIES.items()}

router = APIRouter(prefix="/reconcile")


async def _form(request: Request) -> dict[str, str]:
    if request.method == "POST":
        # Decoding a large form would hold up the event loop.
        return await run_in_threadpool(parameters_of, request, await request.body())
    return parameters_of(request)


@router.get("/extend/properties")
def propose_properties(type: str = "", limit: Annotated[int | None, Query(ge=0)] = None) -> Json:
    properties = [IdAndName(id, name) for id, name in _PROPERTY_NAMES.items()]
    if limit:
        return Json({"type": type, "properties": properties[:limit], "limit": limit})
    return Json({"type": type, "properties": properties})


@router.get("/preview/{id:path}")
def show_preview(index: CurrentIndex, id: str) -> Response:
    return preview.preview(index, id)


@router.get("/suggest/{kind}")
@router.get("/{scheme}/suggest/{kind}")
def suggestions(
    index: CurrentIndex,
    kind: str,
    scheme: str = "",
    prefix: str = "",
    cursor: Annotated[int, Query(ge=0)] = 0,
) -> Json:
    if kind in ("type", "property"):
        names = TYPES if kind == "type" else _PROPERTY_NAMES
        found = [
            IdAndName(id, name)
            for id, name in names.items()
            if prefix.lower() in f"{id} {name}".lower()
        ]
        return Json({"result": found[cursor:]})
    if kind != "entity":
        raise NotFoundError(Message("There are suggestions of an entity, a type and a property."))
    limit = min(cursor + _SUGGESTIONS, MAX_SUGGESTIONS)
    result = [
        {
            "id": hit.id,
            "name": hit.label,
            "description": describe(hit),
            "notable": [type_named(hit.type)],
        }
        for hit in suggest(index, prefix, limit=limit, scheme=scheme).items[cursor:]
    ]
    return Json({"result": result})


@router.api_route("", methods=["GET", "POST"])
@router.api_route("/", methods=["GET", "POST"])
@router.api_route("/{scheme}", methods=["GET", "POST"])
def service(
    request: Request,
    index: CurrentIndex,
    form: Annotated[dict[str, str], Depends(_form)],
    scheme: str = "",
) -> Json:
    name = "guifan"
    if scheme:
        name += f": {summary_of(index, scheme).scheme.title or scheme}"
    if "queries" in form:
        batch = _object(form, "queries")
        if len(batch) > MAX_BATCH:
            raise HTTPException(
                413, Message("A batch may have at most {limit:,} queries.", limit=MAX_BATCH)
            )
        return Json(reconcile(index, batch, scheme))
    if "extend" in form:
        return Json(extend(index, _object(form, "extend")))
    if request.method == "POST" and form:
        raise RequestError(Message("Send a form with the field queries or extend."))
    return Json(_manifest(request, scheme, name))


def _object(form: Mapping[str, str], name: str) -> dict[str, Any]:
    try:
        value = json.loads(form[name])  # Unlike msgspec, it takes the NaN of an empty cell.
        json.dumps(value, ensure_ascii=False).encode()  # JSON can spell a lone surrogate.
    except (ValueError, RecursionError) as error:
        raise RequestError(
            Message("{name} is not valid JSON: {cause}.", name=name, cause=quoted(error))
        ) from None
    if not isinstance(value, dict):
        raise RequestError(Message("{name} must be a JSON object.", name=name))
    return value


def _manifest(request: Request, scheme: str, name: str) -> dict[str, object]:
    site = site_of(request)
    root = f"{site}reconcile"
    own = f"{root}/{quote(scheme, safe='')}" if scheme else root
    return {
        "versions": ["0.1", "0.2"],
        "name": name,
        "serviceVersion": request.app.version,
        "identifierSpace": f"{site}concepts/",
        "schemaSpace": "http://www.w3.org/2004/02/skos/core#Concept",
        "defaultTypes": [type_named(id) for id in TYPES],
        "batchSize": BATCH_SIZE,
        "view": {"url": site + "concepts/{{id}}"},
        "preview": {
            "url": root + "/preview/{{id}}",
            "width": preview.WIDTH,
            "height": preview.HEIGHT,
        },
        "suggest": {
            kind: {"service_url": own, "service_path": f"/suggest/{kind}"}
            for kind in ("entity", "type", "property")
        },
        "extend": {
            "propose_properties": {"service_url": root, "service_path": "/extend/properties"}
        },
    }
