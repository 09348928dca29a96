"""Classification records, in UNIMARC's format and MARC 21's. The inputs are model-written."""

from pathlib import Path

import pytest

from authority.errors import SourceError
from authority.model import Note
from tests.support import marc
from tests.support.readers import labels, read, save, targets

DEWEY = "LDR 00000nw##a2200000n##4500\n084 0#$addc$bDewey$c23$eeng\n"
CLCMARC = "LDR 00000nw###2200000#a#45##\n184 0#$aCLC$c5\n"


@pytest.fixture
def classes(tmp_path):
    def read_classes(head, *records, scheme="t"):
        text = "".join(f"{head}{record}\n" for record in records)
        return read(save(tmp_path / "classes.txt", text), scheme)

    return read_classes


def tree(result):
    return {
        key: (concept.heading, *targets(concept, "broader"))
        for key, concept in result.concepts.items()
    }


def test_classes_of_the_clc():
    result = read(Path(__file__).parent / "files" / "class-record.mrc")
    assert tree(result) == {"clc:S571": ("饮料作物",), "clc:S571.1": ("茶", "S571")}
    tea = result.concepts["clc:S571.1"]
    assert (tea.type, tea.notation, tea.notes) == (
        "class",
        "S571.1",
        (Note("总论入此。", "scope"),),
    )
    assert (list(result.schemes), result.findings) == (["clc"], [])


def test_spans_print_marks_and_tables_of_the_clc(classes):
    result = classes(
        CLCMARC,
        "250 0#$aI313$h各国文学$j日本",
        "250 0#$aI3$cI7$h文学$j各国文学",
        "250 0#$a[Q89]$j环境生物学",
        "250 0#$z2$a3$j亚洲",
        "250 0#$z2$a31$h亚洲$j东亚",
    )
    assert tree(result) == {
        "clc:I313": ("日本", "I3/7"),
        "clc:I3/7": ("各国文学",),
        "clc:Q89": ("环境生物学",),
        "clc-tables:②3": ("亚洲",),
        "clc-tables:②31": ("东亚", "②3"),
    }
    assert result.concepts["clc:Q89"].notation == "[Q89]"


def test_marc_21_classes_go_to_their_own_scheme(classes):
    result = classes(
        DEWEY,
        "153 ##$a641.3372$e641.337$jTea\n753 ##$aGreen tea\n553 0#$a633.72\n"
        "680 1#$iClass works in$z2$a51$c52$9ess=nch",
        "153 ##$a512$jAlgebra",
        "153 ##$a510$jMathematics",
        "153 ##$a500$jScience",
        "153 ##$z1$a093$c099$z1$e09$jPlaces",
        "008 200101aadaaaaa\n153 ##$a512.1$hAlgebra$jAlgebra",
    )
    assert tree(result) == {
        "t:641.3372": ("Tea", "641.337"),
        "t:T1--093/099": ("Places", "T1--09"),
        "t:512": ("Algebra", "510"),
        "t:510": ("Mathematics", "500"),
        "t:500": ("Science",),
        "t:512.1": ("Algebra", "512"),
    }
    tea = result.concepts["t:641.3372"]
    assert (labels(tea, "variant"), targets(tea, "related")) == (["Green tea"], ["633.72"])
    assert tea.notes == (Note("Class works in T2--51/52", "scope"),)
    assert result.concepts["t:512.1"].status == "deprecated"
    assert [(scheme.title, scheme.kind) for scheme in result.schemes.values()] == [
        ("Dewey", "classification")
    ]


def test_of_parents_with_one_caption_the_nearest_is_taken(classes):
    result = classes(
        DEWEY.replace("ddc", "lcc"),
        "153 ##$aQA7$jHistory",
        "153 ##$aQA76$jComputers",
        "153 ##$aQB15$cQB34$jHistory",
        "153 ##$aQB16$hHistory$jAncient",
    )
    assert [parents for _, *parents in tree(result).values()] == [[], [], [], ["QB15/QB34"]]


@pytest.mark.parametrize("system", ["184 0#$aCCL$b中國圖書分類法\n", ""])
def test_numbers_like_the_clcs_do_not_make_a_record_the_clcs(classes, system):
    result = classes(f"LDR 00000nw###2200000#a#45##\n{system}", "250 0#$aC13$j农副食品加工业")
    assert list(result.concepts) == ["t:C13"]


def test_another_classification_is_kept_out_of_the_clc(classes):
    with pytest.raises(SourceError, match="a class of 'ddc', not of the CLC"):
        classes(DEWEY, "153 ##$a500$jScience", scheme="clc")


def test_a_record_with_no_place_is_named(classes):
    result = classes(CLCMARC, "250 0#$aS5$j农作物", "250 0#$j茶", "250 0#$a641$j茶")
    assert list(result.concepts) == ["clc:S5"]
    assert [finding.message.partition(": ")[2] for finding in result.findings] == [
        "it is a classification record with no number in 250 $a.",
        "'641' is not a number of the CLC.",
    ]


def test_a_class_is_exported_as_an_authority_and_the_loss_counted(classes):
    data, losses = marc.export(classes(CLCMARC, "250 0#$aS5$j农作物").records, "cnmarc")
    assert marc.headings(marc.read(data)) == ["农作物"]
    assert losses["the original fields of classification records"] == 1
