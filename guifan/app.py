"""The whole web application: the API, the protocols and the pages."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from fastapi import FastAPI

from authority.formats.marc.house_style import HouseStyle
from engines.protocol import Engine
from guifan.version import __version__
from search_api import protocols
from search_api.http.service import Service
from search_api.protocols.z3950.server import Z3950Options
from ui import pages

if TYPE_CHECKING:
    from ui.manage import ManageOptions


def create_app(
    engine: Engine,
    *,
    cors: Sequence[str] = (),
    flavour: Literal["cnmarc", "marc21"] = "cnmarc",
    style: Sequence[str] = (),
    base_url: str = "",
    z3950: Z3950Options | None = None,
    manage: "ManageOptions | None" = None,
) -> FastAPI:
    """An ASGI application over `engine`, which stays the caller's to close."""
    app = Service(engine, version=__version__, cors=cors, base_url=base_url)
    app.state.house_style = HouseStyle(marc=flavour).parsed(style)
    protocols.install(
        app,
        flavour=flavour,
        concept_page=pages.concept_page,
        scheme_page=pages.scheme_page,
        z3950=z3950,
    )
    pages.install(app)
    if manage:
        from ui.manage import install  # Only now, since it loads the indexer.

        install(app, manage)
    return app
