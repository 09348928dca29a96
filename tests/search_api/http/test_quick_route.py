"""A `QuickRoute` answers as FastAPI's own route does."""

from typing import Annotated, Literal

import pytest
from fastapi import APIRouter, Depends, FastAPI, Query, Request
from fastapi.routing import APIRoute
from fastapi.testclient import TestClient

from search_api.http.quick_route import QuickRoute
from search_api.http.responses import Json


async def filters(
    class_: Annotated[tuple[str, ...], Query(alias="class")] = (), partial: bool = True
):
    return {"class": class_, "partial": partial}


async def echo(
    request: Request,
    q: str,
    chosen: Annotated[dict, Depends(filters)],
    limit: int = 10,
    sort: Literal["relevance", "filing"] = "relevance",
    facets: Annotated[tuple[str, ...] | None, Query()] = None,
):
    return Json([request.url.path, q, chosen, limit, sort, facets])


def client_with(route_class):
    router = APIRouter(route_class=route_class)
    router.add_api_route("/", echo)
    return TestClient(FastAPI(routes=router.routes))


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("q=", 200),
        ("q=a&q=物理&unknown=1", 200),
        ("q=a&class=I&class=K&class_=Z&partial=no", 200),
        ("q=a&limit=3.0&sort=filing&facets=", 200),
        ("", 422),
        ("q=a&limit=", 422),
        ("q=a&sort=best&partial=perhaps", 422),
    ],
)
def test_the_same_answer(query, status):
    quick, plain = (client_with(kind).get(f"/?{query}") for kind in (QuickRoute, APIRoute))
    assert (quick.status_code, quick.json()) == (status, plain.json())


def test_an_endpoint_that_would_block_the_server_is_refused():
    with pytest.raises(TypeError, match="QuickRoute"):
        APIRouter(route_class=QuickRoute).add_api_route("/", lambda: Json({}))
