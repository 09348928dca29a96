"""Errors as pages for people; programs still get problem details."""

from fastapi import FastAPI, Request, Response

from authority.errors import NotIndexedError
from search_api.http import problems
from search_api.http.limits_middleware import API_PREFIX
from ui.rendering import render
from ui.urls import URL

_KINDS = {404: "missing", 500: "failed", 503: "unavailable"}


async def mark_as_page(request: Request) -> None:
    request.state.is_page = True


def install(app: FastAPI) -> None:
    for kind, handler in list(app.exception_handlers.items()):
        if handler is problems.answer_with_problem:
            app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> Response:
    problem = await problems.answer_with_problem(request, error)
    here = URL.of(request)
    browsing = "text/html" in request.headers.get("Accept", "")
    if not getattr(request.state, "is_page", browsing and not here.path.startswith(API_PREFIX)):
        return problem
    status = problem.status_code
    kind = _KINDS.get(status, "refused")
    if isinstance(error, NotIndexedError):
        kind = "empty"
    values = {"status": status, "kind": kind, "detail": problems.detail_of(error)}
    headers = {
        name: value for name, value in problem.headers.items() if not name.startswith("content-")
    }
    return render(here, "error.html", values, status=status, headers=headers)
