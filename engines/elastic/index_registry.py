"""An installation's indices in a cluster. Their aliases say what state each is in.

`PREFIX-GENERATION-PART` is an index, where the part is a table or the manifest. While it is
written it bears the alias `PREFIX-GENERATION-PART-loading`, while it is current `PREFIX-PART`, and
afterwards `PREFIX-retired-TIME`.
"""

import re
import time
from collections.abc import Iterable
from dataclasses import dataclass

from authority.errors import EngineError
from engines.elastic.connection import ClusterConnection, UnreachableError
from engines.elastic.mappings import Json
from engines.generations import GENERATION_PATTERN, superseded
from engines.schema import FORMER_TABLES, Table

MANIFEST = "manifest"

GRACE_SECONDS = 60
"""How long a replaced generation is spared, so that requests that began on it can end."""

MAX_RETIRED = 10
"""How many replaced generations are spared at once, however quickly they follow each other."""

_NAMES_PER_REQUEST = 20
"""A request line may have 4 KB."""


@dataclass(frozen=True, slots=True)
class IndexInfo:
    """One of the installation's indices."""

    index: str
    generation: str
    part: str
    aliases: frozenset[str]


class IndexRegistry:
    def __init__(self, connection: ClusterConnection, prefix: str) -> None:
        self._connection = connection
        self._prefix = prefix
        parts = "|".join([*Table, *FORMER_TABLES, MANIFEST])
        self._own = re.compile(rf"{re.escape(prefix)}-({GENERATION_PATTERN})-({parts})")
        self._retired = re.compile(rf"{re.escape(prefix)}-retired-(\d+)")

    def index(self, generation: str, part: str) -> str:
        return f"{self._prefix}-{generation}-{part}"

    def loading_alias(self, generation: str, part: str) -> str:
        return f"{self.index(generation, part)}-loading"

    def current_alias(self, part: str) -> str:
        return f"{self._prefix}-{part}"

    def indices(self) -> list[IndexInfo]:
        """This installation's indices, and no others, whatever they start with."""
        with self._connection.errors():
            listed = self._connection.writer.indices.get_alias(index=f"{self._prefix}-*")
        own = []
        for index, details in listed.items():
            if name := self._own.fullmatch(index):
                generation, part = name.groups()
                own.append(IndexInfo(index, generation, part, frozenset(details["aliases"])))
        return own

    def is_current(self, info: IndexInfo) -> bool:
        return self.current_alias(info.part) in info.aliases

    def swap(self, generation: str, parts: Iterable[str], replaced: list[IndexInfo]) -> None:
        """Make a generation current in one step, unless another run has come between."""
        retired = f"{self._prefix}-retired-{time.time_ns() // 1_000_000}"
        actions: list[Json] = []
        for old in replaced:
            actions.append(_removal(old.index, self.current_alias(old.part), must_exist=True))
            actions.append({"add": {"index": old.index, "alias": retired}})
        for part in parts:
            index = self.index(generation, part)
            actions.append(_removal(index, self.loading_alias(generation, part), must_exist=True))
            # An alias has at most one write index, so of two first builds only one succeeds.
            alias = {"alias": self.current_alias(part), "is_write_index": True}
            actions.append({"add": {"index": index, **alias}})
        try:
            with self._connection.errors():
                self._connection.writer.indices.update_aliases(actions=actions)
        except UnreachableError:
            raise
        except EngineError:
            existing = self.indices()
            current = {info.generation for info in existing if self.is_current(info)}
            # A swap that was sent again, its first answer being lost, fails the second time.
            if current == {generation}:
                return
            if current != {old.generation for old in replaced}:
                raise superseded(self._connection.location) from None
            raise

    def sweep(self, only: str | None = None) -> list[IndexInfo]:
        """Delete what is unpublished or long retired, in one generation or all. Return the rest."""
        existing = self.indices()
        chosen = {info.index for info in existing if only in (None, info.generation)}
        # A build without its loading aliases can no longer publish. So whatever is not current
        # after they have gone is safe to delete, even if its run is still alive.
        revocations = []
        for info in existing:
            alias = self.loading_alias(info.generation, info.part)
            if info.index in chosen and alias in info.aliases:
                revocations.append(_removal(info.index, alias, must_exist=False))
        if revocations:
            with self._connection.errors():
                writer = self._connection.writer.options(ignore_status=404)
                writer.indices.update_aliases(actions=revocations)
            existing = self.indices()
        spared = self._spared(existing)
        self.delete(
            [
                info.index
                for info in existing
                if info.index in chosen and info.generation not in spared
            ]
        )
        return [info for info in existing if info.generation in spared]

    def delete(self, indices: list[str]) -> None:
        for start in range(0, len(indices), _NAMES_PER_REQUEST):
            with self._connection.errors():
                self._connection.writer.indices.delete(
                    index=indices[start : start + _NAMES_PER_REQUEST], ignore_unavailable=True
                )

    def _spared(self, existing: list[IndexInfo]) -> set[str]:
        retirements = set()
        for info in existing:
            for alias in info.aliases:
                if retired := self._retired.fullmatch(alias):
                    retirements.add((int(retired[1]) / 1000, info.generation))
        latest = sorted(retirements, reverse=True)[:MAX_RETIRED]
        recent = {generation for when, generation in latest if time.time() - when < GRACE_SECONDS}
        return recent | {info.generation for info in existing if self.is_current(info)}


def _removal(index: str, alias: str, *, must_exist: bool) -> Json:
    return {"remove": {"index": index, "alias": alias, "must_exist": must_exist}}
