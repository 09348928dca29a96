import random
from unicodedata import normalize

from hypothesis import given
from hypothesis import strategies as st

from authority.formats import registry
from authority.model import Concept, ConceptType, Label, Link, Note, Part, Relation, Role, Scheme
from authority.records import Original, Record
from tests.support.rdf import read, write

text = st.text(max_size=6).map(lambda text: normalize("NFC", text))
labels = st.builds(
    Label,
    text=text,
    role=st.sampled_from(Role),
    lang=text,
    script=text,
    reading=text,
    kind=text,
    parts=st.tuples(st.builds(Part, st.just("name"), text)),
)
links = st.builds(Link, st.sampled_from(Relation), id=text, uri=text, label=text, kind=text)
concepts = st.builds(
    Concept,
    scheme=st.just("v"),
    local_id=st.text(min_size=1, max_size=6),
    labels=st.tuples(labels),
    type=st.sampled_from(ConceptType),
    links=st.tuples(links),
    notes=st.tuples(st.builds(Note, text=text, kind=text, lang=text)),
)


def term(scheme, local_id, *links):
    return Concept(scheme, local_id, (Label(f"词{local_id}"),), links=links)


@given(concept=concepts, original=text)
def test_nothing_is_lost(concept, original):
    record, scheme = Record(concept, original=Original("row", original)), Scheme("v", "词表")
    data, losses = write("jsonl", [record], [scheme])
    again = read(data, "jsonl")
    assert registry.reader("jsonl").recognises(data, "x")
    assert (losses, again.schemes) == ({}, {"v": scheme})
    (copy,) = again.records
    assert (copy.concept, copy.original) == (concept, record.original)


def test_one_vocabulary_goes_to_the_scheme_asked_for():
    records = [term("old", "1"), term("clc", "A", Link(Relation.MAPPED, "1", scheme="old"))]
    again = read(write("jsonl", records, [Scheme("clc"), Scheme("old")])[0], "jsonl", "new")
    assert list(again.concepts) == ["new:1", "clc:A"]
    assert again.concepts["clc:A"].links[0].scheme == "new"


def test_several_vocabularies_keep_their_schemes():
    for schemes in ([], [Scheme("a"), Scheme("b")]):
        data, _ = write("jsonl", [term("a", "1"), term("b", "1")], schemes)
        assert list(read(data, "jsonl").concepts) == ["a:1", "b:1"]


def test_a_bad_line_is_named():
    data, _ = write("jsonl", [term("v", "1")])
    result = read(data + b'\n{"concept": {"scheme": "v"}}\n[]\n', "jsonl")
    assert [finding.origin.position for finding in result.findings] == ["line 3", "line 4"]
    assert "local_id" in result.findings[0].message
    assert list(result.concepts) == ["v:1"]


def test_a_mutation_costs_only_its_line():
    data, _ = write("jsonl", [term("v", str(n)) for n in range(8)], [Scheme("v")])
    chance = random.Random(2)
    for _ in range(200):
        offset = chance.randrange(data.index(b"\n") + 1, len(data))
        mutant = data[:offset] + bytes([chance.randrange(256)]) + data[offset + 1 :]
        assert len(read(mutant, "jsonl").concepts) >= 6


def test_an_undecodable_byte_is_reported():
    data, _ = write("jsonl", [term("v", str(n)) for n in range(8)])
    (finding,) = read(data.replace("词3".encode(), b"\xff"), "jsonl").findings
    assert (finding.code, finding.origin.position) == ("invalid-bytes", "line 4")
