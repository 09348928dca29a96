"""Who may manage: a page of this server, under a name of its own, in a browser with the secret."""

import secrets
from collections.abc import Callable, Coroutine
from hashlib import sha256
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

from fastapi import Request, Response
from fastapi.routing import APIRoute
from starlette.requests import ClientDisconnect

from analyzers.messages import Message
from authority.errors import GuifanError
from search_api.http.cors import parse_origin
from search_api.http.problems import problem, status_of
from ui.manage.dependencies import options_of
from ui.rendering import render
from ui.urls import URL
from ui.wording import Translator

Handler = Callable[[Request], Coroutine[Any, Any, Response]]


class SameOriginRoute(APIRoute):
    """Refuses other hosts and origins before a body is read, and words errors for the page."""

    needs_cookie = False

    def get_route_handler(self) -> Handler:
        handle = super().get_route_handler()

        async def guarded(request: Request) -> Response:
            try:
                response = self._refusal(request) or await handle(request)
            except GuifanError as error:
                response = refused(request, error, status_of(error))
            except ClientDisconnect:  # The user has left the page during an upload.
                response = Response(status_code=400)
            response.headers["Cache-Control"] = "no-store"
            return response

        return guarded

    def _refusal(self, request: Request) -> Response | None:
        if not _is_own_host(request):
            message = Message(
                "The manage page is not served under this host name. Use localhost or the "
                "server's IP address, or start the server with --base-url."
            )
            return refused(request, message, 403)
        if not _is_own_origin(request):
            return refused(request, Message("Only this server's own pages may manage it."), 403)
        cookie = request.cookies.get(_cookie_name(request), "")
        if self.needs_cookie and not is_secret(request, cookie):
            message = Message("Open the address that the server printed, or enter its secret.")
            return refused(request, message, 403, "manage_sign_in.html")
        return None


class SignedInRoute(SameOriginRoute):
    needs_cookie = True


def is_secret(request: Request, text: str) -> bool:
    secret = options_of(request).secret
    return secrets.compare_digest(text.encode(errors="replace"), secret.encode())


def set_cookie(request: Request, response: Response) -> None:
    response.set_cookie(
        _cookie_name(request),
        options_of(request).secret,
        path=f"{URL.of(request).root}/manage",
        secure=request.headers["Origin"].startswith("https:"),
        httponly=True,
        samesite="strict",
    )


def refused(
    request: Request, cause: object, status: int, template: str = "manage_refused.html"
) -> Response:
    """A page for a browser, and problem details for the page's script."""
    here = URL.of(request)
    detail = Translator(here.lang).message(cause)
    if "text/html" not in request.headers.get("Accept", ""):
        return problem(status, detail)
    if request.method != "GET":  # The link to the other language needs a page to lead to.
        here = here.to("/manage")
    return render(here, template, {"detail": detail}, status)


def _cookie_name(request: Request) -> str:
    """Browsers do not keep cookies apart by port, and two servers may share a machine."""
    host = request.headers.get("Host", "")
    return f"guifan-manage-{sha256(host.encode()).hexdigest()[:8]}"


def _is_own_host(request: Request) -> bool:
    """Another site can point a name of its own at this machine, but cannot own an address."""
    host = _host_of(f"http://{request.headers.get('Host', '')}")
    own_names = ("localhost", options_of(request).host.lower(), _host_of(_public_origin(request)))
    if host and host in own_names:
        return True
    try:
        ip_address(host)
    except ValueError:
        return False
    return True


def _is_own_origin(request: Request) -> bool:
    """A browser names the origin in every POST."""
    origin = request.headers.get("Origin")
    if not origin:
        return request.method == "GET"
    requested = f"{request.scope['scheme']}://{request.headers['Host']}"
    return origin in (requested, _public_origin(request))


def _public_origin(request: Request) -> str:
    base_url = urlsplit(request.app.state.base_url)
    if not base_url.netloc:
        return ""
    return parse_origin(f"{base_url.scheme}://{base_url.netloc}")


def _host_of(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""
