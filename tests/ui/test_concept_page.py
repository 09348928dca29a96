"""What real vocabularies bring: many languages, wide levels, and classes in odd places."""

from contextlib import closing

import pytest
from httpx import Response

from authority.model import Concept, ConceptType, Label, Link, Note, Relation, Role, Scheme
from engines.connect import open_engine
from tests.support.indexing import publish
from tests.support.pages import Page
from tests.support.serving import client_of

TRANSLATIONS = {
    "en": "Jurassic",
    "ja": "侏羅紀",
    "de": "Jura",
    "fi": "jurakausi",
    "pt-BR": "Jurássico",
}


def term(heading, *, under="", labels=(), notes=()):
    links = (Link(Relation.BROADER, id=under),) if under else ()
    return Concept("t", heading, (Label(heading, lang="zh"), *labels), links=links, notes=notes)


def listed_class(scheme, number, caption, under=""):
    links = (Link(Relation.BROADER, id=under),) if under else ()
    labels = (Label(caption),)
    return Concept(scheme, number, labels, ConceptType.CLASS, notation=number, links=links)


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    data = tmp_path_factory.mktemp("concept-page")
    labels = [Label(text, Role.TRANSLATION, lang) for lang, text in TRANSLATIONS.items()]
    concepts = [
        term("中生代"),
        term("侏罗纪", under="中生代", labels=[*labels, Label("ジュラ紀", Role.VARIANT)]),
        term(
            "白垩纪",
            under="中生代",
            notes=tuple(Note(f"n-{lang}", lang=lang) for lang in TRANSLATIONS),
        ),
        *(term(heading, under="侏罗纪") for heading in ("中侏罗世", "早侏罗世", "晚侏罗世")),
        term("孤词"),
        term("矿物"),
        *(term(f"矿物{number}", under="矿物") for number in range(60)),
        listed_class("clc", "Z", "综合性图书"),
        listed_class("clc", "ZY", "附表", "Z"),
        listed_class("clc", "②", "世界地区表", "ZY"),
        listed_class("clc", "②3", "亚洲", "②"),
        listed_class("clc", "TP3", "计算技术"),
        listed_class("clc", "TP31", "计算机软件", "TP3"),
        Scheme("t-classes", "范畴表", part_of="t"),
        listed_class("t-classes", "TP3", "计算机技术"),
        listed_class("other", "TP3", "陶瓷"),
    ]
    with closing(open_engine(None, data)) as engine:
        publish(engine, data, concepts)
        with client_of(engine) as client:
            yield client


def between(response, start, end):
    """The part of a page from one piece of markup to another."""
    return Page(Response(200, text=response.text.partition(start)[2].partition(end)[0]))


def branch_of(reader, id):
    return between(reader.get(f"/concepts/{id}"), 'class="branch"', "</nav>")


def test_the_hierarchy_is_beside_the_record_in_filing_order(reader):
    shown = [text for text, _ in branch_of(reader, "t:侏罗纪").links]
    assert shown == ["中生代", "白垩纪", "侏罗纪", "晚侏罗世", "早侏罗世", "中侏罗世"]
    assert "下位词 晚侏罗世 早侏罗世 中侏罗世" in Page(reader.get("/concepts/t:侏罗纪")).text


def test_a_long_level_leads_to_the_tree(reader):
    assert branch_of(reader, "t:矿物7").link("另有 59 个").startswith("/tree?parent=t:")
    assert branch_of(reader, "t:矿物").link("另有 45 个").startswith("/tree?parent=t:")


def test_many_languages_are_folded_and_named(reader):
    folded = between(reader.get("/concepts/t:侏罗纪"), 'class="folded">', "</details>").text
    assert folded.startswith("另有 4 种语言")
    assert "芬兰语 jurakausi" in folded
    assert "葡萄牙语 (BR) Jurássico" in folded
    assert "Jurassic" not in folded
    notes = between(reader.get("/concepts/t:白垩纪"), 'class="folded">', "</details>").text
    assert "德语 n-de" in notes


def test_japanese_has_no_pinyin(reader):
    labels = reader.get("/api/v1/concepts/t:侏罗纪").json()["labels"]
    assert [label["text"] for label in labels if label["pinyin"]] == ["侏罗纪"]
    lines = reader.get("/api/v1/browse?limit=200").json()["items"]
    assert [line["label"] for line in lines if not line["pinyin"]] == ["ジュラ紀"]


def test_auxiliary_tables_under_a_class_are_a_tree_of_their_own(reader):
    tables = Page(reader.get(Page(reader.get("/tree?scheme=clc")).link("通用复分表")))
    table = Page(reader.get(tables.link("② 世界地区表")))
    assert table.link("②3 亚洲")
    assert "综合性图书" not in table.text
    assert "综合性图书" not in Page(reader.get("/concepts/clc:②3")).text


def test_a_class_is_suggested_once(reader):
    def suggested(**parameters):
        found = reader.get("/api/v1/suggest", params={"q": "TP3", **parameters}).json()
        return sorted(hit["id"] for hit in found["items"])

    assert suggested(limit=3) == ["clc:TP3", "clc:TP31", "other:TP3"]
    assert suggested(scheme="t-classes") == ["t-classes:TP3"]
    assert "范畴表" in between(reader.get("/search?q=TP3"), 'class="hits', "</ol>").text


def test_every_other_format_and_download_is_served(reader):
    formats = between(reader.get("/concepts/t:侏罗纪"), "其他格式", "</ul>").links
    files = [link for link in Page(reader.get("/schemes/t")).links if "/export" in link[1]]
    assert (len(formats), len(files)) == (6, 5)
    for name, url in formats + files:
        response = reader.get(url, headers={"Accept": "text/html"})
        assert response.status_code == 200, name
        assert "html" not in response.headers["Content-Type"], name


def test_the_copy_box_is_on_a_phones_first_screen(page, site):
    page.set_viewport_size({"width": 375, "height": 667})
    page.goto(f"{site}/concepts/topics:T1002")
    box = page.locator(".cataloguing .field").first.bounding_box()
    assert box["y"] + box["height"] < 667
