"""Round trips through the CSV and notes formats."""

import csv
import io
import tempfile
import unicodedata
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from msgspec.structs import replace

from authority.errors import RequestError
from authority.formats import registry
from authority.formats.base import Export
from authority.formats.cells import plain_cell, safe_cell
from authority.formats.notes.writer import unpack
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
    Scheme,
    Status,
)
from authority.records import Record
from tests.support.readers import read, save

ODD_LINKS = (Link(Relation.RELATED, "x <#1>", label="x <#1>"), Link(Relation.MEMBER, label="I/O"))
FORMATS = pytest.mark.parametrize("name", ["csv", "notes"])

AWKWARD = ["I/O", "C#", "CON", "README", "Logic", "logic", "=1+1", "'=a", "主题词", "no", "a.md"]
AWKWARD += ["哲学、宗教", "x <#1>", "http://a.example/b", "{{title}}", "B81 逻辑", "长" * 90, ".a."]
TEXTS = st.sampled_from(AWKWARD) | st.text(
    "词甲𠮷aA1 ,，、;|\\\"'\n:#+-=@<>[é\u2028", max_size=6
).map(lambda text: unicodedata.normalize("NFC", text.strip()) or "空")


def written(name, concepts, schemes=()):
    export = Export(schemes, (Record(concept) for concept in concepts))
    out = io.BytesIO()
    count = registry.writer(name).write(export, out)
    return out.getvalue(), count, export.losses


def round_trip(name, concepts, schemes=(), scheme="t"):
    with tempfile.TemporaryDirectory() as folder:
        result = read(save(Path(folder, "export"), written(name, concepts, schemes)[0]), scheme)
    assert set(result.codes) <= {"uncertain-encoding"}  # A note may hold nothing but "éé".
    return result.concepts


def resolved(concept, concepts):
    """Links as the indexer would resolve them: by ID, or by a heading that is unique."""
    for link in concept.links:
        scheme = link.scheme or concept.scheme
        wanted = (scheme, link.label)
        named = [other.local_id for other in concepts if (other.scheme, other.heading) == wanted]
        target = link.id
        if not target and len(named) == 1:
            target = named[0]
        yield link.relation, link.kind, scheme, target or link.uri or link.label


@st.composite
def vocabularies(draw):
    headings = draw(st.lists(TEXTS, min_size=1, max_size=4))
    ids = []
    for index, heading in enumerate(headings):
        is_numbered = draw(st.booleans()) or heading in headings[:index]
        ids.append(f"n{index}" if is_numbered else heading)
    relations = st.sampled_from(Relation)
    links = st.sampled_from(list(zip(ids, headings, strict=True))).flatmap(
        lambda target: st.builds(Link, relations, st.just(target[0]), label=st.just(target[1]))
    ) | st.builds(Link, relations, label=TEXTS.filter(lambda text: text not in headings))
    others = st.builds(
        Label, TEXTS, st.sampled_from(list(Role)[1:]), st.sampled_from(["en", "zh", "fr"])
    )
    return [
        Concept(
            "t",
            local_id,
            (Label(heading, lang="zh"), *draw(st.lists(others, max_size=3))),
            draw(st.sampled_from(ConceptType)),
            links=tuple(draw(st.lists(links, max_size=3))),
            notes=tuple(Note(text) for text in draw(st.lists(TEXTS, max_size=2))),
        )
        for local_id, heading in zip(ids, headings, strict=True)
    ]


@FORMATS
@given(concepts=vocabularies())
@example(concepts=[Concept("t", "<", (Label("x <#1>", lang="en"),), links=ODD_LINKS)])
def test_labels_and_links_survive(name, concepts):
    again = round_trip(name, concepts)
    assert set(again) == {concept.id for concept in concepts}
    for concept in concepts:
        copy = again[concept.id]
        assert (set(copy.labels), copy.type, copy.notes) == (
            set(concept.labels),
            concept.type,
            concept.notes,
        )
        assert set(resolved(copy, again.values())) == set(resolved(concept, concepts))


@FORMATS
def test_the_rest_of_the_model_survives(name):
    concept = Concept(
        scheme="t",
        local_id="n1",
        labels=(
            Label("仇英", lang="zh", script="Hans", reading="qiu ying"),
            Label("Qiu Ying", lang="en"),
        ),
        type=ConceptType.PERSON,
        status=Status.PROVISIONAL,
        uri="http://a.example/1",
        notation="1.10",
        top=True,
        links=(Link(Relation.MAPPED, uri="http://b.example/2", kind="exact"),),
        classes=(ClassNumber("K825.7"), ClassNumber("759", "ddc", kind="secondary", end="760")),
        notes=(Note("画家；\n漆工", "biography", "zh"), Note("甲", "scope"), Note("乙", "scope")),
        sources=("甲、乙卷",),
        identifiers=(Identifier("isni", "0000 0001"),),
        attributes=(Attribute("dynasty", "明"), Attribute("system", "cct")),
    )
    copy = round_trip(name, [concept])["t:n1"]
    assert set(copy.notes) == set(concept.notes)
    assert replace(copy, notes=()) == replace(concept, notes=())


@FORMATS
def test_a_vault_comes_back_under_another_name(name, vault_2025):
    concepts = read(vault_2025, "old").concepts.values()
    expected = read(vault_2025, "new").concepts
    again = round_trip(name, concepts, (Scheme("old-classes", part_of="old"),), "new")
    assert set(again) == set(expected)
    for copy in again.values():
        concept = expected[copy.id]
        assert (set(copy.labels), copy.classes) == (set(concept.labels), concept.classes)
        assert {(link.relation, link.scheme, link.label) for link in copy.links} == {
            (link.relation, link.scheme, link.label) for link in concept.links
        }


@FORMATS
def test_losses_are_counted_and_referenced_terms_left_out(name):
    labels = (Label("鲁迅"), Label("周树人", Role.VARIANT, kind="real-name"))
    referenced = Concept("t", "巴人", (Label("巴人"),), status=Status.REFERENCED)
    _, count, losses = written(name, [Concept("t", "1", labels), referenced])
    assert (count, losses) == (1, {"kinds of labels, such as pen name": 1})


def test_csv_opens_in_excel_without_formulas():
    headings = ["=1+1", "+甲", "-乙", "@丙", "＝丁"]
    data, _, _ = written("csv", [Concept("t", text, (Label(text),)) for text in headings])
    assert data.startswith(b"\xef\xbb\xbfterm,")
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
    assert [row[0] for row in rows[1:]] == [f"'{text}" for text in headings]


@given(st.text("'=+-@\t a", max_size=4))
def test_the_formula_guard_can_be_undone(text):
    assert plain_cell(safe_cell(text)) == text
    assert not safe_cell(text).lstrip(" ").startswith(("=", "+", "-", "@"))


def test_notes_unpack_to_names_that_windows_can_hold(tmp_path):
    headings = ["I/O", "CON", "Logic", "logic", "../up"]
    data, _, _ = written("notes", [Concept("t", text, (Label(text),)) for text in headings])
    unpack(io.BytesIO(data), tmp_path / "vault")
    names = {path.stem for path in (tmp_path / "vault" / "t").iterdir()}
    assert names == {"I_O", "_CON", "Logic", "logic (2)", "_._up"}
    with pytest.raises(RequestError, match="empty folder"):
        unpack(io.BytesIO(data), tmp_path / "vault")
