import pytest

from authority.errors import SourceError
from tests.support.readers import labels, read, save, targets, workbook

SHEET = """\
主题词,英文,同义词,上位词,下位词,相关词,分类,来源
计算机,computer,电脑；电子计算机,设备,量子计算机,软件,TP3 计算技术,工程技术卷
软件,software,,,,,TP31,
"""


def sheet(tmp_path, content, name="a.csv", **options):
    return read(save(tmp_path / name, content), **options)


def test_a_row(tmp_path):
    result = sheet(tmp_path, SHEET)
    concept = result.concepts["t:计算机"]
    assert labels(concept, "variant") == ["电脑", "电子计算机"]
    assert labels(concept, "translation") == ["computer"]
    assert [link.label for link in concept.links] == ["设备", "量子计算机", "软件"]
    assert [link.relation for link in concept.links] == ["broader", "narrower", "related"]
    assert (concept.classes[0].notation, concept.sources) == ("TP3", ("工程技术卷",))
    assert result.records[1].origin.position == "row 3"
    assert not result.findings


HEADER = SHEET.splitlines()[0]


@pytest.mark.parametrize(
    "content",
    [
        *(SHEET.replace(",", delimiter) for delimiter in ["\t", ";", "|", "，", ", "]),
        SHEET.replace(",", "\t").encode("utf-16"),
        SHEET.replace("\n", "\r\n").encode("gbk"),
        SHEET.replace("\n", "\r").encode("utf-8-sig"),
        SHEET.replace("\n", ",,\n\n,,,\n") + "\x1a",
        "主题词,,,\n2026年1月\n\n" + SHEET,
        "sep=;\n" + SHEET.replace(",", ";"),
        SHEET + HEADER,
        f"```csv\n{SHEET}```\n",
        SHEET.replace("软件,s", "软件\0\0\0,s"),
        SHEET.replace(HEADER, "TERM, English ,uf,BT,NT,RT,Categories,sources"),
        SHEET.replace(HEADER, "主题词*,英文名称,同义词1,上位词（BT）,汉表-下位词,参,CLC,来源"),
        SHEET.replace("电脑；电子计算机", '"电脑\n电子计算机"'),
        SHEET.replace("设备", "[[设备|器材]]"),
    ],
    ids=range(18),
)
def test_as_people_save_it(tmp_path, content):
    result = sheet(tmp_path, content, "a.txt")
    assert result.concepts == sheet(tmp_path, SHEET).concepts
    assert not result.findings


def test_optional_and_unknown_columns(tmp_path):
    result = sheet(
        tmp_path,
        "编号,名称,类型,状态,拼音,SN,朝代,经手人\nN1,仇英,人名,draft,qiu ying,画家；漆工,明,甲\n",
    )
    (record,) = result.records
    concept = record.concept
    assert (concept.id, concept.type, concept.labels[0].reading) == ("t:N1", "person", "qiu ying")
    assert [(note.kind, note.text) for note in concept.notes] == [("scope", "画家；漆工")]
    assert [(attribute.name, attribute.value) for attribute in concept.attributes] == [
        ("dynasty", "明")
    ]
    assert result.codes == ["unknown-value", "unknown-column"]
    assert "经手人: 甲" in record.original.text


def test_use_references(tmp_path):
    text = "id,term,USE\n,电脑,计算机\n,计算机,\n9,电算机,计算机\n,唐诗评论,唐诗 + 评论\n,CPP,C++\n"
    concepts = sheet(tmp_path, text).concepts
    assert labels(concepts["t:计算机"], "variant") == ["电脑"]
    assert "t:电脑" not in concepts
    assert (concepts["t:9"].status, targets(concepts["t:9"], "successor")) == (
        "deprecated",
        ["计算机"],
    )
    assert targets(concepts["t:唐诗评论"], "component") == ["唐诗", "评论"]
    assert targets(concepts["t:CPP"], "successor") == ["C++"]


@pytest.mark.parametrize(
    ("cell", "expected", "codes"),
    [
        ("甲、乙", ["甲", "乙"], ["uncertain-separator"]),
        ('"甲,乙"', ["甲", "乙"], ["uncertain-separator"]),
        ("甲、乙;", ["甲、乙"], []),
        ("哲学、宗教", ["哲学、宗教"], []),
        ('"Smith, John"', ["Smith, John"], []),
        ('"1,2-二氯乙烷"', ["1,2-二氯乙烷"], []),
        ("王力（语言学家，诗人）", ["王力（语言学家，诗人）"], []),
        (r"甲\;乙|民政\中国", ["甲;乙", r"民政\中国"], []),
    ],
)
def test_commas_split_values_only_as_a_reported_guess(tmp_path, cell, expected, codes):
    result = sheet(tmp_path, f"term,BT\n词,{cell}\n哲学、宗教,\n")
    assert targets(result.concepts["t:词"], "broader") == expected
    assert result.codes == codes


def test_several_class_numbers(tmp_path):
    (concept,) = sheet(tmp_path, "term,分类\n词,B 哲学、宗教、TP18 [B813]\n").concepts.values()
    assert [number.notation for number in concept.classes] == ["B", "TP18", "[B813]"]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ('乙,"未完'.encode(), "quotation mark"),
        (",电脑".encode(), "no term"),
        ("乙,一,二".encode(), "more cells"),
        ("乙,".encode() + b"\xff", "not valid utf-8"),
    ],
)
def test_a_damaged_row_costs_only_itself(tmp_path, row, problem):
    data = "主题词,同义词\n甲,\n".encode() + row + '\n丙,\n丁,"三\n四"\n'.encode()
    result = sheet(tmp_path, data)
    assert list(result.concepts) == ["t:甲", "t:丙", "t:丁"]
    (finding,) = result.findings
    assert (finding.origin.position, finding.skipped) == ("row 3", True)
    assert problem in finding.message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("词条,英文,同义词\n计算机,computer,电脑\n", "no column of terms.*词条"),
        ("计算机,电脑\n", "主题词 or term"),
        ("主题词,英文\n", "no rows"),
    ],
)
def test_a_sheet_without_terms(tmp_path, text, message):
    with pytest.raises(SourceError, match=message):
        sheet(tmp_path, text)


def test_a_workbook(tmp_path):
    terms = {"B2": "词表", "B4": "编号", "C4": "主题词", "B5": 12, "C5": "计算机", "B6": 1.5}
    data = workbook({"说明": {"A1": "本表供试用"}, "词": terms, "空": {}})
    result = sheet(tmp_path, data, "a.bin")
    (record,) = result.records
    assert (record.concept.id, record.origin.position) == ("t:12", "sheet 词, row 5")
    assert result.codes == ["damaged-record", "not-a-record"]


def test_a_stray_cell_in_the_far_corner_is_refused(tmp_path):
    with pytest.raises(SourceError, match="stray cells"):
        sheet(tmp_path, workbook({"s": {"A1": "term", "XFD1048576": 1}}), "a.xlsx")


def test_an_old_workbook_gets_advice(tmp_path):
    with pytest.raises(SourceError, match="save it again"):
        sheet(tmp_path, b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "a.xls")


@pytest.mark.parametrize("header", ["族", "族首词", "TT", "族首词 (TT)", "Top term"])
def test_top_terms_are_passed_over_quietly(tmp_path, header):
    result = read(save(tmp_path / "t.csv", f"主题词,{header}\n微机,机器\n"))
    assert (list(result.concepts), result.codes) == (["t:微机"], [])
