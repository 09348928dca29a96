"""Dataclasses derived from the model's structs, for results that show one of them whole.

A result cannot hold the struct itself: a struct leaves its defaults out of JSON, and neither
pydantic nor `dataclasses.asdict` can read it. Make one with `ConceptNote(**asdict(note))`.
"""

from dataclasses import make_dataclass
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import fields

from authority.model import Note
from authority.records import Origin, Original
from engines.payloads import Statistics

__all__ = ["ConceptNote", "OriginalRecord", "RecordOrigin", "SchemeStatistics"]


def _dataclass_of(struct: type[Struct], name: str, description: str) -> type:
    members = [(field.name, field.type) for field in fields(struct)]
    view = make_dataclass(name, members, frozen=True, slots=True)
    view.__module__ = __name__
    view.__doc__ = description
    return view


if TYPE_CHECKING:
    ConceptNote = Note
    RecordOrigin = Origin
    OriginalRecord = Original
    SchemeStatistics = Statistics
else:
    ConceptNote = _dataclass_of(
        Note,
        "ConceptNote",
        "`kind` is `general`, `scope`, `definition`, `history`, `biography`, `source`, `example` "
        "and so on.",
    )
    RecordOrigin = _dataclass_of(
        Origin,
        "RecordOrigin",
        "`position` is where to look in the file: `record 12, byte 4096`, `line 7`, `row 3`.",
    )
    OriginalRecord = _dataclass_of(
        Original,
        "OriginalRecord",
        "`format` is `cnmarc`, `marc21`, `rdf`, `note`, `row` or `outline`.",
    )
    SchemeStatistics = _dataclass_of(
        Statistics,
        "SchemeStatistics",
        "`concepts` leaves out collections and includes `referenced` terms, which a link names "
        "but which have no record. `relations` counts each link once. `levels` is the depth of "
        "the hierarchy. `errors` and `warnings` count findings.",
    )
