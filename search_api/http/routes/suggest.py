"""Type-ahead, which runs on every keystroke."""

from typing import Annotated

from fastapi import APIRouter, Request

from search_api.core.limits import MAX_SUGGESTIONS
from search_api.http.dependencies import live_index
from search_api.http.limits_middleware import API_PREFIX
from search_api.http.parameters import DisplayLanguage, InSchemes, OfTypes, number, text
from search_api.http.quick_route import QuickRoute
from search_api.http.responses import Json
from search_api.operations.suggest import Suggestions, suggest

router = APIRouter(prefix=API_PREFIX, tags=["Find"], route_class=QuickRoute)


@router.get("/suggest", response_model=Suggestions, summary="Complete what is being typed")
async def get_suggestions(
    request: Request,
    q: Annotated[str, text("What has been typed so far.", "diannao")],
    limit: Annotated[int, number("How many to give.", 1, MAX_SUGGESTIONS)] = 10,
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
