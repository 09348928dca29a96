"""MARC as particular systems and countries write it. All the inputs are model-written."""

import unicodedata
from pathlib import Path

import pytest

from authority.errors import SourceError
from authority.formats import registry
from authority.formats.base import ReadOptions
from authority.model import Attribute
from authority.records import Layout, WorkRecord
from tests.support import marc
from tests.support.readers import labels, read, save, targets

FILES = Path(__file__).parent / "files"


def problems(items):
    return [found.code for found in marc.findings(items) if found.code != "missing-field"]


def titles(items):
    return [item.work.title for item in items if isinstance(item, WorkRecord)]


@pytest.mark.parametrize("format_", [None, "cnmarc"])
@pytest.mark.parametrize(
    ("name", "headings", "how"),
    [
        ("cmarc-dynasty.mrc", ["李白 (唐)", "蘇軾 (宋)", "張衡 (漢)", "張衡 (隋)"], "marc cp950"),
        ("dp2-worksheet.txt", ["茶叶", "绿茶"], "marc-text utf-8"),
        ("iso5426.mrc", ["Halévy, Léon"], "marc iso-5426"),
        ("koha-unimarc.mrc", ["Dupont, Anne", "Les Amis du thé", "Thé—Chine"], "marc utf-8"),
        ("letter-tag.mrc", ["鲁迅", "巴金"], "marc utf-8"),
        ("minus-tag.mrc", ["鲁迅", "巴金"], "marc utf-8"),
        ("aleph-text.txt", ["茶叶", "绿茶"], "aleph utf-8"),
        ("pasted-marc.txt", ["鲁迅 (1881-1936)", "巴金"], "marc-text utf-8"),
    ],
)
def test_each_file_gives_its_headings_and_says_how(name, headings, how, format_):
    items = read(FILES / name, format=format_).items
    assert (marc.headings(items), problems(items)) == (headings, [])
    (layout,) = (item for item in items if isinstance(item, Layout))
    assert (f"{layout.format} {layout.encoding}", layout.shape) == (how, "cnmarc")


def test_a_cmarc_name_has_its_dynasty_compound_surname_and_romanisation():
    concept = marc.cnmarc("200 #1$s(東漢)$a諸葛$b亮$rZhuge, Liang")
    assert (concept.heading, labels(concept, "variant")) == ("諸葛亮 (東漢)", ["Zhuge, Liang"])
    assert Attribute("dynasty", "汉") in concept.attributes


def test_the_gnds_broader_term():
    assert targets(read(FILES / "gnd-broader.xml").concepts["t:1"], "broader") == ["Tee"]


@pytest.mark.parametrize(
    ("code", "relation", "kind"),
    [
        ("$4obge", "broader", "generic"),
        ("$4obin", "broader", "instance"),
        ("$94:obpa", "broader", "partitive"),
        ("$4https://d-nb.info/standards/elementset/gnd#broaderTermGeneral", "broader", ""),
        ("$4vbal$4https://d-nb.info/standards/elementset/gnd#relatedTerm", "related", ""),
    ],
)
def test_the_gnds_other_codes(code, relation, kind):
    (link,) = marc.marc21(f"150 ##$aSencha\n550 ##$aTee{code}$wr$iOberbegriff").links
    assert (link.relation, link.kind, link.label) == (relation, kind, "Tee")


def test_a_mappings_uri_in_subfield_1():
    links = read(FILES / "link-uri.xml").concepts["t:1"].links
    assert [link.uri for link in links if link.relation == "mapped"] == ["http://example.org/sh1"]
    (link,) = marc.marc21("151 ##$aRīga\n751 #7$aRiga$0n1$1http://example.org/n1$2naf").links
    assert (link.id, link.uri) == ("n1", "http://example.org/n1")


def test_a_worksheet_ends_at_its_stars():
    concept = read(FILES / "dp2-worksheet.txt").concepts["t:S1"]
    assert targets(concept, "broader") == ["饮料"]
    record = "?????nx  a22?????   45     \r\n-01/规范库/{0}|0a\r\n001{0}\r\n200 0ǂa{1}\r\n***\r\n"
    items = marc.read((record.format(1, "鲁迅") + record.format(2, "巴金")).encode())
    assert (marc.headings(items), problems(items)) == (["鲁迅", "巴金"], [])


@pytest.mark.parametrize("tag", ["CAT", "FMT", "-01", "Z30"])
@pytest.mark.parametrize("replaced", ["100", "152", "801"])
def test_a_local_tag_anywhere_in_the_record(tag, replaced):
    lines = marc.topic(1, "茶叶")
    packed = marc.iso2709(lines)
    assert packed.count(f"{replaced}00".encode()) == 1
    for data in (
        packed.replace(f"{replaced}00".encode(), f"{tag}00".encode()),
        marc.xml(lines).replace(f'tag="{replaced}"', f'tag="{tag}"'),
        marc.as_json(lines).replace(f'"{replaced}"', f'"{tag}"'),
        marc.mrk(lines).replace(f"={replaced}", f"={tag}"),
    ):
        items = marc.read(data)
        assert (marc.headings(items), problems(items)) == (["茶叶"], [])
        assert marc.headings(marc.read(marc.export(items[:1], "cnmarc")[0])) == ["茶叶"]


def test_aleph_with_marc_21_no_001_a_deletion_and_a_broken_line():
    items = marc.read("""\
        000000007 FMT   L AU
        000000007 LDR   L -----nz--a22-----n--4500
        000000007 008   L 260101n|^acannaabn^^^^^^^^^^|a^aaa^^^^^^
        000000007 1001  L $$aLu, Xun,$$d1881-1936
        000000007 CAT   L $$aBATCH$$c20260101
        000000008 LDR   L ^^^^^nz^^a22^^^^^n^^4500
        000000008 150   L $$aC^2 algebras
        000000008 DEL   L $$aY
        000000009 150   L Tea
    """)
    found = [(concept.id, concept.heading, concept.status) for concept in marc.concepts(items)]
    assert found == [
        ("s:000000007", "Lu, Xun (1881-1936)", "established"),
        ("s:000000008", "C^2 algebras", "deprecated"),
    ]
    assert problems(items) == ["damaged-record"]


@pytest.mark.parametrize(
    "text",
    [
        "001 A1\n2000 |a 鲁迅 |f 1881-1936\n4000 |a 周树人",
        "FMT\tAU\nLDR\t-----nx--a22--------45--\n200 0\t|a 鲁迅 |f 1881-1936\n"
        "400 0\t|a 周树人\nCAT\t|a X\nSYS\tA1",
        "001\xa0A1\n200\xa0\xa00\xa0|a\xa0鲁迅\xa0|f\xa01881-1936\n400\xa0\xa00\xa0|a\xa0周树人",
        "001 A1\n100 △△$a20200101achiy50△△△△△△ea\n200 △0$a鲁迅$f1881-1936\n400 △0$a周树人",
        "001 A1\n200 #0^a鲁迅^f1881-1936\n400 ^0^a周树人",
        "001A1\n200 0^a鲁迅^f1881-1936\n400 0^a周树人",
        "001 A1\n200 0 $$a鲁迅$$f1881-1936\n400 0 $$a周树人",
    ],
    ids=range(7),
)
def test_marc_as_an_opac_displays_it(text):
    items = marc.read(f"{text}\n\n{text.replace('A1', 'A2')}\n".encode())
    found = [
        (concept.id, [label.text for label in concept.labels]) for concept in marc.concepts(items)
    ]
    assert found == [(key, ["鲁迅 (1881-1936)", "周树人"]) for key in ("s:A1", "s:A2")]
    assert problems(items) == []


def test_a_bare_name_is_an_authority_but_a_pasted_book_is_not():
    assert marc.headings(marc.read("2000 |a 鲁迅\n")) == ["鲁迅"]
    book = "001 B1\n2001 |a 呐喊 |f 鲁迅著\n6060 |a 短篇小说\n"
    assert titles(marc.read_works(book)) == ["呐喊"]
    with pytest.raises(SourceError, match="bibliographic record; load it with `guifan works`"):
        marc.read(book)


def test_cyrillic_books():
    items = list(registry.read_works(FILES / "cyrillic.iso", ReadOptions("")))
    assert titles(items) == ["История чая в России", "Мосты и дороги", "Садоводство для всех"]
    assert problems(items) == []


def in_language(language, heading, encoding, charset="    "):
    lines = marc.topic(1, heading, charset=charset)
    return marc.iso2709([line.replace("achiy", f"a{language}y") for line in lines], encoding)


@pytest.mark.parametrize(
    ("language", "charset", "encoding"),
    [("rus", "0199", "koi8-r"), ("rus", "0102", "cp866"), ("eng", "    ", "cp1251")],
)
def test_other_cyrillic_code_pages(language, charset, encoding):
    heading = "История зелёного чая"
    assert marc.headings(marc.read(in_language(language, heading, encoding, charset))) == [heading]


@pytest.mark.parametrize(
    ("heading", "encoding"), [("Ιστορία του τσαγιού", "iso8859-7"), ("お茶の歴史と文化", "cp932")]
)
def test_an_encoding_that_is_not_known_is_right_only_when_named(heading, encoding):
    data = in_language("und", heading, encoding)
    try:
        said = [found.message for found in marc.findings(marc.read(data), "uncertain-encoding")]
    except SourceError as error:
        said = [str(error)]
    assert "--encoding" in said[0]
    assert marc.headings(marc.read(data, encoding=encoding)) == [heading]


@pytest.mark.parametrize("options", [{}, {"encoding": "iso5426"}])
def test_iso_5426_that_is_not_declared(tmp_path, options):
    raw = b"\xc2Ecole fran\xd0caise, \xfauvres de Dvo\xcfr\xc2ak \xc1a \xe8\xc2od\xc2z"
    data = in_language("fre", raw.decode("latin-1"), "latin-1")
    (heading,) = marc.headings(read(save(tmp_path / "a.mrc", data), **options).items)
    assert heading == unicodedata.normalize("NFC", "École française, œuvres de Dvořák à Łódź")


def test_latin_1_that_is_declared_as_iso_5426():
    heading = "Thé vert, variétés élevées"
    assert marc.headings(marc.read(in_language("fre", heading, "cp1252", "0103"))) == [heading]
