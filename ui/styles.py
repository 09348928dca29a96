"""The house style of a page: the server's, with whatever the address overrides."""

from starlette.requests import Request

from authority.formats.marc.house_style import SETTINGS, HouseStyle
from search_api.http.dependencies import house_style
from ui.urls import URL

_SYSTEM_FIELD = "system."


def style_of(request: Request, here: URL) -> HouseStyle:
    return house_style(request).changed(setting for setting in here.query if setting[0] in SETTINGS)


def style_settings(request: Request, submitted: URL) -> URL:
    """The address for a submitted style form, with only what differs from the server's style."""
    server = house_style(request)
    query = []
    for name, value in submitted.query:
        if name.startswith(_SYSTEM_FIELD):
            name, value = "system", f"{name.removeprefix(_SYSTEM_FIELD)}:{value.strip()}"
        if name not in SETTINGS or server.changed([(name, value)]) != server:
            query.append((name, value))
    return URL(submitted.root, submitted.path, tuple(query))
