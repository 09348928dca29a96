"""The routes under `/api/v1`, in the order in which they are tried and documented."""

from search_api.http.routes import (
    catalogue,
    changes,
    exports,
    fields,
    numbers,
    search,
    suggest,
    vocabularies,
)

ROUTES = [
    route
    for module in (suggest, search, catalogue, numbers, fields, vocabularies, exports, changes)
    for route in module.router.routes
]
