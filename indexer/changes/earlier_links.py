"""The link tables as they were before an edit: who used a heading, and where it stood."""

import sqlite3
from contextlib import ExitStack, closing
from functools import cached_property

from authority.model import Concept, Link, Relation
from indexer.derived import DERIVED_FILE, is_of_revision
from indexer.linking.label_lookup import LabelLookup
from indexer.linking.resolution import LinkResolver, MatchMethod, UnresolvedLink
from indexer.linking.steps import link_all
from indexer.linking.temporary import temporary_graph
from indexer.progress import silent
from indexer.sqlite import connect
from indexer.store.damage import find_damage
from indexer.store.edit import Edit
from indexer.store.store import RecordKind, Store
from indexer.workers import Workers

_STATED = f"method != '{MatchMethod.SCHEDULE}' AND target != ''"


class EarlierLinks:
    """Nothing is opened until it is asked for. Without `reuse`, the store is linked anew."""

    def __init__(self, edit: Edit, *, reuse: bool) -> None:
        self._edit = edit
        self._reuse = reuse
        self._stack = ExitStack()
        self._has_works = edit.store.count(RecordKind.WORKS) > 0
        self._wholes = {key: scheme.part_of for key, scheme in edit.store.schemes().items()}

    def close(self) -> None:
        self._stack.close()

    @cached_property
    def _db(self) -> sqlite3.Connection:
        path, enter = self._edit.store.path, self._stack.enter_context
        derived = path.with_name(DERIVED_FILE)
        if self._reuse and is_of_revision(derived, self._edit.base_revision):
            db = enter(closing(connect(derived)))
            db.execute("BEGIN")
            return db
        # A second connection does not see the edit, which is not yet committed.
        committed = Store(path, enter(closing(connect(path))))
        graph = enter(temporary_graph(committed, find_damage(committed)))
        with Workers() as workers:
            link_all(graph, workers, silent)
        return graph.db

    @cached_property
    def _resolver(self) -> LinkResolver:
        return LinkResolver(LabelLookup(self._db), self._wholes)

    def works(self, concept_id: str) -> list[str]:
        if not self._has_works:
            return []
        query = "SELECT DISTINCT work FROM uses WHERE concept = ? ORDER BY work"
        return [work for (work,) in self._db.execute(query, (concept_id,))]

    def heading(self, concept_id: str) -> str:
        """Empty if there was no such concept."""
        query = "SELECT heading FROM concepts WHERE id = ?"
        return "".join(heading for (heading,) in self._db.execute(query, (concept_id,)))

    def parents(self, concept_id: str) -> list[tuple[str, str]]:
        """Each broader term, with the record that stated the link."""
        return self._db.execute(
            f"""SELECT target, source FROM edges
            WHERE source = ?1 AND relation = '{Relation.BROADER}' AND {_STATED}
            UNION SELECT source, source FROM edges
            WHERE target = ?1 AND relation = '{Relation.NARROWER}'""",
            (concept_id,),
        ).fetchall()

    def stated_children(self, concept_id: str) -> list[str]:
        query = f"""SELECT target FROM edges
            WHERE source = ? AND relation = '{Relation.NARROWER}' AND {_STATED}"""
        return [child for (child,) in self._db.execute(query, (concept_id,))]

    def target(self, concept: Concept, link: Link) -> str:
        """The ID that the link would have led to, or nothing."""
        unresolved = UnresolvedLink(
            source=concept.id,
            position=0,
            relation=link.relation,
            kind=link.kind,
            id=link.id,
            uri=link.uri,
            label=link.label,
            scheme=link.scheme,
            type=link.type or "",
            source_type=concept.type,
        )
        return self._resolver.resolve(unresolved).target
