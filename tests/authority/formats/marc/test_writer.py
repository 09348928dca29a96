"""The writers, checked by reading back, by pymarc and by YAZ."""

import io
import shutil
import subprocess

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from authority.formats.marc import codes
from authority.formats.marc.subject_fields import subject_fields
from authority.formats.marc.writer import record_xml
from authority.model import (
    Attribute,
    ClassNumber,
    Concept,
    ConceptType,
    Identifier,
    Label,
    Link,
    Note,
    Relation,
    Role,
    Status,
)
from authority.records import Record
from tests.support.marc import cnmarc, concepts, export, findings, iso2709, parsed, read, topic
from tests.support.services import require

WRITERS = ["cnmarc", "cnmarc-xml", "marc21", "marc21-xml"]

TEXTS = st.lists(
    st.sampled_from([*'化学鲁迅𠮷é$#{}<&"—(),.', "C++", " a", "1881", "Ж"]), min_size=1, max_size=6
).map(lambda fragments: "".join(fragments).strip())
LANGUAGES = st.sampled_from(["", "zh", "en", "de", "ja"])
OTHER_LABELS = st.one_of(
    st.builds(Label, TEXTS, st.sampled_from(list(Role)), LANGUAGES),
    st.builds(
        Label,
        st.just("物理"),
        st.sampled_from([Role.VARIANT, Role.HIDDEN]),
        st.just("zh"),
        reading=st.sampled_from(["", "wu li"]),
        kind=st.sampled_from(["", "acronym", "pen-name", "courtesy-name", "trade-name"]),
    ),
)
LINKS = st.one_of(
    st.builds(
        Link,
        st.sampled_from(list(Relation)),
        st.sampled_from(["", "S1"]),
        st.sampled_from(["", "http://example.org/1"]),
        TEXTS,
        type=st.sampled_from([ConceptType.PERSON, ConceptType.PLACE]),
    ),
    st.builds(
        Link,
        st.just(Relation.MAPPED),
        label=TEXTS,
        scheme=st.just("mesh"),
        type=st.just(ConceptType.TOPIC),
        kind=st.sampled_from(["exact", "close", "broad"]),
    ),
    st.builds(
        Link,
        st.just(Relation.RELATED),
        label=TEXTS,
        type=st.just(ConceptType.TOPIC),
        kind=st.sampled_from(["spouse", "earlier-name", "teacher"]),
    ),
)
TYPES = ["topic", "person", "family", "organization", "meeting", "place", "title", "genre"]


@st.composite
def any_concept(draw):
    heading = Label(draw(TEXTS), lang="zh")
    return Concept(
        scheme="s",
        local_id="1",
        labels=(heading, *draw(st.lists(OTHER_LABELS, max_size=5))),
        type=ConceptType(draw(st.sampled_from(TYPES))),
        status=draw(st.sampled_from([Status.ESTABLISHED, Status.PROVISIONAL, Status.DEPRECATED])),
        links=tuple(draw(st.lists(LINKS, max_size=5))),
    )


PERSON = """
    003 http://example.org/1
    010 ##$a0000000121068125
    101 ##$achi
    102 ##$aCN
    120 ##$aba
    169 ##$aHA$b23
    200 #0$c(唐)$a李白$f(701-762)
    200 #0$7ba$ali bai
    330 0#$a范围
    340 ##$a诗人$d文学
    400 #1$8chieng$aLi$bPo
    500 #0$3A2$a杜甫$f(712-770)
    690 2#$aI222$bI223
    999 ##$a本地字段 {dollar}5
"""


def plain(labels):
    return {(label.text, label.role, label.lang, label.reading, label.kind) for label in labels}


@pytest.mark.parametrize("name", WRITERS)
@given(concept=any_concept())
def test_labels_and_links_survive(name, concept):
    data, losses = export([concept], name)
    items = read(data)
    (back,) = concepts(items)
    assert plain(back.labels) == plain(concept.labels)
    assert set(back.links) == set(concept.links)
    assert (back.type, back.status) == (concept.type, concept.status)
    assert (findings(items), losses) == ([], {})


def test_cnmarc_holds_all_that_the_model_takes_from_it():
    concept = cnmarc(PERSON)
    data, losses = export([concept], "cnmarc")
    (back,) = concepts(read(data))
    assert set(back.attributes) == set(concept.attributes)
    assert (back.labels, back.links, back.classes) == (
        concept.labels,
        concept.links,
        concept.classes,
    )
    assert (back.uri, back.identifiers, back.notes) == (
        concept.uri,
        concept.identifiers,
        concept.notes,
    )
    assert not losses


def test_what_a_format_cannot_hold_is_counted():
    _, losses = export([cnmarc(PERSON)], "marc21")
    assert losses == {
        "the attribute dynasty": 1,
        "the attribute ethnic-group": 1,
        "secondary and alternative marks of class numbers": 1,
    }
    labels = (Label("唐", lang="zh", script="Hans"), Label("T\x01", Role.VARIANT, "en-GB"))
    concept = Concept("s", "1", labels, ConceptType.TIME, top=True, notes=(Note("甲", "odd"),))
    assert set(export([concept], "cnmarc-xml")[1]) == {
        "the type time (written as topic)",
        "top term marks",
        "script codes of labels",
        "language tags of labels",
        "kinds of note",
        "control characters",
    }


@pytest.mark.parametrize("name", ["cnmarc", "cnmarc-xml"])
def test_its_own_flavour_keeps_every_field_and_declares_unicode(name):
    def lines(charset):
        return topic(1, "物理化学", "998 1$a 本地字段 $b", charset=charset)

    leader = "00000cx  j22000003  45  "
    data, losses = export(read(iso2709(lines("0110"), "gbk", leader))[:1], name)
    (record,) = parsed(data) if name == "cnmarc" else pymarc.parse_xml_to_array(io.BytesIO(data))
    (expected,) = parsed(iso2709(lines("50  "), leader=leader))
    assert record.as_dict()["fields"] == expected.as_dict()["fields"]
    assert (str(record.leader)[5:12], str(record.leader)[17:]) == (leader[5:12], leader[17:])
    assert not losses


def test_referenced_terms_are_left_to_their_links():
    term = Concept("s", "乙", (Label("乙"),), status=Status.REFERENCED)
    data, _ = export([term, cnmarc("250 ##$a甲")], "cnmarc")
    assert [concept.heading for concept in concepts(read(data))] == ["甲"]


def test_schemes_that_share_a_number_are_reported():
    same_number = [Concept(scheme, "1", (Label("甲"),)) for scheme in "ab"]
    assert any("--scheme" in loss for loss in export(same_number, "cnmarc", "ab")[1])


@pytest.mark.parametrize("name", ["cnmarc", "marc21"])
def test_a_record_too_long_loses_narrower_terms_first(name):
    narrower = [
        Link(Relation.NARROWER, f"S{index}", label=f"下位词{index}") for index in range(3000)
    ]
    links = (*narrower, Link(Relation.BROADER, label="上"), Link(Relation.RELATED, label="旁"))
    concept = Concept("s", "1", (Label("甲"),), links=links, notes=(Note("注" * 5000, "scope"),))
    data, losses = export([concept], name)
    (back,) = concepts(read(data))
    assert 99_900 < len(data) <= 99_999
    assert len(parsed(data)) == 1
    assert [link.label for link in back.links[-2:]] == ["上", "旁"]
    assert "".join(note.text for note in back.notes) == "注" * 5000
    assert sorted(losses.values()) == [1, len(links) - len(back.links)]
    assert len(concepts(read(export([concept], name + "-xml")[0]))[0].links) == len(links)


@pytest.mark.parametrize("name", WRITERS)
def test_yaz_reads_the_output(name, tmp_path):
    require(shutil.which("yaz-marcdump"), "yaz-marcdump")
    file = tmp_path / "out"
    file.write_bytes(export([cnmarc(PERSON), cnmarc("250 ##$a<甲&乙>")], name)[0])
    form = "marcxml" if name.endswith("xml") else "marc"
    run = subprocess.run(
        ["yaz-marcdump", "-i", form, "-o", "json", file], capture_output=True, check=True
    )
    assert concepts(read(run.stdout)) == concepts(read(file.read_bytes()))
    assert run.stderr == b""


@pytest.mark.parametrize(("flavour", "block"), [("cnmarc", "2"), ("marc21", "1")])
@pytest.mark.parametrize(
    "record",
    [
        *(Record(Concept("s", "1", (Label("甲\x00"),), type_)) for type_ in ConceptType),
        Record(Concept("clc", "B813", (), ConceptType.CLASS, notation="[B813]")),
        Record(Concept("s", "甲", (Label("甲"),), status=Status.REFERENCED)),
        read("250 ##$a甲")[0],
        read("001 1\n040 ##$aX\n103 ##$a甲", tags={"103": "150"})[0],
    ],
)
def test_a_single_record_has_a_number_and_a_heading(record, flavour, block):
    (marc,) = pymarc.parse_xml_to_array(
        io.BytesIO(record_xml(record, flavour).encode()), strict=True
    )
    assert marc["001"].data == record.concept.local_id
    assert any(
        field.tag[0] == block and field.tag != "103" and field.get("a") for field in marc.fields
    )
    if flavour == "cnmarc":
        assert marc["100"]["a"][13:15] == "50"
    else:
        assert marc.leader[9] == "a"


def test_fixed_fields_have_their_lengths():
    concept = Concept("s", "1", (Label("甲", lang="zh"),), identifiers=(Identifier("isni", "1"),))
    assert len(parsed(export([concept], "cnmarc")[0])[0]["100"]["a"]) == 24
    fixed = parsed(export([concept], "marc21")[0])[0]["008"].data
    assert (len(fixed), fixed[9], fixed[15], fixed[33]) == (40, "a", "a", "a")


@pytest.mark.parametrize(
    ("tag", "code"),
    [
        ("zh", "chi"),
        ("de", "ger"),
        ("bo", "tib"),
        ("ro", "rum"),
        ("mn", "mon"),
        ("gu", "guj"),
        ("lzh", "lzh"),
    ],
)
def test_languages_have_their_bibliographic_codes(tag, code):
    assert (codes.language_code(tag), codes.language_tag(code)) == (code, tag)


@pytest.mark.parametrize(
    ("fields", "chinese", "western"),
    [
        (
            "200 #0$c(唐)$a李白$f701-762",
            "600 #0$31$c(唐)$a李白$f(701-762)$2CT",
            "600 17$a李白$c(唐),$d701-762$01$2CT",
        ),
        ("200 #1$aLu$bXun", "600 #1$31$aLu$bXun$2CT", "600 17$aLu, Xun$01$2CT"),
        (
            "210 02$a北京大学$b图书馆",
            "601 02$31$a北京大学$b图书馆$2CT",
            "610 27$a北京大学.$b图书馆$01$2CT",
        ),
        ("220 ##$a孔氏", "602 ##$31$a孔氏$2CT", "600 37$a孔氏$01$2CT"),
        ("230 ##$a史记", "605 ##$31$a史记$2CT", "630 07$a史记$01$2CT"),
        ("250 ##$a民政$y中国", "606 0#$31$a民政$y中国$2CT", "650 #7$a民政$z中国$01$2CT"),
        ("215 ##$a北京", "607 ##$31$a北京$2CT", "651 #7$a北京$01$2CT"),
    ],
)
def test_subject_fields(fields, chinese, western):
    concept = cnmarc(fields + "\n690 1#$aK2\n690 2#$aK3\n690 1#$a2$zfb3")
    assert subject_fields(concept, "cnmarc") == [chinese, "690 ##$aK2$v5"]
    assert subject_fields(concept, "marc21") == [western, "084 ##$aK2$2clc"]


def test_a_subject_field_keeps_the_subfields_of_its_record():
    record = read("001 A1\n200 #1$7ea$a莎士比亚,$9sha shi bi ya$g(Shakespeare),$f1564-1616")[0]
    assert subject_fields(record.concept, "cnmarc", record.original) == [
        "600 #1$3A1$a莎士比亚,$g(Shakespeare),$f1564-1616"
    ]


def test_subject_fields_of_what_is_no_ordinary_heading():
    label = (Label("逻辑"),)
    klass = Concept("clc", "B813", label, ConceptType.CLASS, notation="[B813]")
    lcsh = Concept(
        "s",
        "sh1",
        label,
        attributes=(Attribute("system", "lcsh"),),
        classes=(ClassNumber("160", "ddc"),),
    )
    assert subject_fields(klass, "cnmarc") == []
    assert subject_fields(lcsh, "marc21") == ["650 #0$a逻辑$0sh1", "082 04$a160"]
    assert subject_fields(Concept("s", "逻辑", label, status=Status.REFERENCED), "cnmarc") == [
        "606 0#$a逻辑"
    ]
    assert subject_fields(Concept("s", "1", label, status=Status.DEPRECATED), "cnmarc") == []


@pytest.mark.parametrize(
    ("name", "heading", "link"),
    [
        ("cnmarc", "240 ##$a老舍 (1899-1966)$t茶馆", "540 ##$a老舍 (1899-1966)$t龙须沟"),
        ("marc21", "100 1#$a老舍,$d1899-1966.$t茶馆", "500 1#$a老舍,$d1899-1966.$t龙须沟"),
    ],
)
def test_a_name_and_title_is_written_in_its_two_subfields(name, heading, link):
    author = "$1200#0$a老舍$f1899-1966$1230##"
    concept = cnmarc(f"240 ##{author}$a茶馆\n540 ##{author}$a龙须沟")
    lines = read(export([concept], name)[0])[0].original.text.split("\n")
    assert {heading, link} <= set(lines)
