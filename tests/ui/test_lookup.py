"""`<guifan-lookup>` in a cataloguing form of another origin, which has a strict policy."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from authority.model import Concept, Label
from engines.connect import open_engine
from tests.support.indexing import publish
from tests.support.serving import serve

FORM = """<!doctype html><html lang="zh"><meta charset="utf-8"><title>编目</title>
<link rel="icon" href="data:,">
<script src="{guifan}/static/lookup.js" data-field="#subject" data-id-name="subject_id"
  data-scheme="topics"></script>
<form action="/saved">
  <label>主题 <input id="subject" name="subject"></label>
  <guifan-lookup name="person" type="person" fill="id" aria-label="人名"></guifan-lookup>
  <button>保存</button> <button type="reset">清空</button>
</form>"""
MARKUP = "𠮷<img src=x onerror=alert(1)>"


class Cataloguing(BaseHTTPRequestHandler):
    def do_GET(self):
        guifan = self.server.guifan
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.send_header("Content-Security-Policy", f"default-src {guifan}; img-src data:")
        self.end_headers()
        self.wfile.write(FORM.format(guifan=guifan).encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def other_site(embedded_sample):
    with ThreadingHTTPServer(("127.0.0.1", 0), Cataloguing) as server:
        origin = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with serve(embedded_sample, cors=[origin]) as server.guifan:
            yield origin
        server.shutdown()


@pytest.fixture
def field(page, other_site):
    page.goto(other_site)
    page.evaluate("chosen = []; addEventListener('guifan-select', e => chosen.push(e.detail.id))")
    field = page.get_by_role("combobox", name="主题")
    field.focus()
    return field


def test_a_choice_fires_an_event_and_goes_with_the_form(page, field):
    field.fill("電腦")
    page.get_by_role("option").first.click()
    expect(field).to_have_value("计算机")
    expect(field).to_be_focused()
    page.get_by_role("combobox", name="人名").fill("luxun")
    expect(page.get_by_role("option")).to_have_count(1)
    page.get_by_role("option").click()
    assert page.evaluate("chosen") == ["topics:T1002", "names:N1029"]

    page.get_by_role("button", name="保存").click()
    page.wait_for_url("**/saved?*")
    assert page.evaluate("Object.fromEntries(new URLSearchParams(location.search))") == {
        "subject": "计算机",
        "subject_id": "topics:T1002",
        "person": "names:N1029",
    }


@pytest.mark.parametrize("undo", ["edit", "reset"])
def test_an_id_never_outlives_its_heading(page, field, undo):
    field.fill("diannao")
    page.get_by_role("option").first.click()
    expect(page.locator("[name=subject_id]")).to_have_value("topics:T1002")
    if undo == "edit":
        field.press("Backspace")
    else:
        page.get_by_role("button", name="清空").click()
    expect(page.locator("[name=subject_id]")).to_have_value("")


def test_the_keyboard_follows_the_combobox_pattern(page, field):
    field.fill("huaxue")
    expect(field).to_have_attribute("aria-expanded", "true")
    options = page.locator(f"#{field.get_attribute('aria-controls')}").get_by_role("option")
    field.press("ArrowUp")
    expect(field).to_have_attribute("aria-activedescendant", options.last.get_attribute("id"))
    field.press("ArrowDown")
    assert field.get_attribute("aria-activedescendant") is None
    field.press("Escape")
    expect(field).to_have_attribute("aria-expanded", "false")
    expect(field).to_have_value("huaxue")

    field.press("ArrowDown")
    expect(options.first).to_be_visible()
    field.press("ArrowDown")
    expect(options.first).to_have_attribute("aria-selected", "true")
    field.press("Enter")
    expect(field).to_have_value("化学")
    assert "saved" not in page.url


def test_the_keys_of_an_input_method_choose_nothing(page, field):
    chromium = page.context.new_cdp_session(page)

    def press(key):
        taken = {"type": "rawKeyDown", "key": key, "windowsVirtualKeyCode": 229}
        chromium.send("Input.dispatchKeyEvent", taken)

    field.fill("电")
    expect(page.get_by_role("listbox")).to_be_visible()
    field.press("ArrowDown")
    chromium.send(
        "Input.imeSetComposition", {"text": "nao", "selectionStart": 3, "selectionEnd": 3}
    )
    press("ArrowDown")
    press("Enter")
    expect(page.get_by_role("listbox")).to_be_hidden()
    chromium.send("Input.insertText", {"text": "脑"})
    expect(page.get_by_role("option").first).to_contain_text("电脑 → 计算机")

    field.press("ArrowDown")
    press("Enter")  # Safari reports the committing Enter after the composition has ended
    expect(field).to_have_value("电脑")
    assert page.evaluate("chosen") == []
    assert "saved" not in page.url


# Replies are held until the test lets them go, and cannot be aborted, like those already received.
HOLD_REPLIES = """() => {
  const send = window.fetch;
  window.held = {};
  window.fetch = async (url) => {
    const body = await (await send(url)).json();
    await new Promise((release) => { held[url.searchParams.get("q")] = release; });
    return { ok: true, json: () => body };
  };
}"""


def test_a_late_reply_is_never_shown(page, field):
    def ask(text):
        with page.expect_response("**/suggest?*"):
            field.fill(text)

    def release(text):
        page.evaluate(
            """async (text) => {
              do await new Promise(setTimeout); while (!held[text]);
              held[text]();
              await new Promise(setTimeout);
            }""",
            text,
        )

    page.evaluate(HOLD_REPLIES)
    ask("化学")
    ask("唐诗")
    release("唐诗")
    release("化学")
    assert page.get_by_role("option").first.inner_text().startswith("唐诗")

    ask("宋词")
    expect(page.get_by_role("listbox")).to_be_hidden()
    field.press("Escape")
    release("宋词")
    assert not page.get_by_role("listbox").is_visible()


def test_a_server_out_of_reach_is_told_from_no_match(page, field, complaints):
    field.fill("qqqzzzqqq")
    expect(page.get_by_role("status").first).to_have_text("没有相符的标目")
    page.route("**/suggest?*", lambda route: route.abort())
    field.fill("电脑")
    expect(page.get_by_role("status").first).to_have_text("暂时无法连接规范库")
    complaints[:] = [line for line in complaints if "ERR_FAILED" not in line]


def test_a_wrong_setting_is_named(page, field, complaints):
    field.evaluate("input => input.parentNode.setAttribute('scheme', 'topics topcis')")
    field.fill("电脑")
    expect(page.get_by_role("status").first).to_contain_text("没有词表“topcis”。现有：clc")
    field.evaluate("input => input.parentNode.removeAttribute('scheme')")
    field.evaluate("input => input.parentNode.setAttribute('type', 'persno')")
    field.fill("计算机")
    expect(page.get_by_role("status").first).to_contain_text("请检查 type")
    complaints[:] = [line for line in complaints if "status of 40" not in line]


def test_a_cloned_field_works_by_itself(page, field):
    page.evaluate("document.forms[0].append(document.querySelector('[fill]').cloneNode(true))")
    page.get_by_role("combobox", name="人名").last.fill("曾国藩")
    page.get_by_role("option").click()
    expect(page.get_by_role("combobox", name="人名").first).to_have_value("")
    assert page.evaluate("document.forms[0].person[1].value").startswith("names:")


def test_markup_is_shown_as_text_behind_a_path_prefix(page, tmp_path):
    engine = open_engine(None, tmp_path)
    publish(engine, tmp_path, [Concept("s", "a/../b?#", (Label(MARKUP),))])
    with serve(engine, root_path="/library") as url:
        page.goto(f"{url}/library/")
        page.get_by_role("combobox").fill("img")
        option = page.get_by_role("option")
        expect(option).to_contain_text(MARKUP)
        expect(option.locator("mark")).to_have_text("img")
        option.click()
        expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
        assert page.url.startswith(f"{url}/library/concepts/")
    engine.close()
