from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzers.clc.notation import MAIN_CLASSES, enclosing, is_clc, normalize, schedule_key, span


@pytest.mark.parametrize(
    ("printed", "plain"),
    [
        ("[B813]", "B813"),
        ("{B916}", "B916"),
        ("TQ267+.2", "TQ267.2"),
        ("TJ011.+1", "TJ011.1"),
        ("ｔｐ１８", "TP18"),
        (" R—09 ", "R-09"),
        ("ZT73*", "ZT73"),
        ("D33~37", "D33/37"),
        ("②1", "②1"),
        ("G25+G35", "G25+G35"),
        ("TP312C++", "TP312C++"),
    ],
)
def test_print_marks_are_not_part_of_a_number(printed, plain):
    assert normalize(printed) == plain
    assert is_clc(printed)


@pytest.mark.parametrize("number", ["K825.6=72", "R-09②", "TB472(313)", 'I29"17"', "G25:TP3"])
def test_built_numbers_are_well_formed(number):
    assert is_clc(number)


@pytest.mark.parametrize(
    "number", ["", "W12", "QA76", "TA1", "S079936", "TP31.1", "TP311.", "004.3", "I7/3", "Logic"]
)
def test_malformed_numbers(number):
    assert not is_clc(number)


@pytest.mark.parametrize(
    ("number", "ends"),
    [
        ("I3/7", ("I3", "I7")),
        ("I3/I7", ("I3", "I7")),
        ("[D909.93/.97]", ("D909.93", "D909.97")),
        ("DF083/087", ("DF083", "DF087")),
        ("P1-093/-097", ("P1-093", "P1-097")),
        ("E292/294.9", ("E292", "E294.9")),
        ("I247.5/123", None),
        ("TP18", None),
    ],
)
def test_spans(number, ends):
    assert span(number) == ends


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        ("TP312C", "TP312C TP312 TP31 TP3 TP T"),
        ("K825.6=72", "K825.6=72 K825.6 K825 K82 K8 K"),
        ("R-09②", "R-09② R-09 R-0 R"),
        ("TB472(313)", "TB472(313) TB472 TB47 TB4 TB T"),
        ("D909.3/.7", "D909.3/.7 D909 D90 D9 D"),
        ("I3/7", "I3/7 I"),
        ("QA76", "QA76"),
        ("", ""),
    ],
)
def test_enclosing_numbers(number, expected):
    assert enclosing(number) == expected.split()


def test_filing_order():
    order = "B B-4 B3 B31/39 B31 B81 B81-0 B81(2) B81=4 B811 [B813] B82 D9 DF T-0 TB TQ267+.2 Z ②1"
    assert sorted(set(order.split()), key=schedule_key) == order.split()


def test_there_are_22_main_classes():
    assert sum(len(letters) == 1 for letters in MAIN_CLASSES) == 22


@given(st.text("TPB0139./-+[]{}()=:②ｔ ", max_size=12))
def test_any_text_has_a_form_and_a_place(text):
    plain = normalize(text)
    assert normalize(plain) == plain
    assert schedule_key(plain) == schedule_key(text)
    assert all(plain.startswith(shorter) for shorter in enclosing(text))


def test_the_whole_schedule_is_well_formed_and_in_order(shared_data):
    lines = (shared_data / "clc" / "clc5-outline.md").read_text(encoding="utf-8").splitlines()
    numbers = [line.split()[1] for line in lines]
    assert [number for number in numbers if not is_clc(number)] == []
    assert len({normalize(number) for number in numbers}) == 45_785
    # In these places the outline itself lists a number after a higher one: P756.8, {P755}.
    assert (
        sum(schedule_key(number) >= schedule_key(after) for number, after in pairwise(numbers))
        == 20
    )
