"""Data extension: the values of chosen properties, for concepts already matched."""

from typing import Annotated

import msgspec

from analyzers.messages import Message, quoted
from authority.errors import RequestError
from search_api.core.index import Index
from search_api.core.limits import MAX_HEADING_LENGTH
from search_api.core.parameters import check_choice
from search_api.protocols.reconcile.candidates import MAX_BATCH, MAX_PROPERTIES
from search_api.protocols.reconcile.properties import ANY_TYPE, PROPERTIES, type_named, values_of


class _RequestedProperty(msgspec.Struct):
    id: str


class _ExtensionQuery(msgspec.Struct):
    ids: Annotated[
        list[Annotated[str, msgspec.Meta(max_length=MAX_HEADING_LENGTH)]],
        msgspec.Meta(max_length=MAX_BATCH),
    ]
    properties: Annotated[list[_RequestedProperty], msgspec.Meta(max_length=MAX_PROPERTIES)]


def extend(index: Index, given: object) -> dict[str, object]:
    try:
        query = msgspec.convert(given, _ExtensionQuery)
    except msgspec.ValidationError as error:
        raise RequestError(
            Message("extend is not a data extension query: {cause}.", cause=quoted(error))
        ) from None
    names = [requested.id for requested in query.properties]
    for name in names:
        check_choice(Message("A property"), name, PROPERTIES)
    records = index.records(filter(None, query.ids))

    def cell(id: str, name: str) -> list[object]:
        if id not in records:
            return []
        values = values_of(index, records[id], name)
        return [{"str": value} if isinstance(value, str) else value for value in values]

    rows = {}
    for id in query.ids:
        rows[id] = {name: cell(id, name) for name in names}
    return {"meta": [_column(name) for name in names], "rows": rows}


def _column(name: str) -> dict[str, object]:
    column: dict[str, object] = {"id": name, "name": PROPERTIES[name].name}
    if PROPERTIES[name].links:
        column["type"] = type_named(ANY_TYPE)
    return column
