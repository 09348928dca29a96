import re

import pytest

from authority.formats.marc.containers.recognition import is_lines
from authority.formats.marc.subject_fields import subject_fields
from authority.formats.marc.writer import record_xml
from authority.model import display_label
from authority.records import Record
from tests.support.marc import MANDATORY, concepts, findings, headings, read

MARC21 = "=LDR  00000nz  a2200000n  4500\n=001  n2\n=040  \\\\$aDLC$beng\n"


def labels(items):
    return [(label.text, label.reading) for label in concepts(items)[0].labels]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("200 #0$a鲁迅\n200 #0$a7ea0yba0a$alu xun", [("鲁迅", "lu xun")]),
        ("200 #0$a鲁迅$a周树人$f1881-1936", [("鲁迅 (1881-1936)", "")]),
    ],
)
def test_a_repeated_name_is_reported_and_makes_no_label(fields, expected):
    items = read(f"001 1\n{MANDATORY}\n{fields}")
    assert labels(items) == expected
    assert len(findings(items, "repeated-subfield")) == 1


@pytest.mark.parametrize(
    ("parallel", "expected"),
    [
        ("aba la ke ao ba ma", [("巴拉克·奥巴马", "aba la ke ao ba ma")]),
        ("Barack Obama", [("巴拉克·奥巴马", ""), ("Barack Obama", "")]),
    ],
)
def test_a_linked_parallel_field_in_lower_case_is_a_reading(parallel, expected):
    fields = f"200 #0$a奥巴马\n400 #0$6a01$a巴拉克·奥巴马\n400 #0$6a01$a{parallel}"
    assert labels(read(f"001 1\n{MANDATORY}\n{fields}"))[1:] == expected


@pytest.mark.parametrize("mark", "@▼‡|")
def test_other_marks_for_subfields(mark):
    text = "001 Z1\n200 0 $a茅盾$f1896-1981\n400 0 $a沈雁冰".replace("$", mark)
    assert headings(read(text)) == ["茅盾 (1896-1981)"]


def test_a_table_with_bars_is_not_marc():
    assert not is_lines(b"id|term\n101|apple\n102|pear\n")


@pytest.mark.parametrize("head", [MARC21, MARC21.partition("=040")[0]])
def test_the_chinese_form_of_a_heading_is_shown_but_not_copied(head):
    items = read(head + "=100  1\\$6880-01$aZeng, Pu\n=880  1\\$6100-01$a曾樸\n")
    (record,) = (item for item in items if isinstance(item, Record))
    assert display_label(record.concept.labels).text == "曾樸"
    assert "$aZeng, Pu" in subject_fields(record.concept, "marc21", record.original)[0]
    exported = record_xml(record, "marc21")
    assert re.search(r'tag="100"((?!</datafield>).)*Zeng, Pu', exported, re.DOTALL)


def test_a_see_reference_is_not_shown():
    (concept,) = concepts(read(MARC21 + "=100  1\\$aLao, She\n=400  1\\$a老舍\n"))
    assert display_label(concept.labels).text == "Lao, She"
