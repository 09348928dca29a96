"""The sample is sound, and shows what it is meant to show."""

import pytest

from authority.model import CLC
from authority.records import Finding, Record
from guifan import sample
from search_api.operations.findings import findings
from search_api.operations.schemes import schemes
from search_api.operations.suggest import suggest


def test_it_is_read_without_a_guess_and_no_id_repeats():
    items = [*sample.authorities(), *sample.works()]
    assert [item for item in items if isinstance(item, Finding)] == []
    ids = [item.concept.id for item in items if isinstance(item, Record)]
    assert len(set(ids)) == len(ids) > 400


def test_its_only_faults_are_those_put_in_to_be_found(sample_index):
    found = findings(sample_index)
    assert "error" not in found.severities
    assert set(found.codes) == {
        "blind-reference",
        "deprecated-heading-in-use",
        "orphan",
        "unknown-heading-in-use",
        "variant-in-use",
    }


def test_it_says_that_a_model_wrote_it_and_invents_no_author(sample_index):
    listed = {scheme.id: scheme for scheme in schemes(sample_index).items}
    assert set(listed) == {"topics", "names", CLC, "clc-tables"}
    assert all("由模型编写" in listed[key].description for key in ("topics", "names"))
    for item in sample.works():
        assert item.work.title.endswith("（虚构）")
        assert not item.work.creators


@pytest.mark.parametrize(
    ("query_text", "heading"),
    [
        ("電腦", "计算机"),
        ("rgzn", "人工智能"),
        ("wulihx", "物理化学"),
        ("周树人", "鲁迅 (1881-1936)"),
        ("zengguofan", "曾国藩 (清, 1811-1872)"),
        ("chongqing", "重庆"),
        ("C++", "C++"),
        ("C#", "C#"),
        ("3ddayin", "3D打印"),
        ("xshexian", "X射线"),
    ],
)
def test_it_shows_off_the_matching(sample_index, query_text, heading):
    assert suggest(sample_index, query_text).items[0].label == heading


def test_its_classes_are_those_of_the_schedule(shared_data):
    outline = (shared_data / "clc" / "clc5-outline.md").read_text("utf-8")
    schedule = {line.lstrip(" *") for line in outline.splitlines()}
    main_table = (sample.FOLDER / "clc.md").read_text("utf-8").partition("* 总论复分表")[0]
    own = [line.lstrip(" *") for line in main_table.splitlines()]
    assert set(own) <= schedule
