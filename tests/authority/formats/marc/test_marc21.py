"""MARC 21's authority fields."""

import pytest

from authority.model import ClassNumber, Status
from tests.support.marc import concepts, marc21, read


@pytest.mark.parametrize(
    ("field", "type_", "heading"),
    [
        ("100 1#$aRitchie, Dennis M.,$d1941-2011.", "person", "Ritchie, Dennis M. (1941-2011)"),
        ("100 0#$aPuyi,$cEmperor,$eauthor.", "person", "Puyi (Emperor)"),
        ("100 0#$aLouis$bXIV", "person", "Louis XIV"),
        ("100 3#$aKong family", "family", "Kong family"),
        (
            "100 1#$aLu, Xun.$tWorks.$kSelections.$lEnglish",
            "name-title",
            "Lu, Xun. Works. Selections (English)",
        ),
        ("110 1#$aChina.$bWai jiao bu", "organization", "China. Wai jiao bu"),
        (
            "111 2#$aOlympics$n(29th :$d2008 :$cBeijing)",
            "meeting",
            "Olympics (29th, 2008, Beijing)",
        ),
        ("130 #0$aBible.$pPsalms", "title", "Bible. Psalms"),
        ("147 ##$aLong March$d(1934-1935)", "event", "Long March (1934-1935)"),
        ("148 ##$a1900-1999", "time", "1900-1999"),
        ("150 ##$aLaw$zChina$y1949-$vCases", "topic", "Law—China—1949-—Cases"),
        ("150 ##$aMrs.", "topic", "Mrs."),
        ("150 ##$aC#", "topic", "C#"),
        ("151 ##$aBeijing (China)", "place", "Beijing (China)"),
        ("155 ##$aOperas", "genre", "Operas"),
        ("180 ##$xHistory", "topic", "History"),
    ],
)
def test_headings(field, type_, heading):
    concept = marc21(field)
    assert (concept.type, concept.heading) == (type_, heading)


@pytest.mark.parametrize(
    ("lines", "flavour", "type_"),
    [
        ("100 1#$aSmith, John", "marc21", "person"),
        ("150 ##$aChemistry", "marc21", "topic"),
        ("150 ##$ay$b0\n210 02$a北京大学", "cnmarc", "organization"),
        ("100 ##$a20260101achiy50\n250 ##$a化学", "cnmarc", "topic"),
        ("LDR 00000nz##j2200000###45##\n250 ##$a化学", "cnmarc", "topic"),
        ("008 Tb5\n215 ##$aParis", "cnmarc", "place"),
    ],
)
def test_the_flavour_is_told_by_content(lines, flavour, type_):
    record = read(lines)[0]
    assert (record.original.format, record.concept.type) == (flavour, type_)


def test_tracings():
    concept = marc21("""
        150 ##$aComputers
        450 ##$wd$aPC
        450 ##$wnne$aElectronic brains
        450 ##$wnnna$aComputors
        450 ##$a电脑
        550 ##$wg$aMachines$0(DLC)sh1$0http://example.org/1
        550 ##$wh$aLaptops$0(OCoLC)fst9
        500 1#$wr$iInventor:$aBabbage, Charles$912
    """)
    assert [(label.role, label.kind, label.lang) for label in concept.labels[1:]] == [
        ("variant", "acronym", "en"),
        ("variant", "former-heading", "en"),
        ("hidden", "", "en"),
        ("variant", "", ""),
    ]
    assert [(link.relation, link.id, link.uri, link.kind) for link in concept.links] == [
        ("broader", "sh1", "http://example.org/1", ""),
        ("narrower", "", "", ""),
        ("related", "12", "", "inventor"),
    ]


def test_a_heading_in_its_own_script_is_shown_and_read_by_its_romanisation():
    concept = marc21(
        "100 1#$6880-01$aLu, Xun,$d1881-1936\n880 1#$6100-01/{dollar}1$a鲁迅,$d1881-1936"
    )
    assert concept.heading == "鲁迅 (1881-1936)"
    assert [(label.text, label.reading) for label in concept.labels] == [
        ("Lu, Xun (1881-1936)", ""),
        ("鲁迅 (1881-1936)", "Lu Xun"),
    ]


def test_headings_of_other_vocabularies_are_mappings():
    concept = marc21("150 ##$aCancer\n750 #2$aNeoplasms$0(DNLM)D009369$4=EQ\n750 #7$a癌$2cct")
    assert [(link.relation, link.scheme, link.id, link.kind) for link in concept.links] == [
        ("mapped", "mesh", "D009369", "exact"),
        ("mapped", "cct", "", ""),
    ]
    assert [(label.text, label.role) for label in concept.labels[1:]] == [("癌", "translation")]


def test_deleted_and_reference_records_lead_on():
    split = marc21("150 ##$aNurses and nursing\n682 ##$iUse$aNurses$iand$aNursing.", "sz##a")
    reference = marc21("150 ##$aCatalogue\n260 ##$isee$aCatalogs", fixed="260101||#b" + "#" * 30)
    assert split.status is reference.status is Status.DEPRECATED
    assert [(link.relation, link.label) for link in split.links + reference.links] == [
        ("successor", "Nurses"),
        ("successor", "Nursing"),
        ("successor", "Catalogs"),
    ]


def test_numbers_notes_and_facts():
    concept = marc21("""
        010 ##$an  79021164
        053 #0$aPL2754$bPL2755
        065 ##$aI210$2clc
        083 04$a895.1/35
        100 1#$aLu, Xun
        360 ##$isubdivision$aCriticism
        372 ##$aFiction
        375 ##$amale
        377 ##$achi
        680 ##$iHere are entered works.
    """)
    assert concept.uri == "http://id.loc.gov/authorities/names/n79021164"
    assert concept.classes == (
        ClassNumber("PL2754", "lcc", end="PL2755"),
        ClassNumber("I210"),
        ClassNumber("895.135", "ddc"),
    )
    assert [attribute.value for attribute in concept.attributes] == ["lcsh", "Fiction", "男", "zh"]
    assert [note.kind for note in concept.notes] == ["see-also", "scope"]
    assert concept.links == ()


def test_a_local_tag_brings_its_tracings():
    lines = "001 1\n040 ##$aX\n103 ##$aWater\n403 ##$aAqua\n503 ##$aIce"
    items = read(lines, tags={"103": "150"})
    (concept,) = concepts(items)
    assert [label.text for label in concept.labels] + [concept.links[0].label] == [
        "Water",
        "Aqua",
        "Ice",
    ]
    assert "\n103 ##$aWater" in items[0].original.text
