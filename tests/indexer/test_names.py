"""Links and subjects find a name by some of its qualifiers; a term is never found so."""

import pytest

from authority.model import ConceptType, Subject
from tests.support.vocabularies import Library, book, related, term

PERSON = ConceptType.PERSON
SUBJECTS = {
    "李白 (701-762)—人物研究": "t:li",
    "李白 (唐)": "t:li",
    "(唐)李白(701-762)": "t:li",
    "王力 (1900-1986)": "t:linguist",
    "王力": None,
}


def person(key, heading, *links):
    return term(heading, *links, id=key, type=PERSON)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("names"))
    library.add(
        person("han", "韩愈", related("孟郊 (751-814)"), related("贾岛"), related("李白 (宋)")),
        person("meng", "孟郊 (唐, 751-814)"),
        person("jia", "贾岛 (779-843)", related("王力")),
        person("li", "李白 (唐, 701-762)"),
        person("linguist", "王力 (语言学, 1900-1986)"),
        person("physician", "王力 (医学)"),
        term("计算机（数学）"),
        term("算盘", related("计算机"), related("李白")),
    )
    library.add_works(*(book(text, Subject(text, PERSON)) for text in SUBJECTS))
    return library


def reported(library, code):
    return sorted(finding.record for finding in library.findings(code))


def test_a_link_finds_the_name_that_it_fits_and_says_so(library):
    assert {target for _, target in library.edges("t:han")} == {"t:meng", "t:jia", "t:李白 (宋)"}
    assert reported(library, "inexact-reference") == ["t:han", "t:han"]
    assert reported(library, "ambiguous-reference") == ["t:jia"]


def test_a_term_without_a_qualifier_is_another_term(library):
    assert set(library.ids("status", "referenced")) == {"t:计算机", "t:李白", "t:李白 (宋)"}


def test_namesakes_are_no_duplicates(library):
    assert library.findings("duplicate-heading") == []


@pytest.mark.parametrize("subject", SUBJECTS)
def test_a_work_is_linked_to_the_one_name_that_fits(library, subject):
    linked = [concept for concept, _ in library.work_links(subject)]
    assert linked == ([SUBJECTS[subject]] if SUBJECTS[subject] else [])


def test_a_subject_with_all_the_qualifiers_is_no_guess(library):
    guessed = ["李白 (701-762)—人物研究", "李白 (唐)", "王力 (1900-1986)"]
    assert reported(library, "inexact-heading-in-use") == guessed
    assert reported(library, "ambiguous-heading-in-use") == ["王力"]
