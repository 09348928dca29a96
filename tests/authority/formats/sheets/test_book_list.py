import pytest

from authority.errors import ColumnsError
from authority.formats import registry
from authority.formats.base import ReadOptions
from authority.records import Finding, Layout, WorkRecord
from tests.support.readers import save, workbook


def read(path, **options):
    return list(registry.read_works(path, ReadOptions("", **options)))


def works(tmp_path, content, name="a.csv", **options):
    items = read(save(tmp_path / name, content), **options)
    return [item.work for item in items if isinstance(item, WorkRecord)]


@pytest.mark.parametrize(
    "header",
    [
        "记录号,题名,作者,主题词,关键词,分类号,ISBN,出版年,出版社,摘要",
        "系統號,書名,著者,標目,關鍵字,類號,ISBN13,出版日期,出版者,內容簡介",
        "ID,Title,Authors,Subjects,Key words,Class number,isbn,Year,Publisher,Abstract",
    ],
)
@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
def test_a_row(tmp_path, header, name):
    row = "7,茶经,陆羽；沈冬梅,茶—文化,茶道 饮茶,TS971,978-7-101-07543-4,2010.9,中华书局,论茶"
    (work,) = works(tmp_path, f"{header}\n{row}\n", name)
    assert (work.id, work.title, work.creators) == ("7", "茶经", ("陆羽", "沈冬梅"))
    assert (work.isbn, work.year, work.publisher) == ("978-7-101-07543-4", "2010", "中华书局")
    assert [(subject.text, subject.system) for subject in work.subjects] == [
        ("茶—文化", ""),
        ("茶道", "uncontrolled"),
        ("饮茶", "uncontrolled"),
    ]
    assert (work.classes[0].notation, work.notes[0].kind) == ("TS971", "summary")


@pytest.mark.parametrize(
    ("header", "cell", "numbers"),
    [
        ("索书号", "I247.57/123:2", ["I247.57"]),
        ("索书号", "I247.57 B12", ["I247.57"]),
        ("索书号", "I3/7；K825.6=72/5", ["I3", "K825.6=72"]),
        ("分类号", "G250;TP393", ["G250", "TP393"]),
        ("分类号", "G250 TP393，B84-49", ["G250", "TP393", "B84-49"]),
        ("分类号", "I247.57/123", ["I247.57"]),
        ("分类号", "TP18 人工智能理论", ["TP18"]),
        ("分类号", "无", []),
    ],
)
def test_class_numbers(tmp_path, header, cell, numbers):
    (work,) = works(tmp_path, f"题名,{header}\n书,{cell}\n")
    assert [number.notation for number in work.classes] == numbers


def test_ids_do_not_depend_on_order(tmp_path):
    rows = ["围城,,I246", "围城,,I247", "围城,,I247", "边城,沈从文,I246", "边城,沈从文,H319"]
    forward = works(tmp_path, "\n".join(["题名,作者,分类号", *rows]))
    backward = works(tmp_path, "\n".join(["题名,作者,分类号", *reversed(rows)]), "b.csv")
    assert len({work.id for work in forward}) == 5
    assert set(forward) == set(backward)


def test_a_corrected_number_keeps_the_id(tmp_path):
    (before,) = works(tmp_path, "题名,作者,分类号\n边城,沈从文,I24\n")
    (after,) = works(tmp_path, "题名,作者,分类号\n边城,沈从文,I246\n")
    assert before.id == after.id


def test_columns_can_be_named(tmp_path):
    path = save(tmp_path / "a.xlsx", workbook({"s": {"A1": "品名", "A2": "茶经"}}))
    with pytest.raises(ColumnsError, match=r"品名.*--column title=") as refusal:
        read(path)
    assert "title" in refusal.value.layout.fields
    record, layout = read(path, columns=(("title", "品名"),))
    assert record.work.title == "茶经"
    assert [(column.header, column.field) for column in layout.columns] == [("品名", "title")]


@pytest.mark.parametrize(("name", "count"), [("books.csv", 1165), ("papers.csv.gz", 6129)])
def test_public_lists_load_whole(shared_data, name, count):
    items = read(shared_data / "catalogues" / name)
    assert not [item for item in items if isinstance(item, Finding)]
    assert len({item.work.id for item in items if not isinstance(item, Layout)}) == count
