"""The pages: each module calls operations and hands their results to a template."""

from fastapi import Depends, FastAPI

from ui import assets
from ui.pages import (
    browse,
    changes,
    errors,
    expand,
    home,
    reference,
    resolve,
    schemes,
    search,
    tree,
    workbench,
    works,
)
from ui.pages.concept import concept_page
from ui.pages.schemes import scheme_page

__all__ = ["concept_page", "install", "scheme_page"]


def install(app: FastAPI) -> None:
    """Add the pages and static files, after the API and its error handlers."""
    app.include_router(assets.router, include_in_schema=False)
    for module in (
        home,
        search,
        tree,
        browse,
        schemes,
        changes,
        expand,
        works,
        resolve,
        workbench,
        reference,
    ):
        app.include_router(
            module.router, include_in_schema=False, dependencies=[Depends(errors.mark_as_page)]
        )
    errors.install(app)
