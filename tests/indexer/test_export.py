"""What a writer is given, and that what it writes loads again as it was."""

import io

import pytest

from authority.errors import NotFoundError, StoreError
from authority.formats import registry
from authority.formats.base import Writer
from authority.model import Concept, ConceptType, Label, Link, Relation, Role, Scheme, Status
from indexer.derived import DERIVED_FILE
from indexer.export import export
from tests.support.vocabularies import Library, broader, narrower, related, successor, term


def given_by(library, **options):
    concepts = []

    def write(given, out):
        concepts.extend(record.concept for record in given.records)
        given.losses["everything"] += 1
        return len(concepts)

    exported = export(library.data, Writer("list", "", "", write), io.BytesIO(), **options)
    assert (exported.records, exported.losses) == (len(concepts), {"everything": 1})
    return {concept.id: concept for concept in concepts}


def test_links_are_resolved_and_inverted_without_the_derived_file(library):
    mapped = Link(Relation.MAPPED, uri="urn:u", kind="broad")
    library.add(
        term("乙", broader("甲"), related("无"), related(uri="urn:absent"), mapped, id="2"),
        term("甲", id="1", uri="urn:1", numbers=["O6"]),
        term("other", scheme="u", uri="urn:u"),
    )
    (library.data / DERIVED_FILE).unlink()
    given, topic = given_by(library), ConceptType.TOPIC
    assert list(given) == ["t:2", "t:1", "t:无", "u:other"]
    assert given["t:2"].links == (
        broader("甲", id="1", uri="urn:1", type=topic),
        related("无", id="无", type=topic),
        related(uri="urn:absent"),
        Link(Relation.MAPPED, "other", "urn:u", "other", "u", topic, "broad"),
    )
    assert given["t:1"].links == (narrower("乙", id="2", type=topic),)
    assert given["t:无"].status is Status.REFERENCED


def test_a_scheme_is_exported_with_its_parts(library):
    with pytest.raises(StoreError, match="No records are stored"):
        given_by(library)
    part = Scheme("t-classes", part_of="t")
    library.add(part, term("甲"), term("类", scheme=part.id), term("乙", scheme="u"))
    assert list(given_by(library, scheme="t")) == ["t:甲", "t-classes:类"]
    with pytest.raises(NotFoundError, match="There are: t, t-classes, u"):
        given_by(library, scheme="v")


def chinese(key, heading, *links, variants=(), english="", **fields):
    labels = [
        Label(heading, lang="zh"),
        *(Label(variant, Role.VARIANT, "zh") for variant in variants),
    ]
    if english:
        labels.append(Label(english, Role.TRANSLATION, "en"))
    return Concept("t", key, tuple(labels), links=links, **fields)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("original"))
    library.add(
        chinese(
            "S1", "计算机", narrower("量子计算机"), variants=["电脑", "𠮷算机"], english="computer"
        ),
        chinese("S2", "I/O模型", broader("计算机"), related("C++"), variants=['"引号", 逗号']),
        chinese("S3", "C++", broader(id="S1"), broader("程序语言"), variants=["=1+1"]),
        chinese("S4", "电算机", successor("计算机"), status=Status.DEPRECATED),
        chinese("S5", "病毒", broader("C++")),
        chinese("S6", "病毒", broader("程序语言")),
        chinese("S7", "杀毒软件", related(id="S6")),
    )
    yield library
    library.engine.close()


def labels_and_links(library):
    """By heading, since a format need not keep the IDs of referenced terms."""
    summaries = {key: library.concept_summary(key) for key in library.ids()}
    return sorted(
        (
            summary.label,
            summary.status is Status.DEPRECATED,
            sorted((label.text, label.role is Role.VARIANT) for label in summary.labels),
            sorted(
                (relation, summaries[end].label, len(library.edges(end)))
                for relation, end in library.edges(key)
            ),
        )
        for key, summary in summaries.items()
    )


@pytest.mark.parametrize("name", [name for name in registry.writer_names() if name != "synonyms"])
def test_export_and_import_keep_labels_and_links(original, library, tmp_path, name):
    writer = registry.writer(name)
    path = tmp_path / f"t{writer.suffix}"
    with path.open("wb") as out:
        export(original.data, writer, out)
    library.indexer.index([path], strict=True)
    assert labels_and_links(library) == labels_and_links(original)
