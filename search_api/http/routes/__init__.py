"""The routes under `/api/v1`, in the order in which they are tried and documented."""

from search_api.http.routes import catalogue, exploring, searching, suggesting

ROUTES = [
    route
    for module in (suggesting, searching, catalogue, exploring)
    for route in module.router.routes
]
