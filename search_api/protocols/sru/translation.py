"""From a parsed query to the engine's query, and the tiers that put its best matches first."""

import re
from typing import NamedTuple

from analyzers import keys
from analyzers.folding import has_hanzi
from analyzers.notation import normalize
from authority.model import CLC
from engines.query import EVERYTHING, NOTHING, Not, Prefix, Query, Term, all_of, any_of
from search_api.core.limits import MAX_QUERY_LENGTH
from search_api.core.parameters import one_of
from search_api.matching import exact_label_query, heading_query
from search_api.matching.exact import TERMS
from search_api.protocols.sru.cql import Clause, Tree
from search_api.protocols.sru.diagnostics import Code, DiagnosticError
from search_api.protocols.sru.indexes import Content, SearchIndex, index_named

MAX_TERMS = 32
"""How many terms a query may have, each word of `any` and `all` being one."""
RELATIONS = ("=", "==", "exact", "adj", "scr", "any", "all")

_RANKING_TERMS = 4
_ESCAPED = re.compile(r"\\(.?)", re.S)
_MASKED = re.compile(r"(\^?)(\**)((?:[^*?^\\]|\\.?)*)(\**)(\^?)", re.S)


class Pattern(NamedTuple):
    text: str
    anchored: bool
    """Whether a match must start where the label does."""
    truncated: bool
    whole: bool


class Translation:
    def __init__(self, tree: Tree) -> None:
        self._count = 0
        self._wanted: list[str] = []
        self.query = self._translate(tree, wanted=True)

    @property
    def tiers(self) -> list[Query]:
        """Whole labels as written, then as pinyin, then beginnings; terms before captions."""
        texts = self._wanted[:_RANKING_TERMS]
        if not texts:
            return []
        written = any_of(exact_label_query(texts), *map(_identified, texts), *map(_numbered, texts))
        whole, begun = (
            any_of(*(heading_query(text, extent=extent) for text in texts))
            for extent in ("exact", "prefix")
        )
        return [all_of(written, TERMS), written, whole, begun, EVERYTHING]

    def _translate(self, tree: Tree, *, wanted: bool) -> Query:
        if isinstance(tree, Clause):
            return self._clause(tree, wanted=wanted)
        first = self._translate(tree.operands[0], wanted=wanted)
        excludes = tree.operator == "not"
        others = [self._translate(one, wanted=wanted != excludes) for one in tree.operands[1:]]
        if excludes:
            return all_of(first, *map(Not, others))
        return all_of(first, *others) if tree.operator == "and" else any_of(first, *others)

    def _clause(self, clause: Clause, *, wanted: bool) -> Query:
        index = index_named(clause.index)
        if clause.relation not in RELATIONS:
            raise DiagnosticError(Code.RELATION, clause.relation)
        if not clause.term.strip() and index.content is not Content.ALL_RECORDS:
            raise DiagnosticError(Code.EMPTY_TERM)
        terms = clause.term.split() if clause.relation in ("any", "all") else [clause.term]
        self._count += len(terms)
        if self._count > MAX_TERMS:
            raise DiagnosticError(Code.BOOLEANS, f"A query may have {MAX_TERMS} terms.")
        if index.content is Content.ALL_RECORDS:
            return EVERYTHING
        patterns = [pattern_of(term, exact=clause.relation in ("==", "exact")) for term in terms]
        if wanted:
            self._wanted += [one.text for one in patterns if one.text]
        queries = [_matching(index, one) for one in patterns]
        combined = any_of(*queries) if clause.relation == "any" else all_of(*queries)
        return all_of(one_of("type", index.types), combined)


def pattern_of(term: str, *, exact: bool = False) -> Pattern:
    found = _MASKED.fullmatch(term.strip())
    if not found:
        bare = _ESCAPED.sub("", term).strip("^")
        code = (
            Code.MASKING if "?" in bare else Code.ANCHORING if "^" in bare else Code.MASK_POSITION
        )
        raise DiagnosticError(code, term)
    start, before, escaped, after, end = found.groups()
    text = _ESCAPED.sub(r"\1", escaped).strip()
    if len(text) > MAX_QUERY_LENGTH:
        raise DiagnosticError(Code.TERM_LENGTH, str(MAX_QUERY_LENGTH))
    if text and before and not after:
        raise DiagnosticError(Code.MASK_POSITION, term)
    if end and not (start or exact):
        raise DiagnosticError(Code.ANCHORING, term)
    # Chinese has no spaces, so there a truncated term starts the heading rather than a word.
    anchored = not before and bool(exact or start or (after and has_hanzi(text)))
    truncated = bool(before or after)
    return Pattern(text, anchored, truncated, bool(exact or end) and not truncated)


def _matching(index: SearchIndex, pattern: Pattern) -> Query:
    text = pattern.text
    if not text:
        return EVERYTHING if pattern.truncated else NOTHING
    if index.content is Content.CLASSES:
        class_id = f"{CLC}:{normalize(text)}"
        if pattern.truncated:
            return any_of(_numbered(text, Prefix), Term("class", class_id))
        return any_of(_numbered(text), Term("classed", class_id))
    if index.content is Content.IDS:
        return _identified(text, Prefix if pattern.truncated else Term)
    extent = "exact" if pattern.whole else "prefix" if pattern.anchored else "inside"
    labels = heading_query(text, extent=extent)
    if index.content is Content.ANYTHING:
        return any_of(labels, _numbered(text), _identified(text))
    return labels


def _numbered(text: str, kind: type[Term | Prefix] = Term) -> Query:
    number = normalize(text)
    return kind("codes", keys.key(keys.NOTATION, number)) if number else NOTHING


def _identified(text: str, kind: type[Term | Prefix] = Term) -> Query:
    return any_of(Term("id", text), kind("codes", keys.key(keys.IDENTIFIER, keys.code(text))))
