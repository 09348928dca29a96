"""The tutorial, followed in a browser from the address that the demo prints."""

import re
from io import BytesIO
from urllib.parse import urljoin

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from python_calamine import load_workbook

from tests.support.commands import running

COLUMNS = {
    "词号": "编号",
    "规范用词": "主题词或类名",
    "俗称": "同义词（代）",
    "所属大类": "上位词（属）",
    "中图号": "中图分类号",
}
PROPER_NAMES = {"English", "Excel", "xlsx", "CSV", "CNMARC", "MARC", "SKOS", "URI", "UTC", "ISBN"}
PROPER_NAMES |= {"Koha", "Alma"}
DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    const drop = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
    document.querySelector(".drop").dispatchEvent(drop);
}"""


@pytest.fixture
def demo(workplace):
    with running("demo") as (process, _):
        yield re.search(r"http://\S+", process.announcement)[0]


def press(page, name):
    page.get_by_role("button", name=name, exact=True).press("Enter")


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name, exact=True).first.click()


def reads(page, text):
    """Wait for the text, and check that the page is all Chinese."""
    expect(page.locator("main")).to_contain_text(text)
    page.wait_for_load_state()
    assert set(re.findall("[A-Za-z]{3,}", page.inner_text("body"))) <= PROPER_NAMES


def drop_practice_file(page, name):
    follow(page, "管理")
    reads(page, "数据是临时的")
    with page.expect_download() as started:
        page.locator("a[download]").get_by_text(name, exact=True).click()
    download = started.value
    page.evaluate(DROP, [download.suggested_filename, list(download.path().read_bytes())])
    reads(page, "这是预览")


def test_the_tutorial(page, demo):
    with page.expect_response("**/manage/session"):
        page.goto(demo)
    assert "secret" not in page.url

    drop_practice_file(page, "茶文化词表")
    reads(page, "没有认出哪一列是主题词")
    for header, field in COLUMNS.items():
        page.get_by_label(f"“{header}”读作").select_option(label=field)
    press(page, "重新预览")
    reads(page, "新建“茶文化词表”")
    assert Axe().run(page).violations_count == 0
    press(page, "载入")
    reads(page, "已载入，")

    page.get_by_role("combobox").fill("longjing")
    page.get_by_role("option", name="龙井茶").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("龙井茶")

    drop_practice_file(page, "茶书目录")
    expect(page.get_by_label("书目", exact=True)).to_be_checked()
    press(page, "载入")
    reads(page, "已载入，")
    page.goto(urljoin(demo, "/works?q=乌龙茶"))
    reads(page, "岩茶十讲")

    drop_practice_file(page, "茶文化词表（修订）")
    page.get_by_label("删除（整体替换）").check()
    expect(page.get_by_role("button", name="载入")).to_have_count(0)
    press(page, "重新预览")
    reads(page, "新增 2 · 修改 2 · 删除 1")
    press(page, "载入")
    reads(page, "已载入，")
    follow(page, "查看变更")
    reads(page, "茶点")
    expect(page.get_by_role("row", name="改名")).to_contain_text(
        re.compile("龙井茶.*西湖龙井", re.S)
    )

    follow(page, "管理")
    assert Axe().run(page).violations_count == 0
    page.get_by_text("撤销修订 5").press("Enter")
    press(page, "确认撤销")
    reads(page, "已撤销")

    follow(page, "管理")
    page.locator(".holdings").get_by_role("link", name="茶文化词表").click()
    with page.expect_download() as started:
        page.locator("#download").get_by_role("link", name="Excel").click()
    reads(page, "茶文化词表")
    rows = (
        load_workbook(BytesIO(started.value.path().read_bytes())).get_sheet_by_index(0).to_python()
    )
    cells = {cell for row in rows for cell in row}
    assert (len(rows), "茶点" in cells, "西湖龙井" in cells) == (21, True, False)
