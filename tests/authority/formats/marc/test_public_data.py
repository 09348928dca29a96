"""Real files, with pymarc and mc2skos as the oracles."""

import io

import pymarc
import pytest
import rdflib
from rdflib.namespace import SKOS

from authority.errors import SourceError
from authority.formats import registry
from authority.formats.base import ReadOptions
from authority.formats.marc.containers.lines import restore
from authority.formats.marc.record import is_control, split_field
from authority.model import Relation, Role
from authority.records import Layout, Record, WorkRecord
from tests.support.marc import concepts, export, findings, parsed, read


def load(path, **options):
    items = registry.read(path, ReadOptions("s", **options))
    return [item for item in items if not isinstance(item, Layout)]


def works(path):
    items = registry.read_works(path, ReadOptions("s"))
    return [item for item in items if isinstance(item, WorkRecord)]


def test_both_encodings_of_the_derived_file_give_the_same_concepts(shared_data):
    utf8, gb18030 = (
        load(shared_data / "cnmarc" / f"hanbiao-derived.{name}.iso")
        for name in ("utf8", "gb18030-crlf")
    )
    assert findings(utf8) == findings(gb18030) == []
    found = concepts(utf8)
    assert found == concepts(gb18030)
    assert len(found) == 12_677
    roles = [label.role for concept in found for label in concept.labels]
    assert [roles.count(role) for role in Role] == [12_677, 1502, 783, 0]  # Two 450s repeat.


@pytest.mark.parametrize(
    ("name", "count", "left_out"),
    [
        ("unimarc/idref-859.xml", 859, []),
        ("marc21/lcsh-5000.mrc", 5000, []),
        ("marc21/names-100.mrc", 100, []),
        ("marc21/one-record.json", 1, []),
        ("marc21/gnd-oai.xml", 1, []),
        ("marc21/koha-1706.mrc", 1704, ["s:1", "s:1570"]),  # No 1XX, and an empty one.
    ],
)
def test_every_record_is_loaded_or_accounted_for(shared_data, name, count, left_out):
    items = load(shared_data / name)
    assert len(concepts(items)) == count
    assert [finding.record for finding in findings(items) if finding.skipped] == left_out


def test_a_local_heading_tag_is_named_with_the_way_to_load_it(shared_data):
    path = shared_data / "marc21" / "iisg-1066.mrc"
    with pytest.raises(SourceError, match=r"tag 103.*--tag 103=150"):
        load(path)
    assert len(concepts(load(path, tags={"103": "150"}))) == 1066


@pytest.mark.parametrize(
    ("name", "count"),
    [("cnmarc-dp2-sru.xml", 10), ("koha-436.xml", 436), ("marc8-french-500.mrc", 500)],
)
def test_books(shared_data, name, count):
    assert len(works(shared_data / "bib" / name)) == count
    with pytest.raises(SourceError, match="guifan works"):
        load(shared_data / "bib" / name)


def test_three_forms_of_the_same_books_agree(shared_data):
    def summaries(name):
        found = [record.work for record in works(shared_data / "bib" / name)]
        return [(work.id, work.title, work.creators, work.subjects) for work in found]

    marc8, utf8, text = map(summaries, ["brkrtest.mrc", "brkrtest_UTF8.mrc", "brkrtest.mrk"])
    assert len(marc8) == 8
    assert marc8 == utf8 == text


def test_marc8_that_is_also_gb18030_reads_as_pymarc_reads_it(shared_data):
    path = shared_data / "bib" / "marc8-french-500.mrc"
    for record, oracle in zip(works(path), pymarc.MARCReader(path.read_bytes()), strict=True):
        fields = [field for field in restore(record.original.text).fields if not is_control(field)]
        assert [split_field(content)[1] for _, content in fields] == [
            field.subfields for field in oracle.fields if not field.control_field
        ]


@pytest.mark.parametrize("name", ["names-100.mrc", "lcsh-5000.mrc"])
def test_marc21_is_written_back_byte_for_byte(shared_data, name):
    path = shared_data / "marc21" / name
    assert export(load(path), "marc21") == (path.read_bytes(), {})


def test_unimarc_is_written_back_field_for_field(shared_data):
    path = shared_data / "unimarc" / "idref-859.xml"
    given = pymarc.parse_xml_to_array(io.BytesIO(path.read_bytes()))
    written = parsed(export(load(path), "cnmarc")[0])
    for before, after in zip(given, written, strict=True):
        assert before.as_dict()["fields"] == after.as_dict()["fields"]
        assert str(before.leader)[5:10] == str(after.leader)[5:10]


@pytest.mark.parametrize(
    ("name", "flavour"), [("unimarc/idref-859.xml", "marc21"), ("marc21/names-100.mrc", "cnmarc")]
)
def test_labels_and_links_cross_to_the_other_flavour(shared_data, name, flavour):
    def summary(concept):
        return (
            {(label.text, label.role) for label in concept.labels},
            {(link.relation, link.id, link.label, link.uri) for link in concept.links},
        )

    records = [item for item in load(shared_data / name) if isinstance(item, Record)]
    for before, after in zip(records, concepts(read(export(records, flavour)[0])), strict=True):
        (labels, links), (labels_after, links_after) = summary(before.concept), summary(after)
        assert labels == labels_after
        assert links <= links_after  # In MARC 21 an ISNI is a link too.


@pytest.mark.parametrize(
    "name", ["gnd-1020118989", "humord-c28807", "lcsh-sh2009007258", "noubojur-c000504"]
)
def test_labels_and_links_agree_with_mc2skos(shared_data, name):
    path = shared_data / "marc21" / "mc2skos" / name
    (concept,) = concepts(load(path.with_suffix(".xml")))
    graph = rdflib.Graph().parse(path.with_suffix(".ttl"))

    for role, predicate in ((Role.PREFERRED, SKOS.prefLabel), (Role.VARIANT, SKOS.altLabel)):
        assert {(label.text, label.lang) for label in concept.labels if label.role is role} == {
            (str(literal), literal.language) for literal in graph.objects(None, predicate)
        }

    # mc2skos mints URIs from numbers, each vocabulary in its own way, and drops links by text.
    def digits(text):
        return "".join(filter(str.isdigit, text.removesuffix("/e23/").rpartition("/")[2]))

    for relation, predicate in (
        (Relation.BROADER, SKOS.broader),
        (Relation.RELATED, SKOS.related),
        (Relation.MAPPED, SKOS.exactMatch),
    ):
        targets = [link.id or link.uri for link in concept.links if link.relation is relation]
        if relation is Relation.MAPPED:
            targets += [number.notation for number in concept.classes]
        assert {digits(target) for target in targets if target} == set(
            map(digits, map(str, graph.objects(None, predicate)))
        )
