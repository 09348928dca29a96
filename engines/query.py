"""The query tree. Queries only select: order comes from tiers and a sort field, never a score."""

from msgspec import Struct


class _Node(Struct, frozen=True, gc=False):
    pass


class Term(_Node, frozen=True):
    field: str
    value: str


class Terms(_Node, frozen=True):
    """Any of the values, however many. With none, it matches nothing."""

    field: str
    values: tuple[str, ...]


class Prefix(_Node, frozen=True):
    """A value that starts so, in a `KEYS` field."""

    field: str
    value: str


class Phrase(_Node, frozen=True):
    """One or more tokens side by side, within one value of a `TEXT` field."""

    field: str
    tokens: tuple[str, ...]


class Fuzzy(_Node, frozen=True):
    """Every value of a `KEYWORD` field within so many edits; a transposition is one edit."""

    field: str
    value: str
    edits: int


class Range(_Node, frozen=True):
    """`start <= value < stop` in an `ORDER` field, by code point. `None` leaves a side open."""

    field: str
    start: str | None = None
    stop: str | None = None


class And(_Node, frozen=True):
    """All of the clauses. With none, it matches everything."""

    clauses: tuple["Query", ...]


class Or(_Node, frozen=True):
    """Any of the clauses. With none, it matches nothing."""

    clauses: tuple["Query", ...]


class Not(_Node, frozen=True):
    clause: "Query"


Query = Term | Terms | Prefix | Phrase | Fuzzy | Range | And | Or | Not

EVERYTHING = And(())
NOTHING = Or(())


def all_of(*clauses: Query) -> Query:
    if EVERYTHING in clauses:
        clauses = tuple([clause for clause in clauses if clause != EVERYTHING])
    if len(clauses) == 1:
        return clauses[0]
    return And(clauses)


def any_of(*clauses: Query) -> Query:
    if NOTHING in clauses:
        clauses = tuple([clause for clause in clauses if clause != NOTHING])
    if len(clauses) == 1:
        return clauses[0]
    return Or(clauses)
