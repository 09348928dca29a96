"""Finding concepts by what they are called."""

import sqlite3
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, TypeVar

from analyzers.folding import fold
from analyzers.qualifiers import Fit, Qualifiers, split
from authority.model import Role, Status
from indexer.sqlite import scheme_of

CODE = "code"
"""The role, in `labels`, of a URI or an identifier."""

CODE_MARK = " "
"""Sets the keys of codes apart from those of labels, in which folding leaves no space."""

CORE_MARK = "~ "
"""Likewise the key of a qualified name's core, which gives the name a second row in `labels`."""

_Order = TypeVar("_Order", bound=tuple[bool, ...])


class Provenance:
    """Where a concept comes from."""

    RECORD = ""
    MAIN_CLASS = "main-class"
    REFERENCE = "reference"


class Candidate(NamedTuple):
    id: str
    type: str
    status: str
    provenance: str
    text: str = ""
    role: str = CODE
    lang: str = ""
    partly: bool = False
    """Whether it was sought with other qualifiers than its own, though none that contradict."""

    @property
    def scheme(self) -> str:
        return scheme_of(self.id)

    @property
    def is_variant(self) -> bool:
        return self.role != Role.PREFERRED

    @property
    def is_deprecated(self) -> bool:
        return self.status == Status.DEPRECATED


CANDIDATE_COLUMNS = "c.id, c.type, c.status, c.provenance, n.text, n.role, n.lang"


def label_key(text: str) -> str:
    return fold(text) or text


def code_key(code: str) -> str:
    return CODE_MARK + code


def core_key(core: str) -> str:
    return CORE_MARK + fold(core)


class Names:
    """Lookups for one step of linking, during which no name changes."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self.bearing = lru_cache(maxsize=50_000)(self._bearing)
        self._qualified = lru_cache(maxsize=10_000)(self._with_qualifiers)

    def _bearing(self, key: str) -> list[Candidate]:
        rows = self._db.execute(
            f"""SELECT {CANDIDATE_COLUMNS} FROM labels n CROSS JOIN concepts c ON c.id = n.concept
            WHERE n.key = ? ORDER BY n.concept, n.position""",
            (key,),
        )
        return [Candidate(*row) for row in rows]

    def namesakes(self, text: str) -> list[Candidate]:
        """The agents that have this name, with qualifiers that those of the text fit."""
        name = split(text)
        if not (bearers := self._qualified(core_key(name.core))):
            return []
        given = name.qualifiers
        fits = ((one, given.fit(borne)) for one, borne in bearers)
        return [one._replace(partly=fit is Fit.PARTLY) for one, fit in fits if fit]

    def _with_qualifiers(self, key: str) -> list[tuple[Candidate, Qualifiers]]:
        return [(one, split(one.text).qualifiers) for one in self._bearing(key)]

    def with_id(self, full_id: str) -> list[Candidate]:
        query = "SELECT id, type, status, provenance FROM concepts WHERE id = ?"
        return [Candidate(*row) for row in self._db.execute(query, (full_id,))]


def best(candidates: Iterable[Candidate], flaws: Callable[[Candidate], _Order]) -> list[Candidate]:
    """The candidates that tie for the least flaws, each concept once, in the order given."""
    judged = [(flaws(one), one) for one in candidates]
    least = min((flaw for flaw, _ in judged), default=None)
    return list({one.id: one for flaw, one in judged if flaw == least}.values())
