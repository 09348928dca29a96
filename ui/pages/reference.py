"""The API's reference, made from its OpenAPI description. It needs no index."""

from fastapi import APIRouter, Request, Response

from search_api.http.dependencies import site_of
from ui.openapi import Description
from ui.rendering import render
from ui.urls import URL

router = APIRouter()


@router.get("/docs")
def reference(request: Request) -> Response:
    here = URL.of(request)
    values = {
        "api": Description(request.app.openapi()),
        "source": request.app.openapi_url,
        "server": site_of(request).rstrip("/"),
    }
    return render(here, "reference.html", values)
