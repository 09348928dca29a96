"""Finds the concepts whose broader terms an edit changed, whichever end states the link."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from authority.model import Concept, Link, Relation, display_label
from indexer.changes.earlier_links import EarlierLinks
from indexer.linking.label_lookup import code_key, label_key

_HIERARCHICAL = (Relation.BROADER, Relation.NARROWER)


class Move(NamedTuple):
    """The headings of the broader terms."""

    old: tuple[str, ...]
    new: tuple[str, ...]


def shown_heading(concept: Concept) -> str:
    label = display_label(concept.labels)
    return label.text if label else concept.heading


class MoveFinder:
    """Compares links by the concepts they lead to, so that a renamed parent moves no child."""

    def __init__(self, earlier: EarlierLinks) -> None:
        self._earlier = earlier
        self._restated: dict[str, Concept | None] = {}
        self._new_headings: dict[str, str] = {}
        self._new_keys: dict[tuple[str, str], str] = {}

    def note(self, concept_id: str, old: Concept | None, new: Concept | None) -> None:
        """Take in one changed record. Call it for all of them before asking anything."""
        if _hierarchical_links(old) != _hierarchical_links(new):
            self._restated[concept_id] = new
        if new and not (old and (old.heading, old.uri) == (new.heading, new.uri)):
            self._new_headings[concept_id] = shown_heading(new)
            for key in (label_key(new.heading), code_key(new.uri)):
                self._new_keys.setdefault((new.scheme, key), concept_id)

    def moves(self) -> Iterator[tuple[str, Move]]:
        stated: dict[str, set[str]] = defaultdict(set)
        children = set(self._restated)
        for concept_id, concept in self._restated.items():
            children.update(self._earlier.stated_children(concept_id))
            if concept:
                for child, parent in self._stated_pairs(concept):
                    stated[child].add(parent)
        for child in sorted(children | set(stated)):
            parents = self._earlier.parents(child)
            old = {parent for parent, _ in parents}
            new = {parent for parent, stater in parents if stater not in self._restated}
            new |= stated[child]
            if old == new:
                continue
            move = Move(
                tuple(sorted(map(self._earlier.heading, old))),
                tuple(sorted(map(self._heading, new))),
            )
            # The IDs alone differ when a heading that was only referenced gets its record.
            if move.old != move.new:
                yield child, move

    def target_heading(self, concept: Concept, link: Link) -> str:
        if link.label:
            return link.label
        return self._heading(self._target(concept, link)) or link.id or link.uri

    def _stated_pairs(self, concept: Concept) -> Iterator[tuple[str, str]]:
        for link in _hierarchical_links(concept):
            target = self._target(concept, link)
            if not target or target == concept.id:
                continue
            if link.relation is Relation.BROADER:
                yield concept.id, target
            else:
                yield target, concept.id

    def _target(self, concept: Concept, link: Link) -> str:
        """The earlier link tables know neither the edit's new records nor its new headings."""
        scheme = link.scheme or concept.scheme
        by_id = f"{scheme}:{link.id or link.label}"
        if by_id in self._new_headings or (link.id and self._earlier.heading(by_id)):
            return by_id
        if link.uri and (scheme, code_key(link.uri)) in self._new_keys:
            return self._new_keys[scheme, code_key(link.uri)]
        by_label = self._new_keys.get((scheme, label_key(link.label)))
        return by_label or self._earlier.target(concept, link)

    def _heading(self, concept_id: str) -> str:
        known = self._new_headings.get(concept_id) or self._earlier.heading(concept_id)
        return known or concept_id.partition(":")[2]


def _hierarchical_links(concept: Concept | None) -> set[Link]:
    if concept is None:
        return set()
    return {link for link in concept.links if link.relation in _HIERARCHICAL}
