"""Files as people save and damage them, in each syntax."""

import json
import random
import re

import pytest

from authority.errors import SourceError
from authority.formats.rdf import chunked_parser, syntax_of, turtle
from tests.support.rdf import read

SKOS = "http://www.w3.org/2004/02/skos/core#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
ROOT = f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:skos="{SKOS}">\n'
CONTEXT = {"skos": SKOS}
COUNT = 12


def node(n):
    return {"@id": f"http://e.org/c{n}", "@type": "skos:Concept", "skos:prefLabel": f"图书馆{n}"}


def document(syntax, count=COUNT):
    numbers = range(count)
    if syntax == "turtle":
        return f"@prefix skos: <{SKOS}> .\n" + "".join(
            f'<http://e.org/c{n}> a skos:Concept ;\n  skos:prefLabel "图书馆{n}" ;\n'
            '  skos:note """A note. On\ntwo lines.""" .\n'
            for n in numbers
        )
    if syntax == "ntriples":
        return "".join(
            f"<http://e.org/c{n}> <{RDF}type> <{SKOS}Concept> .\n"
            f'<http://e.org/c{n}> <{SKOS}prefLabel> "图书馆{n}" .\n'
            for n in numbers
        )
    if syntax == "rdfxml":
        body = "".join(
            f'  <skos:Concept rdf:about="http://e.org/c{n}">\n'
            f"    <skos:prefLabel>图书馆{n}</skos:prefLabel>\n  </skos:Concept>\n"
            for n in numbers
        )
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{ROOT}{body}</rdf:RDF>\n'
    graph = {"@context": CONTEXT, "@graph": list(map(node, numbers))}
    return json.dumps(graph, ensure_ascii=False, indent=2)


SYNTAXES = ["turtle", "ntriples", "rdfxml", "jsonld"]
HEADINGS = {f"v:c{n}": f"图书馆{n}" for n in range(COUNT)}


def headings(result):
    return {key: concept.heading for key, concept in result.concepts.items()}


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("gb18030", "\r")],
)
def test_encodings_and_line_ends(syntax, encoding, line_end):
    clean = read(document(syntax))
    saved = read(document(syntax).replace("\n", line_end).encode(encoding))
    assert headings(saved) == HEADINGS
    assert (saved.records, saved.findings) == (clean.records, clean.findings)


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_chunk_may_straddle_what_has_been_fetched(syntax, monkeypatch):
    whole = read(document(syntax, 60)).items
    for size in range(180, 240, 7):
        monkeypatch.setattr(chunked_parser, "_LOOKAHEAD", size)
        assert read(document(syntax, 60)).items == whole


@pytest.mark.parametrize(
    ("syntax", "sound", "damaged"),
    [
        ("turtle", '"图书馆5" ;', '"图书馆5 ;'),
        ("turtle", '"图书馆5" ;', '"图书馆5" oops:x ;'),
        ("turtle", '"图书馆5" ;', '"""图书馆5 ;'),
        ("turtle", "c5> a", "c5 a"),
        ("ntriples", '"图书馆5" .', '"图书馆5"'),
        ("ntriples", '"图书馆5"', '"图书馆5'),
        ("ntriples", '"图书馆5"', '"图书馆\\q5"'),
        ("rdfxml", "图书馆5", "R & D"),
        ("rdfxml", "图书馆5", "a < b"),
        ("rdfxml", "图书馆5</skos:prefLabel>", "图书馆5</skos:label>"),
        ("rdfxml", "图书馆5</skos:prefLabel>", "图书馆5</skos:prefLabel><x:y/>"),
        ("jsonld", '"图书馆5"', '"图书馆5'),
        ("jsonld", '"图书馆5"', '["图书馆5"'),
        ("jsonld", '"图书馆5"', '"图书馆5" "x"'),
    ],
)
def test_a_syntax_error_costs_one_concept_and_names_its_line(syntax, sound, damaged):
    text = document(syntax)
    line = text[: text.index(sound)].count("\n") + 1
    result = read(text.replace(sound, damaged))
    assert headings(result) == {key: text for key, text in HEADINGS.items() if key != "v:c5"}
    error = result.findings[0]
    assert (error.code, error.origin.file, error.skipped) == ("damaged-record", "file", True)
    assert 0 <= int(error.origin.position.removeprefix("line ")) - line <= 2


def test_an_element_left_open_does_not_swallow_the_rest():
    result = read(document("rdfxml").replace("5</skos:prefLabel>\n  </skos:Concept>", "5"))
    assert len(result.concepts) == COUNT - 1
    assert "http://e.org/c5" in result.findings[0].message


@pytest.mark.parametrize("syntax", ["rdfxml", "jsonld"])
def test_a_file_cut_short_says_so(syntax):
    text = document(syntax)
    result = read(text[: text.rindex("</rdf:RDF>" if syntax == "rdfxml" else "]")])
    assert headings(result) == HEADINGS
    assert "cut short" in result.findings[0].message


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_mutations_raise_nothing_else_and_cost_little(syntax):
    data, chance = document(syntax).encode(), random.Random(5)
    marks = [b"", *(bytes([byte]) for byte in b"\"'<>{}[]()\\.,;:&#@/\n\0\xff"), b'"""', b"<!--"]
    for _ in range(150):
        offset = chance.randrange(len(data))
        mutant = data[:offset] + chance.choice(marks) + data[offset + chance.randrange(4) :]
        in_header = offset < data.index(b"e.org/c0")
        try:
            found = headings(read(mutant, syntax))
        except SourceError:
            assert in_header or offset > len(data) - 10, mutant
            continue
        # Damage between two records may touch both.
        assert in_header or len(HEADINGS.items() - found.items()) <= 2, mutant


@pytest.mark.parametrize(
    "value",
    [
        {"@graph": [node(0), node(1)], "@context": CONTEXT},
        {"@context": {**CONTEXT, "graph": "@graph"}, "graph": [node(0), node(1)]},
        {"@context": CONTEXT, **node(0), "skos:narrower": [node(1)]},
        {"@context": CONTEXT, **node(0), "@graph": [node(1)]},
        [{"@context": CONTEXT, "@graph": [node(0), node(1)]}],
        [{"@context": CONTEXT, **node(0)}, {"@context": CONTEXT, **node(1)}],
    ],
)
def test_shapes_of_json_ld(value):
    result = read(json.dumps(value))
    assert (list(result.concepts), result.findings) == (["v:c0", "v:c1"], [])


@pytest.mark.parametrize("rest", [node(0), {"@graph": [node(0)]}])
def test_a_remote_context_is_not_fetched(rest):
    with pytest.raises(SourceError, match="remote JSON-LD context"):
        read(json.dumps({"@context": "https://context.invalid/skos", **rest}))


def with_entities(declarations, label):
    text = document("rdfxml").replace("图书馆5", label)
    return text.replace("<rdf:RDF", f"<!DOCTYPE rdf:RDF [{declarations}]>\n<rdf:RDF")


def test_internal_entities():
    declarations = f"<!ENTITY a '图书'> <!ENTITY b \"&a;馆\"> <!ENTITY skos '{SKOS}'>"
    text = with_entities(declarations, "&b;<![CDATA[&a;]]>").replace(f'"{SKOS}"', '"&skos;"')
    assert headings(read(text)) == HEADINGS | {"v:c5": "图书馆&a;"}


def test_an_external_entity_is_not_fetched(tmp_path):
    (tmp_path / "label").write_text("private", encoding="utf-8")
    result = read(with_entities(f'<!ENTITY x SYSTEM "{(tmp_path / "label").as_uri()}">', "&x;"))
    assert "external entity" in result.findings[0].message
    assert len(result.concepts) == COUNT - 1


@pytest.mark.parametrize(
    "declarations",
    [
        '<!ENTITY e9 "&e9;">',
        '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9)),
    ],
)
def test_entity_expansion_has_a_limit(declarations):
    with pytest.raises(SourceError, match="expand past the limits"):
        read(with_entities(declarations, "&e9;"))


@pytest.mark.parametrize(
    ("syntax", "sound", "opening", "closing"),
    [
        ("turtle", '"图书馆5"', "[ skos:note ", " ]"),
        ("turtle", '"图书馆5"', "<<( <a> <b> ", " )>>"),
        ("rdfxml", "图书馆5", "<skos:a>", "</skos:a>"),
        ("jsonld", '"图书馆5"', '{"skos:note":', "}"),
    ],
)
def test_nesting_has_a_limit(syntax, sound, opening, closing):
    result = read(document(syntax).replace(sound, opening * 5000 + sound + closing * 5000))
    assert len(result.concepts) == COUNT - 1
    assert "nested more than 200" in result.findings[0].message


def test_a_chain_of_context_terms_has_a_limit():
    chain = {f"t{n}": f"t{n + 1}:x" for n in range(20_000)}
    with pytest.raises(SourceError, match="context"):
        read(json.dumps({"@context": chain, "@graph": [node(0)]}))
    graph = [{"@context": chain, **node(0)}, node(1)]
    assert list(read(json.dumps({"@context": CONTEXT, "@graph": graph})).concepts) == ["v:c1"]


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_one_statement_has_a_limit(syntax, monkeypatch):
    monkeypatch.setattr(turtle, "MAX_STATEMENT", 2000)
    monkeypatch.setattr(chunked_parser, "MAX_CHUNK", 2000)
    monkeypatch.setattr(chunked_parser, "_LOOKAHEAD", 500)
    with pytest.raises(SourceError, match="longer than the limit"):
        read(document(syntax).replace("图书馆5", "长" * 9000))


@pytest.mark.parametrize(
    "text",
    [
        "term,broader\n甲,乙\n",
        '{"leader": "00000nz", "fields": []}',
        '<record><controlfield tag="001">1</controlfield></record>',
        "---\nenglish: x\n---\n@prefix a: <http://a/> .\n@prefix b: <http://b/> .\n",
    ],
)
def test_other_formats_are_not_claimed(text):
    assert syntax_of(text.encode()) is None


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_record_knows_its_line(syntax):
    lines = document(syntax).splitlines()
    for record in read(document(syntax)).records:
        first = next(
            n for n, line in enumerate(lines, 1) if re.search(f'{record.concept.uri}[">]', line)
        )
        if syntax == "jsonld":
            first -= 1  # The node's brace is on the line above its @id.
        assert record.origin.position == f"line {first}"


def test_a_declaration_of_utf8_settles_text_that_is_also_good_gbk():
    result = read(document("rdfxml").replace("图书馆", "μ² "))
    assert headings(result)["v:c5"] == "μ² 5"
    assert not result.findings
