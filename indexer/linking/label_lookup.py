"""Finding concepts in the link tables by heading, URI or identifier."""

import sqlite3
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from analyzers.folding import fold
from authority.headings import Heading, Likeness, Precedence, precedence
from authority.model import Role, Status
from indexer.sqlite import scheme_of

CODE = "id"
"""The role, in `labels`, of a URI or an identifier."""

CODE_MARK = " "
"""Sets the keys of codes apart from those of labels, in which folding leaves no space."""


class Provenance:
    """Where a concept comes from."""

    RECORD = ""
    MAIN_CLASS = "main-class"
    REFERENCE = "reference"


class Candidate(NamedTuple):
    """A concept, with the label by which it was found."""

    id: str
    type: str
    status: str
    provenance: str
    text: str = ""
    role: str = CODE
    lang: str = ""
    likeness: Likeness = Likeness.FOLDED

    @property
    def scheme(self) -> str:
        return scheme_of(self.id)

    @property
    def is_variant(self) -> bool:
        return self.role != Role.PREFERRED

    @property
    def is_deprecated(self) -> bool:
        return self.status == Status.DEPRECATED

    def precedence(self, expected_type: str) -> Precedence:
        return precedence(
            self.id,
            self.type,
            self.status,
            role=self.role,
            likeness=self.likeness,
            expected_type=expected_type,
        )


CANDIDATE_COLUMNS = "c.id, c.type, c.status, c.provenance, n.text, n.role, n.lang"

parse_heading = lru_cache(maxsize=10_000)(Heading)


def label_key(text: str) -> str:
    return fold(text) or text


def code_key(code: str) -> str:
    return CODE_MARK + code


class LabelLookup:
    """Lookups for one step of linking, during which no label changes."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self.with_heading = lru_cache(maxsize=50_000)(self._with_heading)

    def _with_heading(self, text: str) -> list[Candidate]:
        """Each label that the heading means, in the order of the concepts' IDs."""
        heading = parse_heading(text)
        found = []
        for key in heading.keys:
            for candidate in self._with_key(key):
                if likeness := heading.compare(candidate.text, candidate.type):
                    found.append(candidate._replace(likeness=likeness))
        return sorted(found, key=lambda candidate: candidate.id)

    def with_code(self, code: str) -> list[Candidate]:
        return self._with_key(code_key(code))

    def with_id(self, full_id: str) -> list[Candidate]:
        query = "SELECT id, type, status, provenance FROM concepts WHERE id = ?"
        return [Candidate(*row) for row in self._db.execute(query, (full_id,))]

    def _with_key(self, key: str) -> list[Candidate]:
        rows = self._db.execute(
            f"""SELECT {CANDIDATE_COLUMNS} FROM labels n CROSS JOIN concepts c ON c.id = n.concept
            WHERE n.key = ? ORDER BY n.concept, n.position""",
            (key,),
        )
        return [Candidate(*row) for row in rows]


def best(candidates: Iterable[Candidate], key: Callable[[Candidate], Any]) -> list[Candidate]:
    """The candidates that tie for the lowest key, each concept once, in the order given."""
    keyed = [(key(candidate), candidate) for candidate in candidates]
    lowest = min((value for value, _ in keyed), default=None)
    tied = {candidate.id: candidate for value, candidate in keyed if value == lowest}
    return list(tied.values())
