"""Data extension: the values of chosen properties, for concepts already matched."""

from typing import Annotated

import msgspec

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
        raise RequestError(f"extend is not a data extension query: {error}.") from None
    names = [one.id for one in query.properties]
    for name in names:
        check_choice("A property", name, PROPERTIES)
    records = index.records(filter(None, query.ids))

    def cell(id: str, name: str) -> list[object]:
        values = values_of(index, records[id], name) if id in records else []
        return [{"str": one} if isinstance(one, str) else one for one in values]

    return {
        "meta": [
            {"id": name, "name": PROPERTIES[name].name}
            | ({"type": type_named(ANY_TYPE)} if PROPERTIES[name].links else {})
            for name in names
        ],
        "rows": {id: {name: cell(id, name) for name in names} for id in query.ids},
    }
