"""guifan as a librarian who reads only Chinese meets it."""

import io
import re
import sys
from contextlib import closing

import pytest
from rich.cells import cell_len

from analyzers.messages.catalogue import chinese_name
from authority.formats.sheets import book_list, term_columns
from engines.connect import open_engine
from guifan.cli.chinese_values import with_codes
from guifan.cli.language import language_of
from guifan.cli.program import program
from tests.support.serving import client_of

BROWSER = {"Accept": "text/html"}
FAULTY = """主题词,代,属,类型,分类号,怪列
计算机,电脑,机器,,TP3,甲
软件,,软件,怪,TP3..,
,,,,,孤
王伟(1950-),,,人名,,
王伟(1970-),,,人名,,
"""


def english_in(text):
    """Runs of English words, outside commands and the pinyin in brackets after a label."""
    prose = re.sub(r"`[^`]*`|guifan [a-z-]+|（[a-z ]+）\n", "", text)
    return re.findall(r"[A-Za-z]{2,},? [a-z]{2,}", prose)


@pytest.fixture
def chinese(cli, workplace, monkeypatch):
    monkeypatch.setenv("GUIFAN_LANG", "zh")
    (workplace / "t.csv").write_text(FAULTY, encoding="utf-8")
    return cli


@pytest.mark.parametrize(
    ("environment", "terminal", "encoding", "expected"),
    [
        ({"LANG": "zh_CN.UTF-8"}, True, "utf-8", "zh"),
        ({"LANG": "zh_TW.Big5"}, False, "utf-8", "en"),
        ({"LANG": "zh_CN.UTF-8", "LC_ALL": "C", "LANGUAGE": "zh"}, True, "utf-8", "en"),
        ({"LANG": "en_GB.UTF-8", "LANGUAGE": "zh_CN:en"}, True, "utf-8", "zh"),
        ({"LANG": "zh_CN.UTF-8", "GUIFAN_LANG": "en"}, True, "utf-8", "en"),
        ({"LANG": "C", "GUIFAN_LANG": "zh"}, False, "gbk", "zh"),
        ({"GUIFAN_LANG": "zh"}, True, "cp1252", "en"),
    ],
)
def test_the_choice_of_language(monkeypatch, environment, terminal, encoding, expected):
    for name in ("GUIFAN_LANG", "LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.setenv(name, environment.get(name, ""))
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    stream.isatty = lambda: terminal
    assert language_of(stream) == expected


def test_a_pipe_stays_english_beside_a_chinese_terminal(cli, sample_workplace, monkeypatch):
    monkeypatch.setenv("LC_ALL", "zh_CN.UTF-8")
    monkeypatch.delenv("LANGUAGE")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    run = cli("check")
    assert run.out.startswith(("error [", "warning ["))
    assert "项提醒" in run.err


@pytest.mark.parametrize("command", ["", *program().commands])
def test_help_is_chinese_and_fits_the_terminal(chinese, monkeypatch, command):
    monkeypatch.setenv("COLUMNS", "72")
    run = chinese(*command.split(), "--help")
    assert (run.status, run.out[:3]) == (0, "用法：")
    assert english_in(run.out) == []
    assert max(map(cell_len, run.out.splitlines())) <= 72


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("", "命令："),
        ("serch", "是否要用 'search'"),
        ("show", "缺少参数 '标识符'"),
        ("export", "缺少选项 '--format'"),
        ("search --limt 1", "是否要用 --limit"),
        ("search --limit", "之后缺少值"),
        ("search --limit x", "应为整数"),
        ("search --sort x", "不在可选范围内"),
        ("search --type 怪", "可用的有：论题、个人"),
        ("serve --port 70000", "不能大于 65535"),
        ("status --json=1", "不带值"),
        ("status a", "多余的参数"),
        ("remove", "二者择一"),
        ("index t.csv --tag 1", "两个字段号"),
    ],
)
def test_wrong_usage(chinese, arguments, expected):
    run = chinese(*arguments.split())
    assert (run.status, run.out) == (2, "")
    assert expected in run.err
    assert english_in(run.err) == []


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", ""),
        ("a.csv", "主题词,代\n"),
        ("a.mrc", "00100nx  a2200037   450 001000500000\x1e12"),
        (
            "a.xml",
            '<record><leader/><datafield tag="250"><subfield code="a">甲</datafield></record>',
        ),
        ("a.ttl", "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\nx:a a skos:Concept .\n"),
        ("a.json", '[{"主题词": "甲" "代": "乙"}]'),
        ("a.md", "---\nsynonyms: [甲\nclcid: 1\n---\n"),
        ("a.zip", "PK\x03\x04甲"),
    ],
)
def test_a_bad_file_is_refused_in_chinese(chinese, workplace, name, content):
    (workplace / name).write_text(content, encoding="utf-8")
    run = chinese("index", name)
    assert run.status == 1
    assert f"错误：{name}" in run.err or f"  {name}" in run.err
    assert english_in(run.err) == []


def test_a_days_work_shows_no_english(chinese, workplace, monkeypatch):
    (workplace / "new.csv").write_text("中文名,属\n计算机,电器\n", encoding="utf-8")
    (workplace / "b.csv").write_text("题名,主题词\n甲,电脑\n乙,无此词\n", encoding="utf-8")
    replacing = "index new.csv --scheme t --column 主题词=中文名 --replace"
    for command, expected in [
        ("index t.csv", "t.csv，第 4 行：该行没有主题词"),
        ("works b.csv", "2 种文献（其中 1 种已与标目关联）"),
        ("check --code 盲参照", "其上位词参照指向“机器”，但该词没有记录。"),
        ("check --severity 提醒", "主题“电脑”用的是“计算机”（t:计算机）的非规范形式。"),
        ("status", "索引已是最新。"),
        ("search --type 人名 --sort 字顺 --narrower 全部", "共 2 个概念"),
        ("search --filter 類型＝機構", "共 0 个概念"),
        ("show 电脑", "正式名称  计算机"),
        ("resolve t.csv", "4 个标目：规范 4 个。"),
        ("export --format marc21 --scheme t -o t.mrc", "写入 t.mrc。"),
        (f"{replacing} --dry-run", "以上只是试运行"),
        (replacing, "删除 3 条"),
        ("changes --kind 改属", "上位词：机器 → 电器"),
        ("undo", "已撤销修订 3"),
        ("remove x", "没有名为“x”的词表"),
    ]:
        run = chinese(*command.split())
        shown = run.out + run.err
        assert expected in shown, command
        assert english_in(shown.replace("index new.csv", "")) == [], command

    asked = [chinese(*command.split(), "--json").out for command in ("check", "status")]
    preview = chinese("index", "t.csv", "--dry-run", "--json").json()
    monkeypatch.setenv("GUIFAN_LANG", "en")
    assert [chinese(*command.split(), "--json").out for command in ("check", "status")] == asked
    assert preview["findings"][0].keys() <= {
        *("code", "message", "severity", "record", "origin", "skipped")
    }


def test_show_takes_a_heading_or_lists_the_candidates(chinese):
    chinese("index", "t.csv")
    assert chinese("show", "計算機", "--json").json()["id"] == "t:计算机"
    for text, listed in [
        ("王伟", {"t:王伟(1950-)", "t:王伟(1970-)"}),
        ("jisuan", {"t:计算机"}),
        ("无此词", set()),
    ]:
        run = chinese("show", text)
        assert (run.status, run.out) == (1, "")
        assert set(re.findall(r"t:\S+", run.err)) == listed


@pytest.mark.parametrize("field_set", [term_columns.FIELDS, book_list.FIELDS])
def test_column_takes_each_name_that_its_error_offers(field_set):
    for field in field_set.offered:
        assert field_set.chosen_by(chinese_name("field", field)) == field


def test_text_that_is_no_flags_value_is_left_alone():
    arguments = ["--abstract", "--type", "人名", "--", "--type", "人名"]
    assert list(with_codes(arguments, {"--abstract", "--type"})) == arguments


def test_pages_are_chinese_and_the_api_is_when_asked(chinese, workplace):
    chinese("index", "t.csv")
    english, translated = "which has no record", "但该词没有记录"
    with closing(open_engine(None, workplace / "guifan-data")) as engine:
        client = client_of(engine)
        for url, in_english, in_chinese, default in [
            ("/api/v1/findings?", english, translated, "en"),
            ("/api/v1/export/findings?", english, translated, "zh"),
            ("/schemes/t?", english, translated, "zh"),
            ("/concepts/t:计算机?", english, translated, "zh"),
            ("/concepts/t:无?", "No concept has", "没有标识符为", "zh"),
            ("/api/v1/search?limit=x&", "valid integer", "应为整数", "en"),
            ("/api/v1/suggest?q=a&scheme=x&", "There is no scheme", "没有名为“x”的词表", "en"),
            ("/api/v1/number?q=TP3.1&", "A dot goes", "加一圆点", "en"),
        ]:
            for lang in ("", "zh", "en"):
                text = client.get(url + (f"lang={lang}" if lang else ""), headers=BROWSER).text
                is_chinese = (lang or default) == "zh"
                assert (in_chinese in text, in_english in text) == (is_chinese, not is_chinese), url
