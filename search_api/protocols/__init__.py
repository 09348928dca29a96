"""SRU, Z39.50, reconciliation and linked data: thin layers over the operations."""

from fastapi import FastAPI

from search_api.protocols import linked_data
from search_api.protocols.reconcile import routes as reconcile
from search_api.protocols.sru import routes as sru
from search_api.protocols.z3950 import server as z3950_server


def install(
    app: FastAPI,
    *,
    flavour: str,
    concept_page: linked_data.PageHandler,
    scheme_page: linked_data.PageHandler,
    z3950: z3950_server.Z3950Options | None = None,
) -> None:
    """`flavour` is the MARC given to a client that names none: `cnmarc` or `marc21`."""
    for router in (
        sru.router(flavour),
        reconcile.router,
        linked_data.router(flavour, concept_page, scheme_page),
    ):
        app.include_router(router, include_in_schema=False)
    if z3950:
        app.include_router(z3950_server.router(z3950, flavour))
