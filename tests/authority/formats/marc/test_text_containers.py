"""MARCXML, MARC-in-JSON, .mrk and the line form."""

import html

import pytest
from hypothesis import given
from hypothesis import strategies as st

from authority.errors import SourceError
from authority.formats.marc import READERS
from authority.formats.marc.containers.lines import format_record, restore
from authority.formats.marc.record import MAX_RECORD_SIZE, MarcRecord
from tests.support.marc import (
    as_json,
    concepts,
    findings,
    headings,
    iso2709,
    mrk,
    printed,
    read,
    topic,
    xml,
)

RECORDS = [topic(1, "物理化学", "450  $a理论化学"), topic(2, "计算机", "550  $5g$a电子设备")]
EXPECTED = concepts(read(b"".join(map(iso2709, RECORDS))))
FIRST, SECOND = map(xml, RECORDS)
XML = f"<collection>{FIRST}\n{SECOND}</collection>"
PLAIN_XML = html.unescape(XML)
SLIM = ' xmlns="http://www.loc.gov/MARC21/slim"'
LINES = "".join(map(printed, RECORDS))


def envelope(template):
    return "<reply>" + "".join(map(template, (FIRST, SECOND))) + "</reply>"


SAME = {
    "xml": XML,
    "no namespace": XML.replace(SLIM, ""),
    "another namespace": XML.replace(SLIM, ' xmlns="http://www.nlc.cn/"'),
    "prefixed": XML.replace("<", "<m:").replace("<m:/", "</m:"),
    "sru": envelope("<record><recordData>{}</recordData><n>1</n></record>".format),
    "sru as strings": envelope(
        lambda record: f"<record><data>{html.escape(record)}</data></record>"
    ),
    "cdata": envelope("<record><data><![CDATA[{}]]></data></record>".format),
    "oai": envelope("<record><header/><metadata>{}</metadata></record>".format),
    "commented": XML.replace("\n", f"<!-- {xml(topic(3, '甲'))} -->"),
    "gb2312": ('<?xml version="1.0" encoding="GB2312"?>' + PLAIN_XML).encode("gbk"),
    "falsely gb2312": ('<?xml version="1.0" encoding="GB2312"?>' + PLAIN_XML).encode(),
    "falsely utf-8": ('<?xml version="1.0" encoding="UTF-8"?>' + PLAIN_XML).encode("gbk"),
    "utf-16": PLAIN_XML.encode("utf-16"),
    "json array": "[" + ",".join(map(as_json, RECORDS)) + "]",
    "json lines": "\n".join(map(as_json, RECORDS)),
    "json wrapped": '{"records": [' + ",".join(map(as_json, RECORDS)) + '], "total": 2}',
    "mrk": "".join(map(mrk, RECORDS)),
    "lines": LINES,
    "lines from Windows": LINES.replace("\n", "\r\n").encode("gb18030"),
    "lines with a mark": LINES.encode("utf-8-sig"),
    "lines unspaced": LINES.replace("\n\n", "\n"),
    "lines double spaced": LINES.replace("\n", "\n\n"),
    "lines with spaces": LINES.replace("$a", " $a ").replace(" $a 2026", "$a2026"),
    "lines without leaders": LINES.replace("LDR 00000nx##j2200000###45##\n", ""),
    "lines with terminators": LINES.replace("\n", "*\n").replace("*\n*\n", "*%\n"),
    "lines with comments": "# Written for this test.\n" + LINES,
    "lines with daggers": LINES.replace("$", "ǂ"),
}


@pytest.mark.parametrize("name", SAME)
def test_every_form_gives_the_same_concepts(name):
    items = read(SAME[name])
    assert (concepts(items), findings(items)) == (EXPECTED, [])


@pytest.mark.parametrize(
    "text",
    [
        "主题词,英文\n计算机,computer\n",
        "* TP18 人工智能理论\n  * TP181 自动推理\n",
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>',
        '{"fields": ["a"], "labels": []}',
        "# MARC\n\nA name\ngoes in\none field,\nsuch as\nthis:\n200 #0$a鲁迅\n",
    ],
)
def test_other_formats_are_not_claimed(text):
    assert not any(reader.recognises(text.encode(), "") for reader in READERS)


def test_stray_control_bytes_in_xml_are_dropped_and_reported():
    items = read(PLAIN_XML.replace("理论", "理\x1b论&#x1F;"))
    assert concepts(items) == EXPECTED
    assert findings(items, "control-characters")[0].record == "s:1"


@pytest.mark.parametrize(
    "doctype",
    ['<!ENTITY a "aaaaaaaaaa"><!ENTITY e "&a;&a;&a;&a;">', '<!ENTITY e SYSTEM "{uri}">'],
)
def test_entities_are_neither_expanded_nor_fetched(doctype, tmp_path):
    outside = tmp_path / "outside.txt"
    outside.write_text("outside", encoding="utf-8")
    subset = doctype.format(uri=outside.as_uri())
    items = read(f"<!DOCTYPE collection [{subset}]>" + PLAIN_XML.replace("理论", "&e;"))
    assert headings(items) == ["计算机"]
    assert "undefined entity" in findings(items)[0].message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN_XML.replace("理论", "<a>" * 100 + "</a>" * 100), "nest"),
        (PLAIN_XML.replace("理论", "x" * (MAX_RECORD_SIZE + 500_000)), "limit"),
        (PLAIN_XML.replace("</record>", "", 1), "closing"),
        (PLAIN_XML.replace("<record", "<recrd", 1), "opening"),
        (SAME["json lines"].replace('"理论化学"', "[" * 1_000_000), "nests"),
        (SAME["json lines"].replace('"理论化学"', "[]1"), "JSON is broken"),
        (SAME["json lines"].replace("理论", "x" * (MAX_RECORD_SIZE + 500_000)), "limit"),
        (LINES.replace("理论", "x" * (MAX_RECORD_SIZE + 500_000)), "limit"),
        (LINES.replace("450##$a", "450 ##a"), "450 ##a"),
    ],
    ids=range(9),
)
def test_damage_is_named_and_costs_one_record(text, cause):
    items = read(text)
    assert headings(items) == ["计算机"]
    (finding,) = findings(items)
    assert finding.skipped
    assert cause in finding.message


def test_a_deletion_in_oai_is_not_silent():
    gone = '<record><header status="deleted"><identifier>oai:x/3</identifier></header></record>'
    assert (
        "oai:x/3" in findings(read(SAME["oai"].replace("</reply>", gone + "</reply>")))[0].message
    )


def test_a_reply_without_records_says_so():
    with pytest.raises(SourceError, match="holds no MARC records"):
        read(
            "<searchRetrieveResponse><numberOfRecords>0</numberOfRecords></searchRetrieveResponse>"
        )


def test_a_title_and_a_wrapped_line_are_reported():
    items = read("规范记录\n\n" + LINES.replace("理论", "理论\n"))
    assert concepts(items) == EXPECTED
    assert [finding.code for finding in findings(items)] == ["stray-text", "continued-line"]


def test_mnemonics():
    text = "=001  1\n=040  \\\\$aX\n=150  \\\\$a{Lstrok}{acute}od{acute}z {dollar}5 {eacute} {x1}"
    assert headings(read(text)) == ["Łódź $5 é {x1}"]


def test_the_columns_of_yaz_marcdump():
    text = (
        "00000nx  a2200000   450 \n001 1\n100    $a 20260101achiy50      ea0\n"
        "210 1  $a 年会 $f 2004"
    )
    (concept,) = concepts(read(text))
    assert (concept.type, concept.heading, concept.labels[0].lang) == (
        "meeting",
        "年会 (2004)",
        "zh",
    )


VALUES = st.lists(
    st.sampled_from([*"a #$\\{}\n\r\x1e\x85\u2028é中", "{dollar}", "{acute}", "{U+0041}"])
).map("".join)


@given(VALUES, st.sampled_from(["  ", "1 ", "|0"]), st.lists(VALUES, min_size=1))
def test_the_original_text_is_lossless(control, indicators, values):
    content = indicators + "".join(f"\x1fa{text}" for text in values)
    record = MarcRecord("00000nx  a2200000   45  ", [("001", control), ("250", content)])
    assert restore(format_record(record)) == record


def test_one_stray_byte_does_not_overturn_a_declaration_of_utf8():
    text = '<?xml version="1.0" encoding="UTF-8"?>' + PLAIN_XML.replace("理论", "Rëöâçäî理论")
    assert headings(read(text.encode().replace("ë".encode(), b"\xeb"))) == ["物理化学", "计算机"]
