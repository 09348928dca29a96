"""A book is finished on the workbench, in Chromium by keyboard alone, and by plain requests."""

import re
from html import unescape

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.serving import client_of

MOST_TABS = 80


def tab_to(page, target):
    expect(target).to_be_visible()
    for _ in range(MOST_TABS):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab does not reach {target}")


def enter(page, text=""):
    page.keyboard.insert_text(text)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def copy_all(page):
    tab_to(page, page.get_by_role("button", name="全部复制"))
    page.keyboard.press("Enter")
    expect(page.locator("#announcement")).to_have_text("已复制")
    return page.evaluate("navigator.clipboard.readText()").splitlines()


def fields_on(response):
    return [unescape(line) for line in re.findall(r'class="field"><code>(.*?)<', response.text)]


def test_a_ming_history_gets_a_subdivided_heading_and_a_period(page, site):
    page.goto(f"{site}/workbench")
    expect(page.get_by_label("题名")).to_be_focused()
    enter(page, "明代江南市镇经济研究")
    tab_to(page, page.get_by_role("link", name="F129.48"))
    enter(page)
    tab_to(page, page.get_by_label("添加主题词或名称"))
    enter(page, "市镇经济")
    expect(page.get_by_label("“市镇经济”的复分类型")).to_be_focused()
    tab_to(page, page.get_by_role("link", name="$z 明代"))
    enter(page)
    expect(page.get_by_label("“市镇经济”的复分类型")).to_be_focused()
    page.keyboard.press("y")
    page.keyboard.press("Tab")
    enter(page, "江南")
    tab_to(page, page.get_by_role("link", name="前移“江南”"))
    enter(page)
    assert copy_all(page) == ["606 0#$a市镇经济$y江南$z明代", "690 ##$aF129.48$v5"]
    assert Axe().run(page).violations_count == 0


def test_an_american_novel_is_built_from_its_parts(page, site):
    page.goto(f"{site}/workbench")
    tab_to(page, page.get_by_label("添加分类号"))
    page.keyboard.insert_text("各国文学")
    expect(page.get_by_role("option").first).to_contain_text("I3/7")
    page.keyboard.press("ArrowDown")
    enter(page)
    for label, value in (("地区", "美国"), ("细目", "小说"), ("时代", "现代")):
        tab_to(page, page.get_by_role("combobox", name=label, exact=True))
        enter(page, value)
    assert copy_all(page) == ["690 ##$aI712.45$v5"]
    assert "class=I712.45" in page.url


def test_slash_goes_to_the_search_box_and_hits_are_copied(page, site):
    page.goto(f"{site}/search?q=电脑&lang=en")
    page.locator(".hits").get_by_role("button").first.press("Enter")
    expect(page.locator("#announcement")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == "计算机"
    page.goto(f"{site}/schemes")
    page.keyboard.press("/")
    page.keyboard.type("I3/7")
    expect(page.get_by_role("combobox")).to_have_value("I3/7")
    page.get_by_role("combobox").fill("rgzn")
    expect(page.get_by_role("option").first).to_contain_text("人工智能")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == "人工智能"


def test_words_offer_built_numbers(visitor):
    assert "I712.4" in visitor.get("/search?q=美国小说").text
    assert "class=I712.4#" in visitor.get("/workbench?do=class&text=美国小说").text


def test_each_element_is_checked(visitor):
    subjects = ["电脑$x会计$y美国$z1949-1978$j无此形式", "李密"]
    found = visitor.get("/api/v1/fields", params={"subject": subjects, "number": "B813"}).json()
    computer, homonyms = found["subjects"]
    statuses = [element["status"] for element in computer["elements"]]
    assert statuses == ["variant", "authorized", "table", "date", "unknown"]
    assert computer["field"].startswith("606 0#$3T1002$a计算机$x会计$y美国$z1949-1978$j无此形式")
    assert len(homonyms["elements"][0]["alternatives"]) == 2
    assert not [line for line in found["fields"] if line.startswith("690")]


def test_the_house_style_is_the_servers_until_the_page_overrides_it(embedded_sample):
    style = ["delimiter=ǂ", "pinyin=A", "system=topics:CT", "ids=no", "edition=4"]
    book = "/workbench?subject=电脑$y美国&class=TP3"
    with client_of(embedded_sample, style=style) as client:
        assert fields_on(client.get(book)) == [
            "606 0#ǂa计算机ǂAji suan jiǂy美国ǂ2CT",
            "690 ##ǂaTP3ǂv4",
        ]
        changed = client.get(f"{book}&do=style&marc=marc21&delimiter=ǂ&system.topics=cct")
        assert fields_on(changed) == ["084 ##ǂaTP3ǂ2clc", "650 #7ǂa计算机ǂz美国ǂ2cct"]
        assert "delimiter" not in str(changed.url)
        assert "690 ##▼aTP3▼v4" in fields_on(client.get("/concepts/clc:TP3?delimiter=▼"))
        assert client.get("/api/v1/concepts/clc:TP3").json()["fields"]["cnmarc"] == [
            "690 ##ǂaTP3ǂv4"
        ]


@pytest.mark.parametrize(
    "request_",
    [
        "do=build&n=1&place=火星",
        "do=build&n=9&place=美国",
        "do=subdivision&n=1&code=q&text=研究",
        "do=subject&text=$x研究",
        "do=style&edition=第五版",
    ],
)
def test_a_refusal_keeps_the_book(visitor, request_):
    response = visitor.get(f"/workbench?subject=会计&class=TP3&{request_}")
    assert (response.status_code, 'role="alert"' in response.text) == (400, True)
    assert fields_on(response)[-1] == "690 ##$aTP3$v5"


@pytest.mark.parametrize(
    ("id", "restriction"),
    [("clc:B813", "alternative"), ("clc:I3/7", "span"), ("clc-tables:②712", "auxiliary")],
)
def test_what_may_not_go_on_a_book_is_labelled_and_has_no_field(visitor, id, restriction):
    detail = visitor.get(f"/api/v1/concepts/{id}").json()
    assert (detail["restriction"], detail["fields"]) == (restriction, {"cnmarc": [], "marc21": []})
    assert 'class="notice"' in visitor.get(f"/concepts/{id}").text


def test_a_term_gives_no_field_for_its_alternative_class(visitor):
    detail = visitor.get("/api/v1/concepts/topics:T4013").json()
    assert not [line for line in detail["fields"]["cnmarc"] if "B813" in line]
    assert [problem["code"] for problem in detail["class_problems"]] == ["alternative"]
