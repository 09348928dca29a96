import pytest

from authority.errors import SourceError
from authority.formats.sheets.columns import read_column
from tests.support.readers import save, workbook

TABLE = "书名,主题词\n甲书,电脑\n乙书,\n丙书,'=鲁迅\n"


@pytest.mark.parametrize(
    ("name", "content", "column", "expected"),
    [
        ("a.txt", "电脑\n\nSmith, John\n", None, ["电脑", "Smith, John"]),
        ("a.txt", "主题词\n电脑\n".encode("gbk"), None, ["电脑"]),
        ("a.txt", "电脑\n名称\n分类\n主题词\n", None, ["电脑", "名称", "分类", "主题词"]),
        ("a.txt", "电脑\n主题词\n", None, ["电脑", "主题词"]),
        ("a.csv", TABLE, None, ["电脑", "=鲁迅"]),
        ("a.csv", TABLE, "书名", ["甲书", "乙书", "丙书"]),
        ("a.csv", TABLE, "2", ["电脑", "=鲁迅"]),
        ("a.csv", "甲;乙\n一;二\n", "乙", ["二"]),
        ("a.xlsx", workbook({"空": {}, "s": {"B1": "heading", "B2": "电脑"}}), "B", ["电脑"]),
    ],
    ids=range(9),
)
def test_a_column(tmp_path, name, content, column, expected):
    assert list(read_column(save(tmp_path / name, content), column)) == expected


def test_taking_the_first_of_several_columns_is_reported(tmp_path):
    finding, *headings = read_column(save(tmp_path / "a.csv", "电脑,3\n鲁迅,5\n"))
    assert (finding.code, headings) == ("uncertain-column", ["电脑", "鲁迅"])


@pytest.mark.parametrize(
    ("content", "message"), [(TABLE, "书名, 主题词"), ("\n", "is empty"), (bytes(9), "not text")]
)
def test_refusals(tmp_path, content, message):
    with pytest.raises(SourceError, match=message):
        list(read_column(save(tmp_path / "a.csv", content), "作者"))
