from unittest.mock import Mock

import pytest

from authority.errors import RequestError
from search_api.core.hits import Via
from search_api.core.index import Index
from search_api.core.parameters import depth_and_ids
from search_api.operations.search import search
from search_api.operations.search.facet_values import facet_values
from search_api.operations.search.facets import FACETS


def counts(values):
    return {item.value: item.count for item in values}


def labels(answer):
    return [item.label for item in answer.items]


def test_hits_say_what_matched(thesaurus):
    hit = search(thesaurus, "电脑").items[0]
    assert (hit.id, hit.match.label, hit.match.role, hit.via) == (
        "t:计算机",
        "电脑",
        "variant",
        None,
    )
    assert [hit.match.by for hit in search(thesaurus, "处理数据").items] == ["note"]


def test_added_hits_follow_the_matches_and_name_their_link(thesaurus):
    answer = search(thesaurus, "电脑", narrower=2, broader=1, related=1)
    assert labels(answer)[:5] == ["计算机", "微机", "量子计算机", "笔记本", "机器"]
    assert answer.items[3].via == Via("narrower", "t:计算机", "计算机", 2)
    assert {hit.via.relation for hit in answer.items[5:]} == {"related"}
    assert counts(answer.facets["scheme"]) == {"t": answer.total} == {"t": 7}
    assert answer.exhaustive


def test_filing_order_keeps_the_reasons(thesaurus):
    answer = search(thesaurus, "电脑", narrower=2, sort="filing")
    assert labels(answer) == ["笔记本", "计算机", "量子计算机", "微机"]
    assert [bool(hit.match) for hit in answer.items] == [False, True, False, False]


@pytest.mark.parametrize("sort", ["relevance", "filing"])
@pytest.mark.parametrize("text", ["", "机"])
def test_pages_add_up(thesaurus, text, sort):
    def ids(**page):
        return [hit.id for hit in search(thesaurus, text, sort=sort, facets=(), **page).items]

    whole = ids(limit=1000)
    assert [
        key for offset in range(0, len(whole), 7) for key in ids(offset=offset, limit=7)
    ] == whole


def test_every_facet_has_labels_in_both_languages(thesaurus):
    def named(lang):
        facets = search(thesaurus, facet_limit=100, lang=lang).facets
        assert list(facets) == list(FACETS)
        return {(name, item.value): item.label for name, items in facets.items() for item in items}

    chinese, english = named(""), named("en")
    for key, both in {
        ("scheme", "clc"): ("中国图书馆分类法", "Chinese Library Classification"),
        ("type", "person"): ("个人", "Person"),
        ("status", "referenced"): ("仅被引用", "Referenced only"),
        ("class", "clc:T"): ("工业技术", "工业技术"),
        ("broader", "t:计算机"): ("计算机", "computer"),
        ("related", "t:计算机"): ("计算机", "computer"),
        ("top", "t:机器"): ("机器", "machine"),
        ("source", "甲卷"): ("甲卷", "甲卷"),
        ("language", "chi"): ("汉语", "Chinese"),
        ("dynasty", "清"): ("清", "清"),
    }.items():
        assert (chinese[key], english[key]) == both


def test_a_selection_keeps_its_siblings_counts_and_narrows_the_other_facets(thesaurus):
    answer = search(thesaurus, filters={"dynasty": ["清", "晋"]})
    assert answer.total == 2
    assert counts(answer.facets["dynasty"]) == {"清": 1, "晋": 1, "隋": 1}
    assert {item.value for item in answer.facets["dynasty"] if item.selected} == {"清", "晋"}
    assert counts(answer.facets["type"]) == {"person": 2}
    assert search(thesaurus, filters={"dynasty": "清", "scheme": "t"}).total == 0


def test_a_selected_value_is_listed_however_rare(thesaurus):
    answer = search(thesaurus, filters={"type": ["place", "genre"]}, facets="type", facet_limit=1)
    assert [item.value for item in answer.facets["type"]] == ["class", "place", "genre"]
    assert counts(answer.selected["type"]) == {"place": 1, "genre": 0}
    assert (list(answer.facets), answer.more) == (["type"], ("type",))


def test_class_drills_down_a_level_at_a_time(thesaurus):
    def level(*chosen):
        return search(thesaurus, filters={"scheme": "t", "class": chosen})

    assert counts(level().facets["class"]) == {"clc:I": 1, "clc:T": 7}
    assert list(counts(level("T").facets["class"]).items()) == [("clc:TN", 1), ("clc:TP", 6)]
    answer = level("TP3")
    assert answer.total == 5
    assert counts(answer.facets["class"]) == {"clc:TP31": 3, "clc:TP38": 2}
    assert counts(answer.class_siblings) == {"clc:TP18": 1, "clc:TP3": 5}
    assert [step.notation for step in answer.class_path] == ["T", "TP", "TP3"]
    assert level("clc:TP3") == level("ｔｐ3") == answer
    assert level("TP18", "I").total == 2
    assert level("no such class").total == 0


@pytest.mark.parametrize(("built", "listed"), [("TP312C", "clc:TP312"), ("I712.45", "clc:I3/7")])
def test_a_built_number_selects_its_nearest_class(thesaurus, built, listed):
    (chosen,) = search(thesaurus, filters={"class": built}).selected["class"]
    assert chosen.value == listed


def test_broader_includes_every_descendant_once(thesaurus):
    answer = search(thesaurus, filters={"broader": ["t:微机", "t:便携设备"]})
    assert (answer.total, set(labels(answer))) == (2, {"笔记本", "超极本"})


def test_a_long_facet_is_paged_and_searched(thesaurus):
    whole = facet_values(thesaurus, "broader", limit=1000)
    pages = [
        facet_values(thesaurus, "broader", offset=offset, limit=8) for offset in range(0, 24, 8)
    ]
    assert tuple(item for page in pages for item in page.items) == whole.items
    assert {page.total for page in pages} == {len(whole.items)}

    def found(name, text, **options):
        return counts(facet_values(thesaurus, name, find=text, **options).items)

    for text in ("微机", "weiji", "微機"):
        assert found("broader", text) == {"t:微机": 2}
    assert found("broader", "微机", q="超极本") == {"t:微机": 1}
    assert found("broader", "钢琴") == {}
    assert found("source", "jia") == found("source", "甲") == {"甲卷": 3}
    assert found("class", "tp31", filters={"scheme": "t"}) == {"clc:TP31": 3}
    assert found("class", "", filters={"scheme": "t", "class": "T"}) == {"clc:TN": 1, "clc:TP": 6}


def test_counts_over_everything_are_kept_for_the_generation(thesaurus):
    older, newer = (Mock(wraps=thesaurus.snapshot, manifest=thesaurus.manifest) for _ in range(2))
    first = search(Index(older))
    searches = older.search.call_count
    assert search(Index(older)) == first
    assert (older.count_facets.call_count, older.search.call_count) == (1, searches)
    assert search(Index(newer)) == first
    assert newer.count_facets.call_count == 1


@pytest.mark.parametrize("options", [{}, {"sort": "filing"}, {"filters": {"scheme": "t"}}])
def test_facets_are_asked_for_among_the_very_hits_of_the_page(thesaurus, options):
    snapshot = Mock(wraps=thesaurus.snapshot, manifest=thesaurus.manifest)
    search(Index(snapshot), "计算机", narrower=1, facets=["type", "broader"], **options)
    page, facets = snapshot.search_with_facets.call_args.args
    assert [facet.query for facet in facets[:2]] == [page.hits] * 2


def test_a_url_may_give_broader_as_a_depth_and_as_a_filter():
    assert depth_and_ids("broader", ["t:微机", "2", ""]) == (2, ("t:微机",))
    assert depth_and_ids("broader", ["ALL"]) == ("all", ())
    with pytest.raises(RequestError, match="broader must be a depth"):
        depth_and_ids("broader", ["微机"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"filters": {"colour": "red"}}, "A filter must be one of scheme, type"),
        ({"filters": {"type": "people"}}, "type must be one of topic, person"),
        ({"filters": {"source": list(map(str, range(201)))}}, "201 values"),
        ({"facets": ["colour"]}, "facets must be one of"),
        ({"sort": "date"}, "sort must be one of relevance, filing"),
        ({"offset": 9_990}, "offset must be from 0 to 9,980"),
        ({"limit": 1_001}, "limit must be from 0 to 1,000"),
        ({"related": "far"}, "related must be a depth"),
    ],
)
def test_refusals(thesaurus, options, message):
    with pytest.raises(RequestError, match=message):
        search(thesaurus, **options)
