"""The warnings about a MARC file's records, and the works in a bibliographic file."""

import pytest

from authority.errors import SourceError
from authority.formats.marc.warning_limiter import MAX_WARNINGS_PER_KIND
from authority.model import ClassNumber
from tests.support.marc import concepts, findings, headings, read, read_works

BOOK = """
LDR #####nam0#22########450#
001 B1
010 ##$a978-7-02-000220-7$dCNY10
200 1#$a鲁迅研究$Alu xun yan jiu$e一个示例
210 ##$a北京$c示例出版社$d[2024]
330 ##$a提要
600 #0$3A1$a鲁迅$f(1881-1936)$x评论
605 ##$a呐喊
606 0#$3S1$a小说$Axiao shuo$3S2$y中国$2cct
610 0#$a乡土$a启蒙
690 ##$aI210.97$v5
701 #0$a佚名$4著
"""
MARC21_BOOK = r"""
=LDR  00000nam a2200000 a 4500
=020  \\$a0262510871 (pbk.)
=082  04$a005.13/3$220
=100  1\$aDoe, J.,$eauthor.
=245  10$6880-01$aJi suan ji :$ban example /$cby J. Doe.
=264  \1$aBoston :$bExample Press,$c2020.
=650  \0$aNatural law.$91012
=650  \7$aChess$xOpenings.$2fast$0(OCoLC)fst1
=651  \0$aU.S.$0http://example.org/1
=880  10$6245-01$a计算机
=999  \\$c7
"""


def test_a_cnmarc_book():
    (record,) = read_works(BOOK)
    work = record.work
    assert (work.id, work.title, work.creators) == ("B1", "鲁迅研究: 一个示例", ("佚名",))
    assert (work.publisher, work.year, work.isbn) == ("示例出版社", "2024", "978-7-02-000220-7")
    assert [
        (subject.text, subject.type, subject.authority_id, subject.system)
        for subject in work.subjects
    ] == [
        ("鲁迅 (1881-1936)—评论", "person", "A1", ""),
        ("呐喊", "title", "", ""),
        ("小说—中国", "topic", "S1", "cct"),
        ("乡土", "topic", "", "uncontrolled"),
        ("启蒙", "topic", "", "uncontrolled"),
    ]
    assert (work.classes, work.notes[0].kind) == ((ClassNumber("I210.97"),), "summary")


def test_a_marc21_book():
    (record,) = read_works(MARC21_BOOK)
    work = record.work
    assert (work.id, work.title, work.creators) == (
        "7",
        "Ji suan ji: an example = 计算机",
        ("Doe, J.",),
    )
    assert (work.publisher, work.year, work.isbn) == ("Example Press", "2020", "0262510871")
    assert [(subject.text, subject.authority_id, subject.system) for subject in work.subjects] == [
        ("Natural law", "1012", "lcsh"),
        ("Chess—Openings", "fst1", "fast"),
        ("U.S.", "http://example.org/1", "lcsh"),
    ]
    assert work.classes == (ClassNumber("005.133", "ddc"),)


def test_different_books_with_one_number_are_both_kept():
    first, second, finding = read_works(BOOK + BOOK.replace("一个示例", "另一本"))
    assert first.work.id != second.work.id
    assert finding.code == "duplicate-id"


@pytest.mark.parametrize("book", [BOOK, MARC21_BOOK, BOOK.replace("nam0#", "#####")])
def test_books_given_as_authorities_name_the_right_command(book):
    with pytest.raises(SourceError, match="guifan works"):
        read(book)


def test_authorities_given_as_books_name_the_right_command():
    with pytest.raises(SourceError, match="guifan index"):
        read_works("001 1\n200 #0$a鲁迅")


def test_a_book_among_authorities_costs_only_itself():
    items = read(BOOK + "\n001 1\n250 ##$a化学")
    assert headings(items) == ["化学"]
    assert findings(items, "wrong-record-type")[0].skipped


def test_without_001_the_id_comes_from_the_heading():
    items = read("250 ##$a长江\n\n215 ##$a长江\n300 ##$a河流")
    assert [concept.local_id for concept in concepts(items)] == ["长江", "长江~place"]
    assert [finding.record for finding in findings(items, "missing-id")] == [
        "s:长江",
        "s:长江~place",
    ]


def test_a_routine_fault_is_named_a_few_times_and_then_counted():
    items = read("".join(f"001 {index}\n152 ##$bCT\n250 ##$a词{index}\n\n" for index in range(100)))
    *named, total = findings(items)
    assert [finding.record for finding in named] == [
        f"s:{index}" for index in range(MAX_WARNINGS_PER_KIND)
    ]
    assert named[1].origin.position == "record 2, line 5"
    assert "100, 801" in total.message
    assert "100 records" in total.message
