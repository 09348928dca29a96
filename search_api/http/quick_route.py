"""A route that validates only the query parameters that a request gives.

FastAPI inspects every parameter that a route declares, which costs as much as a search. It still
answers whatever is invalid, so errors are the same as on any other route.
"""

from collections.abc import Callable, Coroutine
from inspect import iscoroutinefunction
from typing import Any

from fastapi import Request, Response
from fastapi._compat import field_annotation_is_sequence
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute


class _InvalidError(Exception):
    pass


class QuickRoute(APIRoute):
    """The endpoint and its dependencies must be coroutines, and it must return a `Response`."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        validating = super().get_route_handler()
        endpoint = _Call(self.dependant)

        async def handle(request: Request) -> Response:
            given: dict[str, list[str]] = {}
            for name, value in request.query_params.multi_items():
                given.setdefault(name, []).append(value)
            try:
                arguments = await endpoint.arguments(request, given)
            except _InvalidError:
                return await validating(request)
            response: Response = await self.endpoint(**arguments)
            return response

        return handle


class _Call:
    """How to call an endpoint, or one of its dependencies."""

    def __init__(self, dependant: Dependant) -> None:
        if not iscoroutinefunction(dependant.call) or dependant.path_params:
            raise TypeError(f"{dependant.call} cannot be served by a QuickRoute")
        self.function = dependant.call
        self._request_name = dependant.request_param_name
        self._dependencies = {str(inner.name): _Call(inner) for inner in dependant.dependencies}
        self._fields = {field.alias: field for field in dependant.query_params}
        self._required = set()
        self._repeatable = set()
        self._defaults = {}
        for alias, field in self._fields.items():
            if field_annotation_is_sequence(field.field_info.annotation):
                self._repeatable.add(alias)
            if field.field_info.is_required():
                self._required.add(alias)
            else:
                self._defaults[field.name] = field.default

    async def arguments(self, request: Request, given: dict[str, list[str]]) -> dict[str, Any]:
        if not self._required <= given.keys():
            raise _InvalidError
        arguments = self._defaults.copy()
        for alias, values in given.items():
            if field := self._fields.get(alias):
                value = values if alias in self._repeatable else values[-1]
                arguments[field.name], errors = field.validate(value)
                if errors:
                    raise _InvalidError
        for name, dependency in self._dependencies.items():
            arguments[name] = await dependency.function(
                **await dependency.arguments(request, given)
            )
        if self._request_name:
            arguments[self._request_name] = request
        return arguments
