"""The real vault on both engines, with three shards on Elasticsearch: the same answers."""

import random
from collections import Counter

from engines.protocol import Search
from engines.schema import Table
from search_api.core.index import Index, decode_summary
from search_api.operations.expand import expand
from search_api.operations.search import search
from search_api.operations.suggest import suggest

REQUESTS = 1_000


def drawn_summaries(index, draw):
    """Concepts from all over the ranking, in runs of twenty."""
    for offset in draw.sample(range(0, 9_980, 20), 10):
        for order, descending in [("rank", False), ("rank", True), ("filing", False)]:
            page = Search(
                Table.CONCEPTS, order=order, descending=descending, offset=offset, limit=20
            )
            yield from (
                decode_summary(found.payload) for found in index.snapshot.search(page).found
            )


def typed(summary, draw):
    """One of the ways in which someone might look for a concept."""
    label = draw.choice(summary.labels)
    text, cut = label.text, draw.randint(1, len(label.text))
    ways = [
        text,
        text[:cut],
        text[cut - 1 :],
        text[: cut - 1] + text[cut:],
        summary.notation,
        "".join(summary.path[-1:]) + text + "入门",
    ]
    if label.analyzed.readings:
        syllables = label.analyzed.readings[0].split()
        spelt = "".join(syllables)
        ways += [spelt, spelt[: 2 * cut], "".join(syllable[0] for syllable in syllables)]
        ways += [text[:cut] + "".join(syllables[cut:]), f"{text[:2]} {text[-2:]}"]
    return draw.choice([way[:60] for way in ways if way.strip()])


def request(summary, draw):
    text = typed(summary, draw)
    kind = draw.choices([suggest, search, expand], [5, 3, 2])[0]
    if kind is suggest:
        return (
            kind,
            text,
            {"limit": draw.choice([10, 30]), "scheme": draw.choice([(), summary.scheme])},
        )
    if kind is expand:
        depths = {name: draw.choice([0, 1, 2]) for name in ("narrower", "broader", "related")}
        return kind, summary.label, depths
    filters = [{}, {}, {"status": summary.status}, {"broader": summary.broader}]
    options = {"filters": draw.choice(filters), "offset": draw.choice([0, 0, 20])}
    return kind, draw.choice([text] * 9 + [""]), options | {"narrower": draw.choice([0, 0, 1])}


def test_a_thousand_requests_get_the_same_answers(elasticsearch_url, vault_engines):
    embedded, cluster = (
        Index(vault_engines(kind).snapshot()) for kind in ("embedded", "elasticsearch")
    )
    draw = random.Random(2026)
    with_hits = Counter()
    for summary in draw.choices(list(drawn_summaries(embedded, draw)), k=REQUESTS):
        ask, text, options = request(summary, draw)
        answer = ask(embedded, text, **options)
        assert ask(cluster, text, **options) == answer, (ask.__name__, text, options)
        hits = answer.matches if ask is expand else answer.items
        if hits:
            with_hits[ask] += 1
    assert min(with_hits[ask] for ask in (suggest, search, expand)) > 100
