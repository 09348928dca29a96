"""SRU, reconciliation and linked data: thin layers over the operations."""

from fastapi import FastAPI

from search_api.protocols import linked_data
from search_api.protocols.reconcile import routes as reconcile
from search_api.protocols.sru import routes as sru


def install(app: FastAPI, *, flavour: str, concept_page: linked_data.PageHandler) -> None:
    """`flavour` is the MARC given to a client that names none: `cnmarc` or `marc21`."""
    for router in (
        sru.router(flavour),
        reconcile.router,
        linked_data.router(flavour, concept_page),
    ):
        app.include_router(router, include_in_schema=False)
