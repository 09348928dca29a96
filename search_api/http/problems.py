"""Every error as RFC 9457 problem details."""

from collections.abc import Mapping
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from analyzers.messages import Message, as_message, in_language, quoted, sentences
from authority.errors import EngineError, GuifanError, NotFoundError, RequestError
from authority.stored_message import encodable
from search_api.core.abandonment import AbandonedError
from search_api.http.responses import Json

MEDIA_TYPE = "application/problem+json"
RETRY_AFTER = "5"
_MAX_COMPLAINTS = 5


@dataclass(frozen=True, slots=True)
class ProblemDetails:
    """What went wrong, as RFC 9457 describes."""

    type: str
    title: str
    status: int
    detail: str


def problem(status: int, detail: str, headers: Mapping[str, str] | None = None) -> Json:
    # Section 4.2.1: with `about:blank`, the title is the status code's phrase.
    title = HTTPStatus(status).phrase
    # A message may quote a lone surrogate, which JSON can spell but UTF-8 cannot.
    body = ProblemDetails(type="about:blank", title=title, status=status, detail=encodable(detail))
    return Json(body, status, headers, MEDIA_TYPE)


def status_of(error: Exception) -> int:
    match error:
        case HTTPException():
            return error.status_code
        case RequestError() | RequestValidationError():
            return 400
        case NotFoundError():
            return 404
        case AbandonedError():
            return 408
        case EngineError():
            return 503
    return 500


def detail_of(error: Exception) -> str:
    """The message for the client. That of an unexpected error goes only to the log."""
    match error:
        case HTTPException():
            return quoted(error.detail)
        case RequestValidationError():
            return sentences(*map(_complaint, error.errors()[:_MAX_COMPLAINTS]))
        case GuifanError():
            return as_message(error)
    return Message("The server failed to answer. Its log has the cause.")


async def answer_with_problem(request: Request, error: Exception) -> Json:
    status = status_of(error)
    headers: Mapping[str, str] | None = None
    if status == 503:
        headers = {"Retry-After": RETRY_AFTER}
    elif isinstance(error, HTTPException):
        headers = error.headers
    lang = request.query_params.get("lang", "")
    return problem(status, in_language(detail_of(error), lang), headers)


def install(app: FastAPI) -> None:
    for kind in (GuifanError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, answer_with_problem)


def _complaint(fault: Mapping[str, Any]) -> str:
    place, *within = fault["loc"]
    if fault["type"] == "json_invalid":
        return Message(
            "The body is not JSON: {cause} at character {position}.",
            cause=quoted(fault["ctx"]["error"]),
            position=within[0],
        )
    if isinstance(fault["input"], bytes):
        return Message("Send the body as JSON, with the header Content-Type: application/json.")
    name = ".".join(map(str, within)) or place
    return Message("{name}: {cause}.", name=name, cause=quoted(fault["msg"]))
