"""ISO 2709 as libraries really export it."""

import re

import pytest

from authority.errors import SourceError
from authority.formats.marc.record import MAX_RECORD_SIZE
from tests.support.marc import concepts, findings, headings, iso2709, read, topic

SIMPLIFIED = ["鲁迅", "物理化学", "计算机", "图书馆学"]
TRADITIONAL = ["魯迅", "物理化學", "電腦", "圖書館學", "許功蓋"]
MARC21 = "00000nz   2200000n  4500"


def file(names, encoding="utf-8", between=b""):
    charset = "50  " if encoding == "utf-8" else "0110"
    records = (iso2709(topic(ord(name[0]), name, charset=charset), encoding) for name in names)
    return between.join(records)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-8", SIMPLIFIED),
        ("gbk", SIMPLIFIED),
        ("gbk", TRADITIONAL),
        ("gb18030", [*SIMPLIFIED, "𠮷野家", "刘䶮"]),
        ("big5", TRADITIONAL),
        ("utf-8", ["Besançon", "é", "Москва", "β"]),
    ],
)
def test_the_encoding_is_detected(encoding, names):
    items = read(file(names, encoding))
    assert (headings(items), findings(items)) == (names, [])


def test_gbk_that_is_also_utf8_is_read_and_called_a_guess():
    assert "鲁迅".encode("gbk").decode("utf-8")
    items = read(file(["鲁迅"], "gbk"))
    assert headings(items) == ["鲁迅"]
    assert "--encoding" in findings(items, "uncertain-encoding")[0].message
    assert findings(read(file(["鲁迅"], "gbk"), encoding="gbk")) == []


@pytest.mark.parametrize("repeats", [1, 16, 17, 40])
def test_exports_joined_in_one_file(repeats):
    simplified, traditional = SIMPLIFIED * repeats, TRADITIONAL * repeats
    data = file(simplified) + file(simplified, "gbk") + file(traditional, "big5") + file(simplified)
    items = read(data)
    assert headings(items) == simplified * 2 + traditional + simplified
    assert len(findings(items, "mixed-encodings")) == 3


def test_a_false_declaration_is_reported_once():
    items = read(
        b"".join(iso2709(topic(index, name), "gbk") for index, name in enumerate(SIMPLIFIED))
    )
    assert headings(items) == SIMPLIFIED
    (finding,) = findings(items)
    assert "Field 100" in finding.message
    assert "GB18030" in finding.message


@pytest.mark.parametrize(
    ("raw", "heading"),
    [
        ("Hal\xe2evy, L\xe2eon", "Halévy, Léon"),
        ("\xb1\xe2od\xe2z", "łódź"),
        ("\x1b$1!04\x1b(B", "中"),
        ("&#x20BB7;", "𠮷"),
    ],
)
def test_marc8(raw, heading):
    lines = ["0011", "040  $aX", "150  $a" + raw.replace("$", "\0")]
    data = iso2709(lines, "latin-1", MARC21).replace(b"\0", b"$")
    assert headings(read(data)) == headings(read(data, encoding="marc-8")) == [heading]


def test_a_western_code_page_is_a_guess():
    items = read(iso2709(["0011", "040  $aX", "150  $aHébert, Jérôme"], "cp1252", MARC21))
    assert headings(items) == ["Hébert, Jérôme"]
    assert findings(items, "uncertain-encoding")


def blank_lengths(record):
    end = record.index(b"\x1e")
    directory = re.sub(rb"(...).{9}", rb"\1" + b" " * 9, record[24:end])
    return b" " * 5 + record[5:12] + b" " * 5 + record[17:24] + directory + record[end:]


def lengths_in_characters(record):
    lines = topic(1, "x" * 4)
    return iso2709(lines).replace(b"xxxx", "物理化学".encode())


def directory_out_of_order(record):
    end = record.index(b"\x1e")
    return record[:24] + b"".join(re.findall(rb".{12}", record[24:end])[::-1]) + record[end:]


@pytest.mark.parametrize(
    "change",
    [
        lambda record: record + b"\r\n",
        lambda record: record + b"\n\x1a",
        lambda record: b"\xef\xbb\xbf" + record,
        lambda record: record[:5] + b"     " + record[10:],
        lambda record: record[:-1],
        blank_lengths,
        lengths_in_characters,
        directory_out_of_order,
    ],
)
def test_ordinary_departures_change_nothing(change):
    record = iso2709(topic(1, "物理化学"))
    items = read(change(record) * 3)
    assert (concepts(items), findings(items)) == (concepts(read(record)) * 3, [])


@pytest.mark.parametrize("keep", [10, 30, 100, -10])
def test_a_record_cut_short_costs_only_itself(keep):
    first, cut, last = (iso2709(topic(index, name)) for index, name in enumerate("甲乙丙"))
    items = read(first + cut[:keep] + last)
    assert headings(items) == ["甲", "丙"]
    (finding,) = findings(items)
    assert finding.skipped
    assert finding.origin.position == f"record 2, byte {len(first)}"


def test_bad_bytes_in_a_note_are_reported_and_in_a_heading_cost_the_record():
    good = file(SIMPLIFIED)
    record = iso2709(topic(1, "化学工业", "300  $a一条附注"))
    items = read(good + record.replace("条".encode(), b"\xe6\x9d ") + good)
    assert concepts(items)[4].notes[0].text == "一\ufffd 附注"
    assert [finding.code for finding in findings(items)] == ["undecodable-text"]
    items = read(good + record.replace("工".encode(), b"\xe5\xb7 ") + good)
    assert headings(items) == SIMPLIFIED * 2
    assert findings(items)[0].skipped


def test_the_wrong_encoding_is_refused():
    with pytest.raises(SourceError, match="--encoding"):
        read(file(SIMPLIFIED[1:], "gbk"), encoding="utf-8")


def test_a_record_past_the_limit_is_refused():
    record = iso2709(topic(1, "甲"))
    items = read(record + b"x" * (MAX_RECORD_SIZE * 2) + b"\x1d" + record)
    assert headings(items) == ["甲", "甲"]
    assert "limit" in findings(items)[0].message
    assert items[-1].origin.position == f"record 3, byte {len(record) + MAX_RECORD_SIZE * 2 + 1}"
