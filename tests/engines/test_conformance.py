"""What both engines must answer alike, at the places where their libraries differ."""

import pytest

from authority.errors import EngineError, RequestError
from engines.limits import MAX_FUZZY_LENGTH, MAX_PREFIX_LENGTH
from engines.protocol import MAX_WINDOW, FacetRequest, Found, Page, Search
from engines.query import And, Fuzzy, Not, Or, Phrase, Prefix, Range, Term, Terms
from engines.schema import Table
from engines.validation import MAX_TERM_BYTES
from tests.support.documents import MANIFEST, concept, numbered, payloads, put

LONGEST = "𠮷" * (MAX_TERM_BYTES // 4 - 1)
MANY = MAX_WINDOW + 50
SIBLINGS = [f"word{a}{b}" for a in "abcdefghij" for b in "abcdefghij"]
ODD_IDS = ["a/b?c#d", "_search", " ", "a\nb", "A", "a", "长" * 200, "长" * 200 + "x"]

SPECIAL = [
    concept("two-labels", 1, characters=["北 京", "东 站"], notes=["a b", "", "c"]),
    concept("one-label", 2, characters=["东 京"], notes=["x" * 70_000 + " tail"]),
    concept(LONGEST + "1", 3, payload="long-1", text=[LONGEST + "1"], broader=[LONGEST + "1"]),
    concept(LONGEST + "2", 4, payload="long-2", text=[LONGEST + "2"], words=[LONGEST + "2"]),
    concept("large", 5, payload='"\\\n\u2028𠮷\x00' * 100_000),
    *(
        concept(word, 100 + n, words=[word], sound=[f"zhongguo{word}"])
        for n, word in enumerate(SIBLINGS)
    ),
    *(concept(key, 300 + n) for n, key in enumerate(ODD_IDS)),
]


def crowd():

    for n, row in enumerate(numbered(MANY, 1_000, scheme="crowd")):
        yield row | {"related": [f"r{n % 5_000}"], "codes": [f"code{n}"]}


@pytest.fixture(scope="module")
def snapshot(new_engine):
    engine = new_engine(shards=3)
    with engine.build() as build:
        put(build, Table.CONCEPTS, SPECIAL)
        put(build, Table.RECORDS, [{"id": "e", "payload": "entry"}])
        put(build, Table.CONCEPTS, crowd())
        build.publish(MANIFEST)
    return engine.snapshot()


def test_a_phrase_never_straddles_two_values(snapshot):
    assert payloads(snapshot, Phrase("characters", ("东", "京"))) == ["one-label"]
    assert payloads(snapshot, Phrase("characters", ("京", "东"))) == []
    assert payloads(snapshot, Phrase("notes", ("b", "c"))) == []


def test_a_token_of_any_length_is_found_whole_and_not_in_part(snapshot):
    assert payloads(snapshot, Phrase("notes", ("x" * 70_000, "tail"))) == ["one-label"]
    assert payloads(snapshot, Term("notes", "x" * 255)) == []


def test_the_longest_terms_are_told_apart_by_their_last_character(snapshot):
    assert payloads(snapshot, Term("text", LONGEST + "1")) == ["long-1"]
    assert payloads(snapshot, Terms("words", (LONGEST + "1", LONGEST + "2"))) == ["long-2"]
    assert payloads(snapshot, Range("filing", LONGEST + "2")) == ["long-2"]
    assert payloads(snapshot, order="filing", descending=True, limit=2) == ["long-2", "long-1"]
    assert payloads(snapshot, Prefix("text", LONGEST[:MAX_PREFIX_LENGTH])) == ["long-1", "long-2"]
    assert snapshot.get(Table.CONCEPTS, [LONGEST + "2", LONGEST]) == {LONGEST + "2": "long-2"}
    assert snapshot.count_facets([FacetRequest(Table.CONCEPTS, "broader")]) == [
        [(LONGEST + "1", 1)]
    ]


def test_a_term_too_long_to_index_matches_nothing(snapshot):
    beyond = LONGEST * 3
    assert payloads(snapshot, Or((Term("text", beyond), Terms("words", (beyond, "z"))))) == []
    assert snapshot.get(Table.CONCEPTS, [beyond]) == {}


def test_any_text_can_be_an_id(snapshot):
    asked = [*ODD_IDS, "", "absent", ODD_IDS[0]]
    assert snapshot.get(Table.CONCEPTS, asked) == {key: key for key in ODD_IDS}
    assert payloads(snapshot, Terms("id", tuple(ODD_IDS))) == ODD_IDS
    assert snapshot.get(Table.CONCEPTS, []) == {}


def test_a_payload_comes_back_as_it_was(snapshot):
    assert snapshot.get(Table.CONCEPTS, ["large"]) == {"large": SPECIAL[4]["payload"]}
    assert snapshot.get(Table.RECORDS, ["e", "large"]) == {"e": "entry"}


def test_a_table_without_documents_is_empty(snapshot):
    assert snapshot.search(Search(Table.WORKS, count=True)) == Page([], 0)
    assert snapshot.count_facets([FacetRequest(Table.FINDINGS, "code")]) == [[]]
    assert snapshot.get(Table.WORKS, ["e"]) == {}


def test_a_correction_and_a_prefix_reach_every_term(snapshot):
    assert payloads(snapshot, Fuzzy("words", "word", 2)) == SIBLINGS
    assert payloads(snapshot, Fuzzy("words", "owrdab", 1)) == ["wordab"]
    assert payloads(snapshot, Fuzzy("words", "𠮷a物ｚ" * (MAX_FUZZY_LENGTH // 4), 2)) == []
    assert payloads(snapshot, Prefix("sound", "zhongguoword")) == SIBLINGS
    for prefix, total in [("code", MANY), ("code1", 1_161), ("code10", 161), ("code1.", 0)]:
        search = Search(Table.CONCEPTS, Prefix("codes", prefix), limit=0, count=True)
        assert snapshot.search(search).total == total


def test_totals_are_exact_beyond_the_window(snapshot):
    search = Search(
        Table.CONCEPTS, Term("scheme", "crowd"), offset=MAX_WINDOW - 1, limit=1, count=True
    )
    assert snapshot.search(search) == Page([Found(f"n{1_000 + MAX_WINDOW - 1:06}", 0)], MANY)


def test_more_ids_than_the_window_can_be_fetched(snapshot):
    keys = [row["id"] for row in crowd()]
    assert snapshot.get(Table.CONCEPTS, keys) == {key: key for key in keys}


def test_counts_are_exact_where_no_shard_sees_a_value_as_common(snapshot):
    """The first 50 values occur thrice and the other 4,950 twice, scattered over the shards."""
    thrice = [(value, 3) for value in sorted(f"r{n}" for n in range(50))]
    assert snapshot.count_facets(
        [FacetRequest(Table.CONCEPTS, "related", limit=limit) for limit in (5, 52)]
    ) == [
        thrice[:5],
        [*thrice, ("r100", 2), ("r1000", 2)],
    ]


def test_lists_of_terms_may_be_any_length(snapshot):
    values = (*(f"absent{n}" for n in range(70_000)), "wordaa")
    assert payloads(snapshot, Terms("words", values)) == ["wordaa"]
    assert payloads(snapshot, Or(tuple(Term("words", v) for v in values[-40_000:]))) == ["wordaa"]


def test_needless_nesting_costs_no_depth(snapshot):
    query = Term("words", "wordaa")
    for _ in range(60):
        query = And((Or((query,)), Not(Term("words", "absent"))))
    assert payloads(snapshot, query) == ["wordaa"]


def test_a_thousand_tiers_keep_their_order(snapshot):
    tiers = [Term("id", f"n{n:06}") for n in range(1_999, 999, -1)]
    page = snapshot.search(Search(Table.CONCEPTS, tiers=tiers, offset=998))
    assert page.found == [Found("n001001", 998), Found("n001000", 999)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"offset": MAX_WINDOW, "limit": 1}, "at most 10,000"),
        ({"offset": -1}, "negative"),
        ({"query": Fuzzy("words", "word", 3)}, "at most 2 edits"),
        ({"query": Fuzzy("words", "w" * (MAX_FUZZY_LENGTH + 1), 1)}, "1 to 64 characters"),
        ({"query": Fuzzy("words", "", 1)}, "1 to 64 characters"),
        ({"query": Prefix("text", "w" * (MAX_PREFIX_LENGTH + 1))}, "prefix"),
        ({"query": Term("words", "\ud800")}, "Unicode"),
        ({"query": Phrase("notes", ("a", "\ud800"))}, "Unicode"),
        ({"query": Range("filing", "\ud800")}, "Unicode"),
        ({"tiers": [Prefix("text", "\ud800")]}, "Unicode"),
    ],
)
def test_a_search_past_a_limit_is_refused(snapshot, options, message):
    with pytest.raises(RequestError, match=message):
        snapshot.search(Search(Table.CONCEPTS, **options))


def test_other_questions_past_a_limit_are_refused(snapshot):
    with pytest.raises(RequestError, match="10,000"):
        snapshot.count_facets([FacetRequest(Table.CONCEPTS, "related", limit=MAX_WINDOW + 1)])
    with pytest.raises(RequestError, match="Unicode"):
        snapshot.count_facets([FacetRequest(Table.CONCEPTS, "related", among=("\ud800",))])
    for key in ("\ud800", "\ud800" * 200):
        with pytest.raises(RequestError, match="Unicode"):
            snapshot.get(Table.CONCEPTS, [key])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"words": [LONGEST + "12345"]}, "`words` is longer than 32,000 bytes"),
        ({"filing": LONGEST + "12345"}, "`filing` is longer"),
        ({"colour": "red"}, "unknown field `colour`"),
        ({"rank": 2**63}, "rank"),
        ({"scheme": 7}, "scheme"),
        ({"payload": {}}, "payload"),
    ],
)
def test_a_document_that_an_engine_would_mangle_is_refused_by_name(engine, change, message):
    with engine.build() as build, pytest.raises(EngineError, match=f"bad-one.*{message}"):
        put(build, Table.CONCEPTS, [concept("bad-one") | change])


def test_searches_sent_together_give_what_each_gives_alone(snapshot):
    searches = [
        Search(Table.CONCEPTS, limit=3, count=True),
        Search(Table.CONCEPTS, Term("id", "absent")),
        Search(Table.CONCEPTS, order="filing", descending=True, offset=2, limit=5),
    ]
    for wanted in ([], searches, [*searches, Search(Table.WORKS)]):
        assert list(snapshot.search_each(wanted)) == list(map(snapshot.search, wanted))
