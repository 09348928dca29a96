"""Type-ahead, which runs on every keystroke."""

from collections.abc import Callable, Coroutine
from typing import Annotated, Any

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute

from search_api.core.limits import MAX_SUGGESTIONS
from search_api.http.dependencies import live_index
from search_api.http.limits_middleware import API_PREFIX
from search_api.http.parameters import DisplayLanguage, InSchemes, OfTypes, number, text
from search_api.http.responses import Json
from search_api.operations.suggest import Suggestions, suggest

_DEFAULT_LIMIT = 10


class _Shortcut(APIRoute):
    """Skips FastAPI's parameter parsing, which costs as much as the search, for valid requests."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        validating = super().get_route_handler()

        async def handle(request: Request) -> Response:
            given = request.query_params
            try:
                q, limit = given["q"], int(given.get("limit", _DEFAULT_LIMIT))
            except (KeyError, ValueError):
                return await validating(request)
            schemes, types = tuple(given.getlist("scheme")), tuple(given.getlist("type"))
            return await get_suggestions(
                request, q, limit=limit, scheme=schemes, type=types, lang=given.get("lang", "")
            )

        return handle


router = APIRouter(prefix=API_PREFIX, tags=["Find"], route_class=_Shortcut)


@router.get("/suggest", response_model=Suggestions, summary="Complete what is being typed")
async def get_suggestions(
    request: Request,
    q: Annotated[str, text("What has been typed so far.", "diannao")],
    limit: Annotated[int, number("How many to give.", 1, MAX_SUGGESTIONS)] = _DEFAULT_LIMIT,
    scheme: InSchemes = (),
    type: OfTypes = (),
    lang: DisplayLanguage = "",
) -> Json:
    """Takes hanzi of any script, pinyin, initials, English, a class number or an ID.

    Each hit says which label matched, how and where.
    """
    return Json(
        await live_index(request).call(
            lambda index: suggest(index, q, limit=limit, scheme=scheme, type=type, lang=lang)
        )
    )
