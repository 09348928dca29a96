"""The pages as they come from the server, with no JavaScript."""

import csv
import socket
from contextlib import closing
from urllib.parse import urlencode

import pytest

from engines.connect import open_engine
from search_api.core.limits import MAX_HEADINGS
from tests.support.pages import Page
from tests.support.serving import client_of
from ui.paging import Paging

BROWSER = {"Accept": "text/html,*/*"}


@pytest.fixture
def visit(visitor):
    return lambda url: Page(visitor.get(url, headers=BROWSER))


def test_every_example_on_the_home_page_finds_something(client):
    links = Page(client.get("/")).links
    examples = [url for _, url in links if url.startswith("/search?q=")]
    assert len(examples) == 6
    for url in examples:
        assert "total" in Page(client.get(url)).values("id"), url


def test_a_switch_adds_linked_terms_and_says_how(visit):
    plain = visit("/search?q=物理化学&scheme=topics")
    assert "光化学" not in plain.text
    widened = visit(plain.link("下位词"))
    assert "光化学 “物理化学”的下位词" in widened.text
    assert visit(widened.link("下位词")).text == plain.text


def test_a_switch_and_a_filter_of_one_name_leave_each_other_alone(visit):
    page = visit("/search?q=化学&broader=1&broader=topics:T2007")
    assert page.link("上位词").endswith("&broader=topics:T2007")
    assert page.link("取消 上位词").endswith("&broader=1")


def test_paging_reaches_every_result_once(visit):
    page, seen = visit("/search?type=person&sort=filing"), []
    while True:
        seen += [url for _, url in page.links if url.startswith("/concepts/")]
        if "next" not in page.values("rel"):
            break
        page = visit(page.link("下一页"))
    assert f"共 {len(seen)} 条" in page.text
    assert len(set(seen)) == len(seen) > 40


def test_page_numbers_skip_the_middle_and_stop_at_the_window():
    assert Paging(7, 20).numbers(400) == [1, None, 5, 6, 7, 8, 9, None, 20]
    assert Paging(500, 20).stops_short(60_000)
    assert not Paging(500, 20).stops_short(10_000)


def test_a_long_facet_is_searched_and_leads_back(visit):
    values = visit(visit("/search?scheme=topics").link("更多… 上位词") + "&find=rgzn")
    narrowed = visit(values.link("人工智能"))
    assert "取消 上位词 人工智能" in narrowed.text


def test_no_result_offers_a_way_on(visit):
    page = visit("/search?q=唐诗&type=person&dynasty=清")
    assert "共" in visit(page.link("取消筛选条件再试")).text


def test_a_correction_is_announced(visit):
    assert "没有与“物里化学”完全相符" in visit("/search?q=物里化学").text


def test_a_looser_match_says_how_it_matched(visit):
    assert "按名称的罗马字拼写" in visit("/search?q=Xun Lu").text
    assert "按名称的罗马字拼写" not in visit("/search?q=Lu Xun").text


@pytest.mark.parametrize(
    ("heading", "shown"),
    [
        ("鲁迅", ["本名 周树人 zhou shu ren", "字 周豫才", "600 #0$3N1029", "鲁迅杂文选讲"]),
        ("搜索引擎", ["互联网 万维网 搜索引擎", "图书馆学 信息检索 搜索引擎"]),
        ("电子数字计算机", ["请改用： 计算机"]),
        ("唐诗评论", ["请组配使用： 唐诗 + 诗歌评论"]),
        ("模拟计算机", ["本身尚无记录"]),
        ("I3/7", ["I3/7 各国文学"]),
    ],
)
def test_a_concept_page_identifies_its_concept(visit, heading, shown):
    results = visit(f"/search?q={heading}").links
    text = visit(next(to for _, to in results if to.startswith("/concepts/"))).text
    assert [phrase for phrase in shown if phrase not in text] == []


def test_a_deprecated_heading_offers_no_field_to_copy(visit):
    assert not any("$a" in text for text in visit("/concepts/topics:T1073").values("data-copy"))


def test_the_tree_leads_from_a_main_class_to_its_terms(visit):
    page = visit("/tree?scheme=clc")
    for step in ("O ", "O6 ", "O64 ", "物理化学", "化学动力学"):
        page = visit(page.link(step))
    assert page.link("催化").startswith("/tree?parent=topics:")


def test_the_filing_list_interfiles_references_and_marks_a_gap(visit):
    page = visit("/browse?from=电鸟")
    assert page.text.index("电脑网络 见 计算机网络") < page.text.index("“电鸟”应排在此处")
    assert "电脑网络" in visit(visit(page.link("下一页")).link("上一页")).text


def test_a_cut_expansion_says_so_and_can_be_widened(visit):
    page = visit("/expand?q=化学&limit=3")
    assert "只保留关系最近的 3 个" in page.text
    assert "只保留" not in visit(page.link("放宽到")).text


def test_a_reader_can_choose_between_homonyms(visit):
    page = visit("/expand?q=李密")
    other = next(text for text, to in page.links if text.startswith("李密") and "expand" in to)
    assert f"指定“{other}”" in visit(page.link(other)).text


def test_english_is_kept_from_page_to_page(visit):
    page = visit("/concepts/topics:T1002?lang=en")
    assert "Authorised heading 计算机" in page.text
    assert "计算机" in page.values("data-copy")
    leaving = [text for text, to in page.links if "lang=en" not in to and not to.startswith("#")]
    assert leaving == ["中文"]


def test_a_list_too_long_for_a_url_is_still_resolved(visitor):
    form = {"headings": "電腦\r\n" * MAX_HEADINGS}
    page = Page(visitor.post("/resolve", data=form, follow_redirects=False))
    assert f"非规范形式 {MAX_HEADINGS:,}" in page.text
    download = visitor.post("/resolve", data={**form, "format": "csv"})
    rows = list(csv.reader(download.content.decode("utf-8-sig").splitlines()))
    assert rows[-1][:4] == ["電腦", "非规范形式", "计算机", "topics:T1002"]


def test_a_list_past_the_limit_is_refused_and_kept(visitor):
    page = Page(visitor.post("/resolve", data={"headings": "电脑\n" * MAX_HEADINGS + "末行"}))
    assert page.status == 400
    assert "每次最多核对 1,000 个" in page.text
    assert "末行" in page.text


def test_a_list_sent_in_another_encoding_is_refused_rather_than_garbled(visitor):
    page = Page(visitor.post("/resolve", content=urlencode({"headings": "电脑"}, encoding="gbk")))
    assert page.status == 400
    assert "UTF-8" in page.text


@pytest.mark.parametrize(("value", "is_on"), [("true", True), ("false", False), ("0", False)])
def test_a_switch_in_a_url_means_what_it_does_in_the_api(visit, value, is_on):
    page = visit(f"/expand?q=电脑&both_scripts={value}")
    (box,) = (given for _, given in page.elements if given.get("name") == "both_scripts")
    assert ("checked" in box, "電腦" in page.text) == (is_on, is_on)


def test_the_reference_has_every_route_and_its_examples_work(visit, visitor):
    page = visit("/docs")
    assert set(page.values("data-try")) == set(visitor.get("/openapi.json").json()["paths"])
    examples = [url for _, url in page.links if url.startswith("/api/")]
    assert len(examples) > 8
    assert [url for url in examples if visitor.get(url).status_code != 200] == []


@pytest.mark.parametrize(
    ("url", "status"),
    [
        ("/nowhere", 404),
        ("/concepts/topics:none", 404),
        ("/schemes/none", 404),
        ("/search?page=0", 400),
        ("/search?page=9999", 400),
        ("/search?sort=none", 400),
        ("/search/none", 400),
        ("/browse?cursor=none", 400),
        ("/expand?q=a&field=a b", 400),
    ],
)
def test_an_error_is_a_page_with_a_way_home(visit, url, status):
    page = visit(url)
    assert (page.status, page.link("回到首页")) == (status, "/")


def test_the_api_answers_even_a_browser_with_problem_details(visitor):
    response = visitor.get("/api/v1/concepts/topics:none", headers=BROWSER)
    assert response.headers["Content-Type"] == "application/problem+json"


def test_with_nothing_indexed_the_pages_say_what_to_do(tmp_path):
    with closing(open_engine(None, tmp_path)) as engine, client_of(engine) as client:
        page = Page(client.get("/"))
        assert client.get("/docs").status_code == 200
    assert page.status == 503
    assert "还没有可检索的数据" in page.text


def test_an_engine_out_of_reach_is_not_taken_for_an_empty_one(tmp_path):
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        engine = open_engine(f"http://127.0.0.1:{refusing.getsockname()[1]}", tmp_path)
        with closing(engine):
            response = client_of(engine).get("/search?lang=en")
    assert (response.status_code, response.headers["Retry-After"]) == (503, "5")
    assert "The search engine is not answering" in response.text


def test_the_widget_is_revalidated_and_versioned_files_are_kept(visitor, visit):
    widget = visitor.get("/static/lookup.js")
    assert widget.headers["Cache-Control"] == "no-cache"
    assert (
        visitor.get(widget.url, headers={"If-None-Match": widget.headers["ETag"]}).status_code
        == 304
    )
    assert "immutable" in visitor.get(visit("/").values("src")[0]).headers["Cache-Control"]
