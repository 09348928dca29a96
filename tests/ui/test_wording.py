import re
from importlib.resources import files
from pathlib import Path

from analyzers.messages.catalogue import code_names
from search_api.core.display_names import TYPES
from ui.wording import Translator, table

MESSAGES = {
    f"{section}.{name}": forms
    for section, messages in table("messages").items()
    for name, forms in messages.items()
}


def test_both_languages_of_a_message_take_the_same_values():
    for key, forms in MESSAGES.items():
        assert len(forms) > 1, key
        assert len({frozenset(re.findall(r"{(\w+)}", form)) for form in forms}) == 1, key


def test_every_message_that_a_template_names_exists():
    text = "".join(file.read_text("utf-8") for file in (files("ui") / "templates").iterdir())
    named = set(re.findall(r"""\bt\(["'](\w+\.\w+)["']""", text))
    assert len(named) > 100
    assert named <= MESSAGES.keys()


def test_english_has_plurals():
    assert [Translator("en")("search.total", n=n) for n in (1, 1200)] == [
        "1 result",
        "1,200 results",
    ]


def test_a_code_is_named_or_else_shown():
    assert [Translator(lang).code("label", "pen-name") for lang in ("", "en")] == [
        "笔名",
        "Pen name",
    ]
    assert Translator("").code("note", "local-note") == "local-note"


def test_the_widget_calls_types_as_the_pages_do():
    script = (files("ui") / "static" / "lookup.js").read_text("utf-8").replace('"', "")
    assert [code for code, name in TYPES.items() if f"{code}: {name.chinese}," not in script] == []


def test_every_documented_finding_has_a_chinese_title():
    page = (Path(__file__).parents[2] / "docs" / "checks.md").read_text("utf-8")
    cells = re.findall(r"^\| (`[^|]+)\|", page, re.MULTILINE)
    codes = {code for cell in cells for code in re.findall(r"`([a-z-]+)`", cell)}
    assert len(codes) > 40
    assert codes - code_names()["finding"].keys() == set()
