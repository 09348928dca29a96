"""The static files, served from memory.

Starlette's `StaticFiles` fails behind a proxy that strips the path prefix, and takes media
types from the Windows registry, where JavaScript is often plain text.
"""

from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from importlib.resources import files
from pathlib import PurePath

from fastapi import APIRouter, HTTPException, Request, Response

from analyzers.messages import Message

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_FOR_GOOD = "public, max-age=31536000, immutable"

router = APIRouter()


@dataclass(frozen=True, slots=True)
class Asset:
    content: bytes
    media_type: str
    version: str


@cache
def assets() -> dict[str, Asset]:
    found = {}
    for file in files("ui").joinpath("static").iterdir():
        if media_type := _MEDIA_TYPES.get(PurePath(file.name).suffix):
            content = file.read_bytes()
            found[file.name] = Asset(content, media_type, sha256(content).hexdigest()[:12])
    return found


def asset_path(name: str) -> str:
    return f"/static/{name}?v={assets()[name].version}"


@router.get("/static/{name}")
async def static(request: Request, name: str, v: str = "") -> Response:
    asset = assets().get(name)
    if asset is None:
        raise HTTPException(404, Message("There is no static file {name!r}.", name=name))
    tag = f'"{asset.version}"'
    # Other sites name the widget without a version, and must get each new release.
    headers = {"ETag": tag, "Cache-Control": _FOR_GOOD if v == asset.version else "no-cache"}
    if tag in request.headers.get("If-None-Match", ""):
        return Response(status_code=304, headers=headers)
    return Response(asset.content, headers=headers, media_type=asset.media_type)
