"""Which concept a link means."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from analyzers.clc.notation import normalize
from analyzers.messages import short_list
from authority.headings import Likeness
from authority.model import AGENTS, CLC, GROUPINGS, ConceptType, Relation
from authority.stored_message import packed
from indexer.linking.label_lookup import (
    Candidate,
    LabelLookup,
    Provenance,
    best,
    code_key,
    parse_heading,
)
from indexer.sqlite import scheme_of
from indexer.store.validation import CONTROL

_NAMED_RIVALS = 5

_REDIRECTS = frozenset({Relation.SUCCESSOR, Relation.COMPONENT, Relation.MAPPED})
"""The links that may be led by a variant to its heading.

The others may not: 汉语主题词表 has 宇宙 as a synonym of 世界, and also as a term of its own that
is related to 太空. To follow the synonym would relate 太空 to 世界.
"""


class MatchMethod:
    """How an edge found its target."""

    EXACT = ""
    FOLDED = "folded"
    """Also by a name whose qualifiers are in another form, or not all given."""
    VARIANT = "variant"
    REFERENCE = "reference"
    SCHEDULE = "schedule"
    SELF = "self"
    """With this and the next, an edge has no target."""
    UNRESOLVED = "unresolved"


class UnresolvedLink(NamedTuple):
    """A row of `links`, and the type of its source."""

    source: str
    position: int
    relation: str
    kind: str
    id: str
    uri: str
    label: str
    scheme: str
    type: str
    source_type: str

    @property
    def target_scheme(self) -> str:
        return self.scheme or scheme_of(self.source)

    @property
    def expected_type(self) -> str:
        if self.type:
            return self.type
        if self.scheme == CLC:
            return ConceptType.CLASS
        if self.relation == Relation.MEMBER:
            return ConceptType.TOPIC
        return ConceptType.COLLECTION if self.relation == Relation.MEMBER_OF else self.source_type

    @property
    def is_numbered(self) -> bool:
        """Whether it names a class by number. A caption then adds nothing: hundreds read 其他."""
        return bool(self.id) and self.expected_type == ConceptType.CLASS

    @property
    def label_as_id(self) -> str:
        """The local ID that a target known only by this link gets: a class number, or the label."""
        return CONTROL.sub(" ", normalize(self.id) if self.is_numbered else self.label)

    @property
    def keys(self) -> list[str]:
        """Every key that resolving it may look up."""
        keys = [code_key(code) for code in (self.id, self.uri, self.label_as_id) if code]
        if self.label:
            keys += parse_heading(self.label).keys
        return keys


class LinkTarget(NamedTuple):
    target: str
    method: str
    rivals: str | bytes = ""
    """The other concepts that fit as well, in words."""


class LinkResolver:
    """For one step of linking, during which no label changes."""

    def __init__(self, lookup: LabelLookup, wholes: Mapping[str, str]) -> None:
        """`wholes` says what each scheme is part of."""
        self._lookup = lookup
        self._wholes = wholes
        self._tied = lru_cache(maxsize=1_000)(self._tied_by_label)

    def resolve(self, link: UnresolvedLink) -> LinkTarget:
        """Try the ID, the URI and then the label."""
        found = _by_code(link, self._lookup)
        count = len(found)
        # A mapping that names no scheme says only that the heading belongs to another vocabulary.
        labelled = link.label.strip() and (link.scheme or link.relation != Relation.MAPPED)
        if not found and labelled:
            found, count = self._first_by_label(link)
        if found:
            target, *rivals = found
            if target.id == link.source:
                return LinkTarget("", MatchMethod.SELF)
            if count == 1:
                return LinkTarget(target.id, _method(target))
            named = short_list([rival.id for rival in rivals], _NAMED_RIVALS, total=count - 1)
            return LinkTarget(target.id, _method(target), packed(named))
        # A record can vouch for a heading in its own vocabulary, but not in another's.
        own = scheme_of(link.source)
        if labelled and link.target_scheme in (own, self._wholes.get(own)) and link.label_as_id:
            return LinkTarget(f"{link.target_scheme}:{link.label_as_id}", MatchMethod.REFERENCE)
        return LinkTarget("", MatchMethod.UNRESOLVED)

    def _first_by_label(self, link: UnresolvedLink) -> tuple[list[Candidate], int]:
        """The first few of the best candidates, and how many there are.

        Where many concepts bear a heading, they are compared once for all the links to it.
        """
        if len(self._lookup.with_heading(link.label)) > _NAMED_RIVALS:
            tied = self._tied(link._replace(source=f"{scheme_of(link.source)}:", position=0))
            others = (target for target in tied.values() if target.id != link.source)
            if first := list(islice(others, 1 + _NAMED_RIVALS)):
                return first, len(tied) - 1 if link.source in tied else len(tied)
        found = _by_label(link, self._lookup)
        return found, len(found)

    def _tied_by_label(self, link: UnresolvedLink) -> dict[str, Candidate]:
        return {target.id: target for target in _by_label(link, self._lookup)}


def _method(target: Candidate) -> str:
    if not target.text:
        return MatchMethod.EXACT
    if target.is_variant:
        return MatchMethod.VARIANT
    return MatchMethod.EXACT if target.likeness is Likeness.AS_WRITTEN else MatchMethod.FOLDED


def _by_code(link: UnresolvedLink, lookup: LabelLookup) -> list[Candidate]:
    scheme = link.target_scheme
    if link.id:
        found = _recorded(lookup.with_id(f"{scheme}:{link.id}"))
        found = found or _in_scheme(scheme, _recorded(lookup.with_code(link.id)))
        if found:
            return best(found, lambda target: (target.id == link.source, target.is_deprecated))
    found = _recorded(lookup.with_code(link.uri)) if link.uri else []
    return best(found, lambda target: (target.id == link.source, target.scheme != scheme))


def _by_label(link: UnresolvedLink, lookup: LabelLookup) -> list[Candidate]:
    scheme, expected = link.target_scheme, link.expected_type
    eligible = [] if link.is_numbered else _eligible(link, lookup.with_heading(link.label))
    whole_labels = [target for target in eligible if target.likeness <= Likeness.FOLDED]
    found = (
        _in_scheme(scheme, whole_labels)
        or _recorded(lookup.with_id(f"{scheme}:{link.label_as_id}"))
        or _in_scheme(scheme, eligible)
    )
    if not (found or link.scheme or expected == link.source_type or expected in GROUPINGS):
        # Names and subjects are kept in separate files, which refer to each other by heading.
        found = [target for target in eligible if target.type == link.type]
    return best(found, lambda target: (target.id == link.source, target.precedence(expected)))


def _eligible(link: UnresolvedLink, candidates: list[Candidate]) -> list[Candidate]:
    """A link may name a term that has no record, so it is held more strictly than a subject."""
    eligible = []
    for target in _recorded(candidates):
        if (target.type in GROUPINGS) != (link.expected_type in GROUPINGS):
            continue
        if target.is_variant and link.relation not in _REDIRECTS:
            continue
        may_lack_qualifiers = link.expected_type in AGENTS and target.id != link.source
        if target.likeness <= (Likeness.PARTIAL_NAME if may_lack_qualifiers else Likeness.FOLDED):
            eligible.append(target)
    return eligible


def _in_scheme(scheme: str, candidates: list[Candidate]) -> list[Candidate]:
    return [target for target in candidates if target.scheme == scheme]


def _recorded(candidates: list[Candidate]) -> list[Candidate]:
    """Without the referenced terms, which depend on the outcome of linking."""
    return [target for target in candidates if target.provenance != Provenance.REFERENCE]
