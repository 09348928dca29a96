"""The three users' journeys in Chromium, and every page checked by axe."""

import csv
import json

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

EVERY_PAGE = [
    "/",
    "/search?q=计算机&class=TP3&type=topic&narrower=1",
    "/search?q=qqqzzzqqq",
    "/search/broader",
    "/concepts/topics:T1002",
    "/tree?parent=clc:TP3",
    "/browse?from=计算鸡",
    "/schemes/topics",
    "/changes",
    "/expand?q=电脑 李密",
    "/works?q=化学",
    "/resolve?headings=电脑%0A计算机%0A李密%0A唐诗评论%0A区块链",
    "/workbench?title=美国小说&subject=电脑$y美国$x李密&class=I712.4&class=B813&find=小说",
    "/search?q=美国小说",
    "/docs",
    "/nowhere",
]


def clipboard(page):
    return page.evaluate("navigator.clipboard.readText()")


def test_a_cataloguer_types_initials_and_copies_the_field(page, site):
    page.goto(site)
    page.get_by_role("combobox").press_sequentially("dn")
    first = page.get_by_role("option").first
    expect(first).to_contain_text("电脑 → 计算机")
    expect(first.locator("mark")).to_have_text("电脑")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")

    expect(page.get_by_role("heading", level=1)).to_have_text("计算机")
    page.get_by_role("button", name="CNMARC 606").click()
    expect(page.locator("#announcement")).to_have_text("已复制")
    assert clipboard(page).startswith("606 0#$3T1002$a计算机")

    page.locator(".neighbourhood").get_by_role("link", name="量子计算机").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("量子计算机")


def test_copying_works_where_the_browser_withholds_the_clipboard_api(page, site):
    page.add_init_script(
        "window.kept = navigator.clipboard; delete Navigator.prototype.clipboard"
    )  # as on an intranet's plain HTTP
    page.goto(f"{site}/concepts/names:N1029?lang=en")
    page.get_by_role("button", name="Copy heading").click()
    assert page.evaluate("kept.readText()") == "鲁迅 (1881-1936)"


def test_an_opac_integrator_expands_a_sentence_and_takes_the_query(page, site):
    page.goto(f"{site}/expand")
    page.get_by_label("读者的检索词").fill("关于电脑和人工智能的书")
    page.get_by_label("检索式语法").select_option("elasticsearch")
    page.get_by_label("字段名").fill("topic")
    page.get_by_label("字段名").press("Enter")

    expect(page.locator(".subjects li")).to_have_text(["电脑 → 计算机", "人工智能"])
    expect(page.locator("#expanded")).to_contain_text("量子计算机上的机器学习札记")
    expect(page.get_by_role("row", name="人工智能 › 机器学习 › 深度学习")).to_be_visible()
    page.get_by_role("button", name="复制检索式").click()
    copied = json.loads(clipboard(page))
    with page.expect_navigation() as arrival:
        page.get_by_role("link", name="JSON").click()
    assert arrival.value.json()["query"] == copied

    page.goto(f"{site}/expand?q=物理化学")
    expect(page.locator("#expanded")).to_contain_text("从电化学到锂离子电池")
    expect(page.locator("#plain")).not_to_contain_text("从电化学到锂离子电池")


def test_a_librarian_drills_down_goes_back_and_finds_what_is_wrong(page, site):
    page.goto(f"{site}/search?q=化学&type=topic")
    everything = page.locator("#total").inner_text()
    classes = page.get_by_role("group", name="分类")
    for name in ("O 数理科学和化学", "O6 化学", "O64 物理化学"):
        classes.get_by_role("link", name=name).click()
    expect(page.locator(".chips")).to_contain_text("O64")
    expect(page.locator(".hits")).to_contain_text("电化学")
    expect(page.locator(".hits")).not_to_contain_text("分析化学")

    with page.expect_download() as download:
        page.get_by_role("link", name="下载 CSV").click()
    rows = list(csv.reader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert [row[1] for row in rows[1:]] == page.locator(".hits .heading").all_inner_texts()

    page.go_back()
    expect(page.locator(".chips")).to_contain_text("O6 化学")
    page.get_by_role("link", name="取消 分类").click()
    expect(page.locator("#total")).to_have_text(everything)

    page.get_by_role("link", name="词表", exact=True).click()
    page.get_by_role("link", name="盲参照").click()
    page.locator(".findings").get_by_role("link", name="计算机", exact=True).click()
    page.get_by_role("complementary").get_by_role("link", name="等级浏览").click()
    expect(page.locator(".nodes")).to_contain_text("模拟计算机")


def test_a_pasted_list_gets_its_resolutions_and_a_url(page, site):
    page.goto(f"{site}/resolve")
    page.get_by_role("textbox").fill("电脑\n\n李密\n唐诗评论")
    page.get_by_role("button", name="核对").click()
    expect(page.locator("tbody .tag")).to_have_text(["非规范形式", "有歧义", "已停用"])
    page.goto(page.url)
    expect(page.locator("tbody tr").last).to_contain_text("唐诗 + 诗歌评论")


def test_the_reference_sends_what_its_forms_describe(page, site):
    page.goto(f"{site}/docs")
    for path, expected in (("concepts/{id}", "人工智能理论"), ("resolve", '"status"')):
        form = page.locator(f'[data-try="/api/v1/{path}"]')
        form.get_by_role("button").click()
        expect(form.locator("pre")).to_contain_text("200 OK")
        expect(form.locator("pre")).to_contain_text(expected)


@pytest.mark.parametrize(("colours", "width", "lang"), [("light", 1280, ""), ("dark", 360, "en")])
def test_every_page_fits_and_has_no_serious_axe_finding(
    page, site, complaints, colours, width, lang
):
    page.emulate_media(color_scheme=colours)
    page.set_viewport_size({"width": width, "height": 800})
    faults = []
    for path in EVERY_PAGE:
        page.goto(f"{site}{path}{'&' if '?' in path else '?'}lang={lang}")
        if path == "/":
            page.get_by_role("combobox").fill("jsj")
            expect(page.get_by_role("listbox")).to_be_visible()
            page.keyboard.press("ArrowDown")
        # The reference's operations and schemas are all alike, and axe is slow on so many.
        page.evaluate("""document.querySelectorAll(
            ".reference section:nth-of-type(n + 2):not(#widget, #shapes), .shape:nth-of-type(n + 3)"
        ).forEach(part => part.remove())""")
        faults += [
            (path, violation["id"], violation["nodes"][0]["html"])
            for violation in Axe().run(page).response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append((path, "wider than the window"))
    assert faults == []
    assert "404" in complaints.pop()  # the browser's own word on /nowhere
