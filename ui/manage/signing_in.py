"""Exchanges the secret for a cookie. It is posted, so that no log of addresses holds it."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from analyzers.messages import Message
from ui.manage.access import SameOriginRoute, is_secret, refused, set_cookie
from ui.manage.dependencies import Form
from ui.urls import URL

router = APIRouter(route_class=SameOriginRoute)


@router.post("/manage/session")
async def sign_in(request: Request, form: Form) -> Response:
    # The whole address may have been pasted.
    secret = form.get("secret").rpartition("secret=")[2].strip()
    if not is_secret(request, secret):
        message = Message("That is not the secret. The server makes a new one each time it starts.")
        return refused(request, message, 403, "manage_sign_in.html")
    response = RedirectResponse(str(URL.of(request).to("/manage")), 303)
    set_cookie(request, response)
    return response
