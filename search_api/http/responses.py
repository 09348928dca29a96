"""JSON answers, encoded straight from the operations' dataclasses."""

from msgspec.json import Encoder
from starlette.responses import Response

encode = Encoder().encode


class Json(Response):
    """Skips FastAPI's second validation of a value that is already typed."""

    media_type = "application/json"

    def render(self, content: object) -> bytes:
        return encode(content)
