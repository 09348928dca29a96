"""The query tree in Elasticsearch's query language."""

from collections.abc import Iterator, Sequence

from engines.elastic.mappings import Json
from engines.limits import check_fuzzy, check_prefix, tier_step
from engines.protocol import Search
from engines.query import EVERYTHING, And, Fuzzy, Not, Or, Phrase, Prefix, Query, Range, Term, Terms
from engines.schema import FIELDS, FieldKind, Table
from engines.validation import MAX_TERM_BYTES, indexed_token

MAX_TERMS = 65_536
"""The default of `index.max_terms_count`. A longer list is split."""

_GROUPS = (And, Or)
_NOTHING: Json = {"match_none": {}}

_TOKENISED = {
    table: {
        name for name, field in fields.items() if field.kind in (FieldKind.TOKENS, FieldKind.TEXT)
    }
    for table, fields in FIELDS.items()
}


def scored(search: Search) -> Json:
    """Scores a document by its boosts, and by a step for each tier from its own to the last."""
    table, step = search.table, tier_step(search)
    tiers = search.tiers or (EVERYTHING,)
    by_tier = [
        _constant_score(table, tier, step * (len(tiers) - number))
        for number, tier in enumerate(tiers)
    ]
    first_tier = {"dis_max": {"queries": by_tier}}
    if search.query == EVERYTHING and not search.boosts:
        return first_tier
    boosts = [_constant_score(table, boost.query, boost.weight) for boost in search.boosts]
    return {
        "bool": {"filter": translate(table, search.query), "must": first_tier, "should": boosts}
    }


def tier_and_boosts(search: Search, score: float) -> tuple[int, int]:
    """Takes apart a score that `scored` gave."""
    steps, boosts = divmod(round(score), tier_step(search))
    return max(len(search.tiers), 1) - steps, boosts


def _constant_score(table: Table, query: Query, score: int) -> Json:
    return {"constant_score": {"filter": translate(table, query), "boost": score}}


def translate(table: Table, query: Query) -> Json:
    match query:
        case Term():
            return _terms(table, query.field, [query.value])
        case Terms():
            return _terms(table, query.field, query.values)
        case Or():
            return _any(table, query)
        case And() | Not():
            return _all(table, query)
        case Prefix():
            check_prefix(query)
            return {"prefix": {query.field: query.value}}
        case Phrase():
            return {"match_phrase": {query.field: " ".join(map(indexed_token, query.tokens))}}
        case Range():
            bounds = {"gte": query.start or ""}
            if query.stop is not None:
                bounds["lt"] = query.stop
            return {"range": {query.field: bounds}}
        case Fuzzy():
            check_fuzzy(query)
            # The default rewrite would keep only the 50 nearest terms.
            fuzzy = {"value": query.value, "fuzziness": query.edits, "rewrite": "constant_score"}
            return {"fuzzy": {query.field: fuzzy}}


def _all(table: Table, query: Query) -> Json:
    required, excluded = [], []
    for clause in _flattened([query], And):
        if isinstance(clause, Not):
            excluded.append(translate(table, clause.clause))
        else:
            required.append(translate(table, clause))
    if not excluded and not required:
        return {"match_all": {}}
    if not excluded and len(required) == 1:
        return required[0]
    return {"bool": {"filter": required, "must_not": excluded}}


def _any(table: Table, query: Query) -> Json:
    """The terms of one field are gathered, since a `terms` query counts as a single clause."""
    clauses: list[Json] = []
    terms: dict[str, list[str]] = {}
    for clause in _flattened([query], Or):
        if isinstance(clause, Term):
            terms.setdefault(clause.field, []).append(clause.value)
        elif isinstance(clause, Terms):
            terms.setdefault(clause.field, []).extend(clause.values)
        else:
            clauses.append(translate(table, clause))
    clauses += [_terms(table, field, values) for field, values in terms.items()]
    return _either(clauses)


def _terms(table: Table, field: str, values: Sequence[str]) -> Json:
    if field in _TOKENISED[table]:
        values = [indexed_token(value) for value in values]
    # Lucene refuses to look for a term that is too long to have been indexed.
    values = [value for value in values if len(value.encode()) <= MAX_TERM_BYTES]
    if len(values) == 1:
        return {"term": {field: values[0]}}
    starts = range(0, len(values), MAX_TERMS)
    return _either([{"terms": {field: values[start : start + MAX_TERMS]}} for start in starts])


def _either(clauses: list[Json]) -> Json:
    if not clauses:
        return _NOTHING
    if len(clauses) == 1:
        return clauses[0]
    return {"bool": {"should": clauses}}


def _flattened(clauses: Sequence[Query], kind: type[And] | type[Or]) -> Iterator[Query]:
    """The clauses with needless nesting removed, since the cluster limits a query's depth."""
    for clause in clauses:
        if isinstance(clause, _GROUPS) and (isinstance(clause, kind) or len(clause.clauses) == 1):
            yield from _flattened(clause.clauses, kind)
        else:
            yield clause
