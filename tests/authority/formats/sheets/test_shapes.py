"""The samples here and in `files/` are model-written."""

import json
from pathlib import Path

import pytest

from authority.errors import ColumnsError, RequestError, SourceError
from authority.formats.sheets.number_formats import shown
from tests.support.readers import labels, paths, read, save, targets, workbook, zipped

FILES = Path(__file__).parent / "files"
DRINKS = ["饮料 > 咖啡", "饮料 > 茶 > 红茶", "饮料 > 茶 > 绿茶"]
MATHS = ["数学 > 数论 > 初等数论"]


def sheet(tmp_path, content, name="a.csv", **options):
    return read(save(tmp_path / name, content), **options)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("level-columns.xlsx", DRINKS),
        ("parent-notation.csv", MATHS),
        ("placeholder.csv", ["作物", "饮料 > 咖啡", "饮料 > 茶"]),
        ("other-header.csv", ["东城区", "朝阳区", "朝阳区"]),
        (
            "namesakes.csv",
            ["信息与知识传播 > 理论", "历史", "经济 > 世界各国经济概况 > 历史", "经济 > 理论"],
        ),
    ],
)
def test_trees_of_the_samples(name, expected):
    result = read(FILES / name)
    assert (paths(result), result.codes) == (expected, [])
    assert {concept.scheme for concept in result.concepts.values()} == {"t"}


@pytest.mark.parametrize(
    ("name", "term", "variants", "links"),
    [
        ("letter-header.csv", "茶叶", ["茗"], ["饮料", "绿茶", "茶具"]),
        ("two-row-header.xlsx", "茶", ["茗"], ["饮料", "茶具"]),
        ("row-per-value.csv", "马铃薯", ["土豆", "洋芋", "山药蛋"], []),
        ("relation-column.csv", "Tea", ["Cha"], ["Drinks"]),
        ("traditional-header.csv", "馬鈴薯", ["洋芋"], ["甘藷"]),
        ("old-excel.xls", "茶", ["茗"], []),
        ("merged-cells.xlsx", "乌龙茶", [], ["茶"]),
        ("merged-cells.xlsx", "白酒", [], ["酒"]),
        ("placeholder.csv", "作物", [], []),
    ],
)
def test_terms_of_the_samples(name, term, variants, links):
    result = read(FILES / name)
    concept = result.concepts[f"t:{term}"]
    assert labels(concept, "variant") == variants
    assert [link.label for link in concept.links] == links
    assert not result.findings
    assert not {f"t:{variant}" for variant in variants} & result.concepts.keys()


@pytest.mark.parametrize(
    "text",
    [
        "一级,二级,三级\n饮料,茶,绿茶\n饮料,茶,红茶\n饮料,咖啡,\n",
        "Level 1,Level 2,Level 11\n饮料,,\n,茶,\n,,绿茶\n,,红茶\n,咖啡,\n",
        "大类,中类,主题词\n饮料,茶,绿茶\n饮料,茶,红茶\n饮料,,咖啡\n",
        "level,name\n1,饮料\n2,茶\n3,绿茶\n3,红茶\n2,咖啡\n",
        "级别,类名\n一级,饮料\n二级,茶\n三级,绿茶\n三级,红茶\n二级,咖啡\n",
        "id,parent_id,name\n3,2,绿茶\n1,0,饮料\n2,1,茶\n4,2,红茶\n5,1,咖啡\n",
        "id,parent_id,name\n1,,饮料\n2,1.0,茶\n3,2.0,绿茶\n4,2.0,红茶\n5,1.0,咖啡\n",
        "名称,分类号\n饮料,1\n茶,11\n绿茶,111\n红茶,112\n咖啡,12\n",
        "门类,大类,中类,类别名称\nA,,,饮料\n,01,,茶\n,,011,绿茶\n,,012,红茶\n,02,,咖啡\n",
        "code,name\nA,饮料\n01,茶\n011,绿茶\n012,红茶\n02,咖啡\n",
        "代码,名称\n110000,饮料\n110100,茶\n110110,绿茶\n110111,红茶\n110200,咖啡\n",
        "類號,類名\n400,饮料\n430,茶\n434.1,绿茶\n435,红茶\n440,咖啡\n",
        "主题词,关系,关系词\n茶,属,饮料\n绿茶,S,茶\n红茶,属(S),茶\n咖啡,BT,饮料\n饮料,,\n",
    ],
)
def test_one_tree_in_many_shapes(tmp_path, text):
    result = sheet(tmp_path, text)
    assert (paths(result), result.codes) == (DRINKS, [])


NESTED = [
    {
        "code": 110,
        "name": "数学",
        "children": [{"code": "17", "name": "数论", "children": [{"code": 1, "name": "初等数论"}]}],
    }
]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "代码,学科名称\n1101710,初等数论\n110,数学\n11017,数论\n"),
        ("a.csv", "code,level,name\n110,1,数学\n11017,2,数论\n1101710,3,初等数论\n"),
        ("a.csv", "110,数学\n11017,数论\n1101710,初等数论\n"),
        ("a.txt", "110,数学,0\n17,数论,110\n9,初等数论,17\n"),
        (
            "a.csv",
            "一级代码,一级学科,二级代码,二级学科,三级代码,三级学科\n110,数学,17,数论,9,初等数论\n",
        ),
        ("a.csv", "110,数学,一级\n11017,数论,二级\n1101710,初等数论,三级\n"),
        ("a.csv", "代码,类名,上位类\n110,数学,\n17,数论,110 数学\n9,初等数论,数论\n"),
        ("a.json", json.dumps(NESTED)),
        ("a.json", json.dumps({"code": 200, "data": NESTED}, indent=1)),
    ],
)
def test_classifications_get_their_own_scheme(tmp_path, name, text):
    result = sheet(tmp_path, text, name)
    assert paths(result) == MATHS
    assert (result.concepts["t:110"].type, result.concepts["t:110"].notation) == ("class", "110")
    assert result.schemes["t"].kind == "classification"


def test_a_count_is_not_a_tree(tmp_path):
    text = "code,name\n" + "".join(f"{number},词{number}\n" for number in range(1, 13))
    assert len(paths(sheet(tmp_path, text))) == 12


def test_only_the_clc_goes_to_clc(tmp_path):
    assert list(read(FILES / "class-table.csv").concepts) == ["clc:B", "clc:B2", "clc:B22"]
    named = read(FILES / "class-table.csv", scheme_is_chosen=True)
    assert paths(named) == ["哲学、宗教 > 中国哲学 > 先秦哲学"]
    assert "t:B2" in named.concepts
    with pytest.raises(SourceError, match="--scheme"):
        read(FILES / "namesakes.csv", scheme="clc")


def test_a_class_number_beside_a_term_is_not_its_own(tmp_path):
    result = sheet(tmp_path, "分类号,主题词\nTP3,计算机\nTP31,软件\n")
    assert result.concepts["t:软件"].classes[0].notation == "TP31"


@pytest.mark.parametrize("header", ["类号,主题词,注释", "code,term,UF"])
def test_the_numbered_terms_of_a_thesaurus_stay_terms(tmp_path, header):
    concept = sheet(tmp_path, f"{header}\n01,茶,茗\n02,酒,醴\n").concepts["t:茶"]
    assert (concept.type, concept.notation) == ("topic", "01")


def test_a_cover_sheet_is_not_read(tmp_path):
    cover = {"A1": "名称", "B1": "某词表", "A2": "版本", "B2": "试用"}
    result = sheet(tmp_path, workbook({"说明": cover, "词": {"A1": "term", "A2": "茶"}}), "a.xlsx")
    assert (list(result.concepts), result.codes) == (["t:茶"], ["not-a-record"])


def test_namesakes_in_level_columns_stay_apart(tmp_path):
    result = sheet(tmp_path, "一级,二级,三级\n茶,其他,花茶\n酒,其他,米酒\n北京,北京,东城\n")
    assert paths(result) == ["北京 > 北京 > 东城", "茶 > 其他 > 花茶", "酒 > 其他 > 米酒"]


def test_rows_that_disagree_are_not_joined(tmp_path):
    assert len(sheet(tmp_path, "姓名,朝代\n张衡,汉\n张衡,隋\n").records) == 2


def test_an_unknown_relation_costs_its_row(tmp_path):
    result = sheet(tmp_path, "term,relation,target\nTea,BT,Drinks\nTea,XX,Cups\n,NT,Oolong\n")
    assert [link.relation for link in result.concepts["t:Tea"].links] == ["broader", "narrower"]
    assert result.codes == ["damaged-record"]


@pytest.mark.parametrize(
    "content",
    [
        "主题词,代(D),属（S）\n茶,茗,饮料\n",
        "標目,不用,廣義詞,狹義詞,參見\n茶,茗,饮料,,\n",
        "中文名,UF,BT,USE\n茶,茗,饮料,-\n",
        "主题词,词间关系,\n,D,S\n茶,茗,饮料\n",
        "skos:prefLabel@zh,skos:altLabel@zh,skos:broader\n茶,茗,饮料\n",
    ],
)
def test_headers(tmp_path, content):
    result = sheet(tmp_path, content)
    concept = result.concepts["t:茶"]
    assert (labels(concept, "variant"), targets(concept, "broader")) == (["茗"], ["饮料"])
    assert (concept.status, result.codes) == ("established", [])


def test_big5(tmp_path):
    path = FILES / "traditional-header.csv"
    assert (
        sheet(tmp_path, path.read_text("utf-8-sig").encode("big5")).concepts == read(path).concepts
    )


def test_languages(tmp_path):
    assert labels(read(FILES / "language-header.csv").concepts["t:茶"], "preferred") == [
        "茶",
        "Tea",
    ]
    (concept,) = sheet(tmp_path, "prefLabel@de,label_fi\nTee,tee\n").concepts.values()
    assert [(label.text, label.lang) for label in concept.labels] == [("Tee", "de"), ("tee", "fi")]


def test_numbers_are_as_the_sheet_shows_them():
    result = read(FILES / "number-format.xlsx")
    assert list(result.concepts) == ["t:010", "t:020", "t:110.10", "t:110.1"]
    assert len(paths(result)) == 4
    assert [shown(7.5, code) for code in ['"A"00.0#', "0_ ", "0.0%"]] == ["A07.5", "8", None]


def test_a_number_that_has_lost_digits_gets_a_warning(tmp_path):
    assert sheet(tmp_path, "code,name\n1.10171E+06,数论\n").codes == ["uncertain-number"]


def ods(rows):
    names = "urn:oasis:names:tc:opendocument:xmlns"
    content = (
        f'<d xmlns:t="{names}:table:1.0" xmlns="{names}:text:1.0"><t:table t:name="s">'
        + "".join(f"<t:table-row>{row}</t:table-row>" for row in rows)
        + '<t:table-row t:number-rows-repeated="1048000">'
        '<t:table-cell t:number-columns-repeated="1024"/></t:table-row></t:table></d>'
    )
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content}
    )


CELL = "<t:table-cell><p>{}</p></t:table-cell>".format
HTML = (
    "<html><body><table><tr><th>主题词<th>同义词<tr><td rowspan=2><b>茶</b></td><td>茗&nbsp;</td>"
    "<tr><td>荼<br>槚</td></tr></table></body></html>"
)
ODS = ods(
    [
        CELL("主题词") + CELL("同义词"),
        '<t:table-cell t:number-rows-spanned="2"><p>茶</p></t:table-cell>' + CELL("茗"),
        "<t:covered-table-cell/>" + CELL("荼</p><p>槚"),
    ]
)


@pytest.mark.parametrize(
    ("name", "content"), [("a.xls", HTML), ("a.ods", ODS)], ids=["html", "ods"]
)
def test_a_merged_term(tmp_path, name, content):
    (concept,) = sheet(tmp_path, content, name).concepts.values()
    assert labels(concept, "variant") == ["茗", "荼", "槚"]


@pytest.mark.parametrize(
    ("text", "term", "synonyms"),
    [
        ("甲,乙\n茗,茶\n", "乙", "甲"),
        ("词表\n甲;乙\n茗;茶\n", "乙", "A"),
        ("茗,茶\n", "2", "a"),
        ("主题词,正名\n茗,茶\n", "正名", "1"),
    ],
)
def test_columns_can_be_named(tmp_path, text, term, synonyms):
    result = sheet(tmp_path, text, "a.dat", columns=(("term", term), ("同义词", synonyms)))
    assert list(result.concepts) == ["t:茶"]
    assert labels(result.concepts["t:茶"], "variant") == ["茗"]
    assert [column.field for column in result.layouts[0].columns] == ["synonyms", "term"]


def test_a_refusal_shows_the_header_and_the_flag(tmp_path):
    data = workbook({"s": {"A1": "甲", "B1": "乙", "A2": "茗", "B2": "茶"}})
    with pytest.raises(ColumnsError, match=r"甲, 乙.*--column term="):
        sheet(tmp_path, data, "a.xlsx")
    with pytest.raises(ColumnsError, match=r"no column '丙'.*甲, 乙"):
        sheet(tmp_path, data, "a.xlsx", columns=(("term", "丙"),))
    with pytest.raises(RequestError, match="synonyms"):
        sheet(tmp_path, data, "a.xlsx", columns=(("colour", "甲"),))


WHOLE = "主题词,同义词,注释\n茶,茗,饮品\n酒,醴,饮品\n"


@pytest.mark.parametrize(
    "content",
    [
        WHOLE + '水,,"第一行',
        WHOLE + '水,,"第一行\n第二行\n',
        WHOLE + "水,汤",
        (WHOLE + "水,汤,饮品").encode()[:-1],
        "<table><tr><td>主题词<tr><td>茶<tr><td>酒<tr><td>水",
    ],
)
def test_a_file_that_is_cut_short(tmp_path, content):
    result = sheet(tmp_path, content)
    assert list(result.concepts) == ["t:茶", "t:酒"]
    assert [(finding.code, finding.skipped) for finding in result.findings] == [
        ("truncated-file", True)
    ]


def test_json_that_is_cut_short(tmp_path):
    with pytest.raises(SourceError, match="cut short"):
        sheet(tmp_path, json.dumps(NESTED)[:-3], "a.json")


def test_a_whole_last_row_needs_no_line_end(tmp_path):
    assert not sheet(tmp_path, WHOLE + "水,汤,").findings
