import csv

import pytest


def test_a_title_gets_classes_and_subjects(cli, sample_workplace):
    assert "TP18" in cli("classify", "人工智能导论").out
    answer = cli("classify", "人工智能导论", "--limit", "1", "--json").json()
    assert [subject["label"] for subject in answer["subjects"]] == ["人工智能"]


def test_a_spreadsheet_gets_a_row_for_each_book(cli, sample_workplace):
    books = "书名,作者\n人工智能导论,某甲\n=1+1,某乙\n"
    (sample_workplace / "books.csv").write_text(books, encoding="gb18030")
    run = cli("classify", "--file", "books.csv", "-o", "out.csv")
    assert "Classifying" in run.err
    with (sample_workplace / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        first, second = csv.DictReader(file)
    assert (first["creators"], first["class"][:4]) == ("某甲", "TP18")
    assert first["subjects"].startswith("人工智能")
    assert not second["title"].startswith("=")


@pytest.mark.parametrize(
    "arguments",
    [(), ("书", "--file", "b.csv"), ("书", "-o", "o.csv"), ("--file", "b.csv", "-o", "b.csv")],
)
def test_flags_that_do_not_go_together_are_refused(cli, sample_workplace, arguments):
    assert cli("classify", *arguments).status == 2
