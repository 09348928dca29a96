"""Documents for the engines' own tests, and the answers that a plain reading of a query gives."""

from collections import Counter

from analyzers.analyzer import ANALYZER_VERSION
from engines.payloads import Manifest
from engines.protocol import Document, Found, Page, Search
from engines.query import EVERYTHING, And, Fuzzy, Not, Or, Phrase, Prefix, Range, Term, Terms
from engines.schema import FIELDS, SCHEMA_VERSION, FieldKind, Table

MANIFEST = Manifest(SCHEMA_VERSION, ANALYZER_VERSION, "2026-01-01T00:00:00Z")


def concept(key, rank=0, **fields):
    """The fields of a concept's document. Unless it is given another, its payload is its ID."""
    return {"id": key, "payload": key, "rank": rank, "filing": key, **fields}


def numbered(count, start=0, **fields):
    return [concept(f"n{n:06}", n, **fields) for n in range(start, start + count)]


def put(build, table, rows):
    build.put(table, (Document(row["id"], build.encode(table, row)) for row in rows))


def publish(engine, rows, *, base=None, deleted=(), manifest=MANIFEST):
    with engine.build(base) as build:
        put(build, Table.CONCEPTS, rows)
        build.delete(Table.CONCEPTS, deleted)
        return build.publish(manifest)


def payloads(snapshot, query=EVERYTHING, limit=100, **options):
    page = snapshot.search(Search(Table.CONCEPTS, query, limit=limit, **options))
    return [found.payload for found in page.found]


def expected_page(rows, search):
    tiers = search.tiers or [EVERYTHING]
    hits = []
    for row in sorted(rows, key=lambda row: row[search.order], reverse=search.descending):
        tier = next((n for n, tier in enumerate(tiers) if matches(row, tier)), None)
        if tier is not None and matches(row, search.query):
            hits.append((tier, row))

    def score(row):
        return sum(boost.weight for boost in search.boosts if matches(row, boost.query))

    def place(hit):
        tier, row = hit
        return tier, -score(row)

    shown = sorted(hits, key=place)[search.offset : search.offset + search.limit]
    return Page(
        [Found(row["payload"], tier, score(row)) for tier, row in shown],
        len(hits) if search.count else None,
        shown[-1][1]["filing"] if shown and search.order == "filing" else "",
    )


def expected_counts(rows, request):
    counts = Counter(
        value
        for row in rows
        if matches(row, request.query)
        for value in set(_values(row, request.field))
        if request.among is None or value in request.among
    )
    return sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))[: request.limit]


def matches(row, query):
    match query:
        case And(clauses):
            return all(matches(row, clause) for clause in clauses)
        case Or(clauses):
            return any(matches(row, clause) for clause in clauses)
        case Not(clause):
            return not matches(row, clause)
        case Phrase(field, tokens):
            texts = [tuple(filter(None, text.split(" "))) for text in _values(row, field)]
            return any(_has_phrase(text, tokens) for text in texts)
    terms = _values(row, query.field)
    if query.field != "id" and FIELDS[Table.CONCEPTS][query.field].kind in (
        FieldKind.TOKENS,
        FieldKind.TEXT,
    ):
        terms = [token for text in terms for token in text.split(" ") if token]
    return any(_accepts(query, term) for term in terms)


def _has_phrase(text, tokens):
    return any(text[start : start + len(tokens)] == tokens for start in range(len(text)))


def _accepts(query, term):
    match query:
        case Term(_, value):
            return term == value
        case Terms(_, values):
            return term in values
        case Prefix(_, value):
            return term.startswith(value)
        case Range(_, start, stop):
            return (start is None or start <= term) and (stop is None or term < stop)
        case Fuzzy(_, value, edits):
            return _within(value, term, edits)


def _within(a, b, edits):
    if edits < 0 or not a or not b:
        return max(len(a), len(b)) <= edits
    if a[0] == b[0]:
        return _within(a[1:], b[1:], edits)
    steps = [(a[1:], b), (a, b[1:]), (a[1:], b[1:])]
    if a[:2] == b[:2][::-1]:
        steps.append((a[2:], b[2:]))
    return any(_within(rest_a, rest_b, edits - 1) for rest_a, rest_b in steps)


def _values(row, field):
    value = row.get(field, [])
    return [value] if isinstance(value, str) else value
