import copy
import pickle

import msgspec
import pytest

from analyzers.messages import (
    Message,
    Separator,
    coded,
    counted,
    in_language,
    joined,
    quoted,
    reason_of,
    short_list,
)
from authority.errors import SourceError
from authority.positions import position_message
from authority.records import Finding, Origin
from authority.stored_message import packed, unpacked

NESTED = Message(
    "Its {relation} link was taken to mean {target}, but could also mean {rivals}.",
    relation=coded("relation", "broader"),
    target="“{甲}”",
    rivals=short_list(["t:1", "t:2", "t:3"], 2, total=1202),
)
ENGLISH = "Its broader link was taken to mean “{甲}”, but could also mean t:1, t:2 and 1,200 more."
CHINESE = "其上位词参照已理解为“{甲}”，但也可能指 t:1、t:2 及另外 1,200 项。"


def both(subject):
    return in_language(subject, "en"), in_language(subject, "zh")


def test_a_message_is_its_english_and_keeps_its_chinese():
    assert NESTED == str(SourceError(NESTED)) == ENGLISH
    error = pickle.loads(pickle.dumps(SourceError(NESTED)))
    for kept in (NESTED, error, copy.deepcopy(NESTED), unpacked(packed(NESTED))):
        assert both(kept) == (ENGLISH, CHINESE)
    assert {type(text) for text in both(NESTED)} == {str}


@pytest.mark.parametrize("lang", ["zh", "ZH-hant", "zh_CN.UTF-8", "zh.GBK"])
def test_any_tag_or_locale_of_chinese_is_chinese(lang):
    assert in_language(NESTED, lang) == CHINESE


@pytest.mark.parametrize("lang", ["", "en", "fr", "zha"])
def test_english_stands_in_for_other_languages(lang):
    assert in_language(NESTED, lang) == ENGLISH


def test_counts_and_lists():
    figures = joined([counted(1, "error"), "", counted(1200, "warning")], Separator.COMMA)
    assert both(figures) == ("1 error, 1,200 warnings", "1 个错误，1,200 项提醒")


def test_a_stored_finding_has_both_languages_and_can_be_quoted():
    origin = Origin("a.xlsx", "sheet 甲, row 1, row 3")
    finding = Finding("ambiguous-reference", NESTED, origin=origin)
    stored = msgspec.json.decode(msgspec.json.encode(finding), type=Finding)
    assert (stored, hash(stored), type(stored.message)) == (finding, hash(finding), str)
    assert both(stored.located()) == (
        f"a.xlsx, sheet 甲, row 1, row 3: {ENGLISH}",
        f"a.xlsx，工作表“甲, row 1”，第 3 行：{CHINESE}",
    )
    quoting = Message("No records were found in {path}. {reason}", path="a", reason=stored)
    assert both(quoting) == (
        f"No records were found in a. {ENGLISH}",
        f"a 中没有找到记录。{CHINESE}",
    )


@pytest.mark.parametrize("wording", ["", ',"wording":{"template":"Since reworded."}'])
def test_a_finding_of_another_release_shows_its_kind(wording):
    finding = msgspec.json.decode(f'{{"code":"cycle","message":"Old."{wording}}}', type=Finding)
    assert both(finding) == ("Old.", "等级成环：Old.")


def test_a_value_that_utf8_cannot_hold_is_stored_as_its_escape():
    finding = Finding("bad-file", Message("{file} holds no MARC records.", file="\udcff.mrc"))
    assert b"udcff.mrc" in msgspec.json.encode(finding.wording)


@pytest.mark.parametrize(
    ("position", "chinese"),
    [
        ("record 12, byte 4096", "第 12 条记录，第 4096 字节"),
        ("table 2, row 7", "第 2 个表格，第 7 行"),
        ("sheet 说明", "工作表“说明”"),
        ("elsewhere", "elsewhere"),
        ("", ""),
    ],
)
def test_positions(position, chinese):
    assert both(position_message(position)) == (position, chinese)


def test_another_programs_words_are_translated_if_known_and_else_kept():
    error = OSError(28, "No space left on device", "a")
    assert both(reason_of(error)) == ("No space left on device", "磁盘空间不足")
    assert both(quoted(error)) == (str(error), "a：磁盘空间不足（错误号 28）")
    assert both(quoted("a {new} fault")) == ("a {new} fault", "a {new} fault")
