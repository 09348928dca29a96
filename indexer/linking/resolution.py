"""Which concept a link means."""

from collections.abc import Mapping
from typing import NamedTuple

from analyzers.notation import normalize
from analyzers.qualifiers import split
from authority.model import AGENTS, CLC, GROUPINGS, ConceptType, Relation
from indexer.linking.names import (
    Candidate,
    Names,
    Provenance,
    best,
    code_key,
    core_key,
    label_key,
)
from indexer.sqlite import scheme_of
from indexer.store.validation import CONTROL
from indexer.summary import short_list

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
        if self.label and self.expected_type in AGENTS:
            keys.append(core_key(split(self.label).core))
        return [*keys, label_key(self.label)] if self.label else keys


class LinkTarget(NamedTuple):
    target: str
    method: str
    rivals: str = ""
    """The other concepts that fit as well, in words."""


def resolve(link: UnresolvedLink, names: Names, wholes: Mapping[str, str]) -> LinkTarget:
    """Try the ID, the URI and then the label. `wholes` says what each scheme is part of."""
    found = _by_code(link, names)
    method = MatchMethod.EXACT
    # A mapping that names no scheme says only that the heading belongs to another vocabulary.
    labelled = link.label.strip() and (link.scheme or link.relation != Relation.MAPPED)
    if not found and labelled:
        found = _by_label(link, names)
        if found and found[0].text:
            inexact = MatchMethod.FOLDED if found[0].text != link.label else MatchMethod.EXACT
            method = MatchMethod.VARIANT if found[0].is_variant else inexact
    if found and found[0].id == link.source:
        return LinkTarget("", MatchMethod.SELF)
    if found:
        return LinkTarget(found[0].id, method, short_list([one.id for one in found[1:]]))
    # A record can vouch for a heading in its own vocabulary, but not in another's.
    own = scheme_of(link.source)
    if labelled and link.target_scheme in (own, wholes.get(own)) and link.label_as_id:
        return LinkTarget(f"{link.target_scheme}:{link.label_as_id}", MatchMethod.REFERENCE)
    return LinkTarget("", MatchMethod.UNRESOLVED)


def _by_code(link: UnresolvedLink, names: Names) -> list[Candidate]:
    scheme = link.target_scheme
    if link.id:
        found = _real(names.with_id(f"{scheme}:{link.id}")) or [
            one for one in _real(names.bearing(code_key(link.id))) if one.scheme == scheme
        ]
        if found:
            return best(found, lambda one: (one.id == link.source, one.is_deprecated))
    found = _real(names.bearing(code_key(link.uri))) if link.uri else []
    return best(found, lambda one: (one.id == link.source, one.scheme != scheme))


def _by_label(link: UnresolvedLink, names: Names) -> list[Candidate]:
    scheme, expected = link.target_scheme, link.expected_type

    def flaws(one: Candidate) -> tuple[bool, ...]:
        itself, inexact = one.id == link.source, one.text != link.label
        return itself, one.is_variant, one.partly, inexact, one.type != expected, one.is_deprecated

    bearers = _eligible(link, names.bearing(label_key(link.label)))
    found = [one for one in bearers if one.scheme == scheme] or _real(
        names.with_id(f"{scheme}:{link.label_as_id}")
    )
    namesakes: list[Candidate] = []
    if not found and expected in AGENTS:
        others = [one for one in names.namesakes(link.label) if one.id != link.source]
        namesakes = _eligible(link, others)
        found = [one for one in namesakes if one.scheme == scheme]
    if not found and not link.scheme and expected != link.source_type:
        # Names and subjects are kept in separate files, which refer to each other by heading.
        found = [
            one
            for one in bearers + namesakes
            if one.type == link.type and expected not in GROUPINGS
        ]
    return best(found, flaws)


def _eligible(link: UnresolvedLink, bearers: list[Candidate]) -> list[Candidate]:
    """A caption is never taken for a term, nor a term for one."""
    return [
        one
        for one in _real(bearers)
        if not link.is_numbered
        and (one.type in GROUPINGS) == (link.expected_type in GROUPINGS)
        and (not one.is_variant or link.relation in _REDIRECTS)
    ]


def _real(candidates: list[Candidate]) -> list[Candidate]:
    """Without the referenced terms, which depend on the outcome of linking."""
    return [one for one in candidates if one.provenance != Provenance.REFERENCE]
