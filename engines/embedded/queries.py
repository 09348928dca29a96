"""The query tree as tantivy queries."""

from collections.abc import Callable
from functools import lru_cache

import tantivy
from tantivy import Occur
from tantivy import Query as Native

from engines.embedded.tables import prefix_field, schema_of, sort_term
from engines.limits import check_fuzzy, check_prefix
from engines.query import And, Fuzzy, Not, Or, Phrase, Prefix, Query, Range, Term, Terms
from engines.schema import FIELDS, FieldKind, Table
from engines.validation import indexed_token

ALL = Native.all_query()

_FEW_TERMS = 16
"""Up to so many terms are searched as a union. More go into a bit set as large as the table."""

_SPELLINGS: dict[FieldKind, Callable[[str], str]] = {
    FieldKind.TOKENS: indexed_token,
    FieldKind.TEXT: indexed_token,
    FieldKind.ORDER: sort_term,
}

_COMMON_PREFIX = 500
_LAST_CHARACTER = "\U0010ffff"

_REMEMBERED_TOKENS = 10_000


class _Terms:
    """Looks terms up. It is apart from `Compiler`, whose caches would otherwise form a cycle."""

    def __init__(self, table: Table, searcher: tantivy.Searcher) -> None:
        self._schema = schema_of(table)
        self._frequency = searcher.doc_freq
        self._spell = {
            name: _SPELLINGS[field.kind]
            for name, field in FIELDS[table].items()
            if field.kind in _SPELLINGS
        }

    def one(self, field: str, value: str) -> Native | None:
        if field in self._spell:
            value = self._spell[field](value)
        if not self._frequency(field, value):
            return None
        return Native.term_query(self._schema, field, value, "basic")

    def few(self, field: str, values: tuple[str, ...]) -> Native | None:
        return union([self.one(field, value) for value in values])

    def many(self, field: str, values: tuple[str, ...]) -> Native:
        if field in self._spell:
            values = tuple(map(self._spell[field], values))
        return Native.term_set_query(self._schema, field, values)


class Compiler:
    """Compiles for one table. Terms are looked up first, as a search costs far more than that."""

    def __init__(self, table: Table, index: tantivy.Index) -> None:
        self._schema = schema_of(table)
        self._searcher = index.searcher()
        self._frequency = self._searcher.doc_freq
        self._parse = index.parse_query
        self._grams = {
            name: (prefix_field(name), field.prefix_length) for name, field in FIELDS[table].items()
        }
        self._lookup = _Terms(table, self._searcher)
        # Tokens are few, as syllables are, and each keystroke of pinyin asks for dozens.
        self._token_fields = {
            name for name, field in FIELDS[table].items() if field.kind is FieldKind.TOKENS
        }
        self._token = lru_cache(_REMEMBERED_TOKENS)(self._lookup.one)
        self._tokens = lru_cache(_REMEMBERED_TOKENS)(self._lookup.few)

    def compile(self, query: Query) -> Native | None:
        """`None` if the query plainly matches nothing, and `ALL` itself if everything."""
        match query:
            case Term():
                if query.field in self._token_fields:
                    return self._token(query.field, query.value)
                return self._lookup.one(query.field, query.value)
            case Prefix():
                check_prefix(query)
                return self._prefix(query.field, query.value)
            case And():
                return self._all(query.clauses)
            case Or():
                return union([self.compile(clause) for clause in query.clauses])
            case Terms():
                return self._terms(query.field, query.values)
            case Phrase():
                return self._phrase(query.field, query.tokens)
            case Not():
                return self._all((query,))
            case Range():
                return self._range(query.field, query.start or "", query.stop)
            case Fuzzy():
                check_fuzzy(query)
                return Native.fuzzy_term_query(self._schema, query.field, query.value, query.edits)

    def _terms(self, field: str, values: tuple[str, ...]) -> Native | None:
        if len(values) > _FEW_TERMS:
            return self._lookup.many(field, values)
        if field in self._token_fields:
            return self._tokens(field, values)
        return self._lookup.few(field, values)

    def _prefix(self, field: str, value: str) -> Native | None:
        grams, length = self._grams[field]
        if 0 < len(value) <= length:
            return self._lookup.one(grams, value)
        if not value:
            return self._expand(field, value)
        candidates = self._frequency(grams, value[:length])
        if not candidates:
            return None
        if candidates > _COMMON_PREFIX and value.isalnum():
            # A range is quicker than listing its terms, if the parser can take it as written.
            stop = value + _LAST_CHARACTER
            return union([self._parse(f"{field}:[{value} TO {stop}}}"), self._expand(field, stop)])
        return self._expand(field, value)

    def _expand(self, field: str, prefix: str) -> Native | None:
        terms = self._searcher.terms_with_prefix(field, prefix)
        return self._terms(field, tuple(term for term, _ in terms))

    def _phrase(self, field: str, tokens: tuple[str, ...]) -> Native | None:
        if len(tokens) < 2:
            return self._terms(field, tokens)
        terms: list[str | tuple[int, str]] = []
        for token in tokens:
            terms.append(indexed_token(token))
            if not self._frequency(field, terms[-1]):
                return None
        return Native.phrase_query(self._schema, field, terms)

    def _range(self, field: str, start: str, stop: str | None) -> Native | None:
        if stop is not None and stop <= start:
            return None
        if not start and stop is None:
            return ALL
        # The binding builds a range of text only through its parser.
        upper = "*]" if stop is None else sort_term(stop) + "}"
        return self._parse(f"{field}:[{sort_term(start)} TO {upper}")

    def _all(self, clauses: tuple[Query, ...]) -> Native | None:
        required, excluded = [], []
        for clause in clauses:
            if isinstance(clause, Not):
                part = self.compile(clause.clause)
                if part is not None:
                    excluded.append((Occur.MustNot, part))
                continue
            part = self.compile(clause)
            if part is None:
                return None
            if part is not ALL:
                required.append((Occur.Must, part))
        if not required:
            required.append((Occur.Must, ALL))
        if not excluded and len(required) == 1:
            return required[0][1]
        return Native.boolean_query(required + excluded)


def union(queries: list[Native | None]) -> Native | None:
    kept = [query for query in queries if query is not None]
    if not kept:
        return None
    if len(kept) == 1:
        return kept[0]
    return Native.boolean_query([(Occur.Should, query) for query in kept])


def intersection(first: Native, second: Native) -> Native:
    if first is ALL:
        return second
    if second is ALL:
        return first
    return Native.boolean_query([(Occur.Must, first), (Occur.Must, second)])


def count_of(searcher: tantivy.Searcher, query: Native) -> int:
    count: int = searcher.search(query, 1, True).count  # type: ignore[attr-defined]
    return count
