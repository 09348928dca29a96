"""A request's parameters, from its URL and from a form in its body."""

from email.message import Message as Headers
from urllib.parse import parse_qsl

from starlette.requests import Request

from analyzers.messages import Message
from authority.errors import RequestError

MAX_PARAMETERS = 100


def parameters_of(request: Request, body: bytes = b"") -> dict[str, str]:
    """Text that is not in its stated encoding is refused, since it would silently find nothing."""
    header = Headers()
    header["Content-Type"] = request.headers.get("Content-Type", "")
    if body and header.get_content_maintype() == "multipart":
        raise RequestError(Message("Send the form as application/x-www-form-urlencoded."))
    charset = header.get_content_charset("utf-8")
    return _parse(request.scope["query_string"], "utf-8") | _parse(body, charset)


def _parse(data: bytes, charset: str) -> dict[str, str]:
    try:
        pairs = parse_qsl(
            data.decode(charset),
            keep_blank_values=True,
            encoding=charset,
            errors="strict",
            max_num_fields=MAX_PARAMETERS,
        )
    except (UnicodeError, LookupError):
        raise RequestError(
            Message("The parameters are not in {charset}. Send them as UTF-8.", charset=charset)
        ) from None
    except ValueError:
        raise RequestError(
            Message("A request may have at most {limit} parameters.", limit=MAX_PARAMETERS)
        ) from None
    return dict(pairs)
