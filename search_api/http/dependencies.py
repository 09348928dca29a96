"""FastAPI dependencies that give a route the current index."""

from typing import Annotated

from fastapi import Depends, Request
from starlette.datastructures import URL

from authority.formats.marc.house_style import DEFAULT_STYLE, HouseStyle
from search_api.core.index import Index
from search_api.http.live_index import LiveIndex


def live_index(request: Request) -> LiveIndex:
    live: LiveIndex = request.app.state.live
    return live


def house_style(request: Request) -> HouseStyle:
    """The server's way of writing the fields to copy."""
    style: HouseStyle = getattr(request.app.state, "house_style", DEFAULT_STYLE)
    return style


def site_of(request: Request) -> str:
    """The server's public address, ending in a slash: the one that is set, or else as requested."""
    base_url: str = request.app.state.base_url
    return base_url or str(request.base_url)


def public_url(request: Request) -> URL:
    """The request's own address under the public one."""
    if not request.app.state.base_url:
        return request.url
    path = request.scope["path"].removeprefix(request.scope.get("root_path", ""))
    return URL(site_of(request) + path.lstrip("/"))


async def current_index(request: Request) -> Index:
    return await live_index(request).call(lambda index: index)


CurrentIndex = Annotated[Index, Depends(current_index)]
"""The generation that answers this request. Without one, the request gets a 503."""
