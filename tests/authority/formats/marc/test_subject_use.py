"""What a record says of its use as a subject, and the fields that follow from it."""

import pytest
from msgspec.structs import replace

from authority.formats.marc.cnmarc.coded_data import dates_of, subject_use_of
from authority.formats.marc.house_style import HouseStyle
from authority.formats.marc.subject_fields import as_subdivision, restriction, subject_fields
from authority.model import ClassNumber, Concept, Label
from tests.support.marc import cnmarc, read


def attributes(concept):
    return {attribute.name: [attribute.value] for attribute in concept.attributes}


@pytest.mark.parametrize(
    ("coded", "date"),
    [("d1803     ", "1803"), ("d18810925 ", "1881-09-25"), ("c0551    ?", "-551?")],
)
def test_104_is_read_and_written(coded, date):
    found = attributes(cnmarc(f"104 ##$a{coded.replace(' ', '#')}$bd19uu\n200 #0$a某"))
    assert (found["start-date"], "end-date" in found) == ([date], False)
    assert dates_of(found) == [("a", coded)]


def test_106_is_read_and_written():
    found = attributes(cnmarc("106 ##$a0$b1$c0\n200 #0$a鲁迅"))
    assert (found["subject-use"], found["subject-position"]) == (["allowed"], ["heading"])
    assert subject_use_of(found) == [("a", "0"), ("b", "1"), ("c", "0")]


@pytest.mark.parametrize(("code", "tags"), [("0", ["600"]), ("1", []), ("2", ["600"])])
def test_a_name_that_may_not_be_a_subject_has_no_field(code, tags):
    record = read(f"001 A1\n106 ##$a{code}\n200 #0$a鲁迅")[0]
    stored_earlier = replace(record.concept, attributes=())
    for flavour in ("cnmarc", "marc21"):
        assert [line[:3] for line in subject_fields(record.concept, flavour)] == tags
        assert len(subject_fields(stored_earlier, flavour, record.original)) == len(tags)


@pytest.mark.parametrize(
    ("field", "western", "chinese"),
    [
        ("180 ##$xHistory", "$xHistory", "$xHistory"),
        ("180 ##$xHistory$y20th century", "$xHistory$y20th century", "$xHistory$z20th century"),
        ("181 ##$zChina", "$zChina", "$yChina"),
        ("185 ##$vMaps", "$vMaps", "$jMaps"),
    ],
)
def test_a_subdivision_record_is_offered_as_a_subdivision(field, western, chinese):
    record = read(f"LDR 00000nz##a2200000n##4500\n001 sh1\n{field}")[0]
    assert restriction(record.concept, record.original) == "subdivision-only"
    assert subject_fields(record.concept, "marc21", record.original) == []
    assert as_subdivision(record.concept, HouseStyle(marc="marc21")) == western
    assert as_subdivision(record.concept, HouseStyle()) == chinese


def test_690_has_the_edition_of_its_record():
    record = read("001 A1\n250 ##$a会计\n690 ##$aF23$v4\n690 ##$aF230")[0]
    assert subject_fields(record.concept, "cnmarc", record.original)[1:] == [
        "690 ##$aF23$v4",
        "690 ##$aF230$v5",
    ]


@pytest.mark.parametrize("number", ["{TQ616.1}", "[B813]", "I3/7", "②712", "ZT6*", "426.89"])
def test_a_number_that_may_not_go_on_a_book_has_no_field(number):
    concept = Concept("s", "逻辑", (Label("逻辑"),), classes=(ClassNumber(number),))
    assert subject_fields(concept, "cnmarc") == ["606 0#$a逻辑"]
