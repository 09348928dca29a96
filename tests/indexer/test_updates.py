"""Any sequence of updates equals a full rebuild, and an update touches only what it affects."""

import random
import shutil
from contextlib import contextmanager, suppress
from types import SimpleNamespace

import msgspec
import pytest

from authority.errors import NotFoundError, NotIndexedError
from authority.model import (
    ClassNumber,
    Concept,
    ConceptType,
    Identifier,
    Label,
    Link,
    Relation,
    Role,
    Scheme,
    Status,
    Subject,
)
from authority.records import Deletion, Finding, Origin, Record
from engines.protocol import MAX_WINDOW, FacetRequest, Page
from engines.schema import FIELDS, FieldKind, Table
from indexer.derived import DERIVED_FILE
from indexer.pipeline import Indexer
from indexer.store.store import STORE_FILE
from tests.support.vocabularies import Library, book, broader, clc, narrower, term

# Few of everything, so that IDs, headings and their folded forms keep colliding.
HEADINGS = ["化学", "化學", "物理", "计算机", "电脑", "中国", "历史", "1", "2"]
NAMES = ["王力", "王力 (1900-1986)", "王力 (唐, 1900-1986)", "(唐)王力", "王力(1962-)", "化学 (唐)"]
IDS = ["1", "2", "3", "4", "5", "6", "化学", "物理"]
SCHEMES = ["a", "a", "a", "b", "a-classes"]
NUMBERS = ["T", "TP", "TP3", "TP31", "TP312", "I", "I3/7", "I712", "I56"]
BUILT = [*NUMBERS, "TP312C", "I565.4", "O64", "??"]
TYPES = [ConceptType.TOPIC] * 4 + [ConceptType.PERSON, ConceptType.CLASS]
TYPES_OF_NAMES = [ConceptType.PERSON] * 4 + [ConceptType.ORGANIZATION, ConceptType.TOPIC]
RELATIONS = [Relation.BROADER] * 5 + [Relation.NARROWER] * 3 + list(Relation)


class Changes:
    """Random but seeded changes to a library."""

    def __init__(self, seed, headings=HEADINGS, types=TYPES):
        self.random = random.Random(seed)
        self.headings, self.types = headings, types

    def several(self, make, most):
        return tuple(make() for _ in range(self.random.randint(0, most)))

    def pick(self, values, chance=1.0):
        return self.random.choice(values) if self.random.random() < chance else ""

    def link(self):
        if self.pick([True], 0.1):
            return Link(self.pick(RELATIONS), self.pick(NUMBERS), label="类目", scheme="clc")
        return Link(
            self.pick(RELATIONS),
            self.pick(IDS, 0.5),
            self.pick(["urn:1", "urn:2"], 0.15),
            self.pick(self.headings, 0.7),
            self.pick(SCHEMES, 0.2),
            self.pick(self.types, 0.15) or None,
        )

    def concept(self):
        if self.pick([True], 0.25):
            return clc(self.pick(NUMBERS), self.pick(NUMBERS, 0.4), self.pick(self.headings))
        variants = self.several(lambda: Label(self.pick(self.headings), Role.VARIANT), 1)
        return Concept(
            self.pick(SCHEMES),
            self.pick(IDS),
            (Label(self.pick(self.headings), lang=self.pick(["zh"], 0.3)), *variants),
            self.pick(self.types),
            self.pick([Status.DEPRECATED], 0.15) or Status.ESTABLISHED,
            uri=self.pick(["urn:1", "urn:2"], 0.2),
            links=self.several(self.link, 3),
            classes=self.several(lambda: ClassNumber(self.pick(BUILT)), 1),
            identifiers=self.several(lambda: Identifier("system", self.pick(IDS)), 1),
        )

    def item(self):
        concept, origin = self.concept(), Origin(self.pick(["x.txt", "y.txt"]))
        if self.pick([True], 0.1):
            return Finding("doubt", self.pick(self.headings), record=concept.id, origin=origin)
        return self.deletion(concept) if self.pick([True], 0.25) else Record(concept, origin)

    def deletion(self, concept):
        return Deletion(concept.scheme, concept.local_id)

    def work(self):
        def subject():
            text = "—".join(
                (self.pick(self.headings), *self.several(lambda: self.pick(self.headings), 1))
            )
            return Subject(
                text, self.pick(self.types), authority_id=self.pick([*IDS, "urn:1"], 0.3)
            )

        numbers = self.several(lambda: self.pick(BUILT), 1)
        return book(self.pick(IDS), *self.several(subject, 2), numbers=numbers)

    def start(self, library):
        concepts = [self.concept() for _ in range(self.random.randint(1, 20))]
        library.add(Scheme("a-classes", part_of="a"), *concepts)

    def apply(self, library):
        roll, replace = self.random.random(), self.random.random() < 0.1
        with suppress(NotFoundError):
            if roll < 0.7:
                first = self.concept()
                if roll < 0.2:
                    first = self.deletion(first)
                library.add(first, *self.several(self.item, 3), replace=replace)
            elif roll < 0.9:
                library.add_works(self.work(), *self.several(self.work, 2), replace=replace)
            elif roll < 0.95:
                library.indexer.remove(self.pick([*SCHEMES, "clc"]))
            else:
                library.indexer.remove_works(self.pick([None, ["1"]]))


class Notebook:
    """An engine that only notes what it is given, so that every byte can be compared."""

    location = "a notebook"

    def __init__(self):
        self.documents, self.written, self.bases, self.manifest = {}, [], [], None

    def snapshot(self):
        if not self.manifest:
            raise NotIndexedError
        return SimpleNamespace(
            generation=str(len(self.bases)),
            manifest=self.manifest,
            search=lambda search: Page([], 0),
            count_facets=lambda requests: [[]],
        )

    @contextmanager
    def build(self, base=None):
        self.bases.append(base)
        self.documents = dict(self.documents) if base else {}
        self.written = []
        yield self

    def put(self, table, documents):
        for document in documents:
            assert (table, document.id) not in self.written
            self.written.append((table, document.id))
            self.documents[table, document.id] = document.body

    def delete(self, table, ids):
        for key in ids:
            del self.documents[table, key]

    def publish(self, manifest):
        self.manifest = msgspec.structs.replace(manifest, built="")
        return str(len(self.bases))


def rebuilt(library, folder, engine):
    folder.mkdir(exist_ok=True)
    shutil.copy(library.data / STORE_FILE, folder)
    twin = Library(folder, engine)
    twin.indexer.rebuild()
    return twin


@pytest.mark.parametrize("seed", range(12))
def test_every_update_leaves_the_documents_of_a_full_build(seed, tmp_path):
    changes = Changes(seed) if seed < 8 else Changes(seed, NAMES, TYPES_OF_NAMES)
    library = Library(tmp_path / "data", Notebook())
    changes.start(library)
    for _ in range(12):
        changes.apply(library)
        twin = rebuilt(library, tmp_path / "twin", Notebook())
        assert library.engine.documents == twin.engine.documents
        assert library.engine.manifest == twin.engine.manifest
    assert sum(base is not None for base in library.engine.bases) >= 6


def everything_in(library):
    snapshot = library.engine.snapshot()
    ids = library.ids()
    facets = [
        FacetRequest(table, name, limit=MAX_WINDOW)
        for table, fields in FIELDS.items()
        for name, field in fields.items()
        if field.kind is FieldKind.FACET
    ]
    return (
        [library.payloads(table) for table in (Table.CONCEPTS, Table.LABELS, Table.FINDINGS)],
        [library.payloads(table, order="rank") for table in (Table.CONCEPTS, Table.WORKS)],
        snapshot.get(Table.RECORDS, [*ids, *(f"{s}:{key}" for s in SCHEMES for key in IDS)]),
        snapshot.count_facets(facets),
        snapshot.manifest.schemes,
    )


def test_a_sequence_of_updates_equals_a_rebuild_on_a_real_engine(new_engine, tmp_path):
    changes, library = Changes(100), Library(tmp_path / "data", new_engine())
    changes.start(library)
    for _ in range(4):
        changes.apply(library)
    assert everything_in(library) == everything_in(
        rebuilt(library, tmp_path / "twin", new_engine())
    )


@pytest.fixture
def two_branches(tmp_path):
    library = Library(tmp_path / "data", Notebook())
    leaves = [term(f"{branch}{n}", broader(branch)) for branch in "甲乙" for n in range(50)]
    library.add(term("根"), term("甲", broader("根")), term("乙", broader("根")), *leaves)
    return library


def flattened_by(library, *values):
    """How many owners an update flattens again."""
    totals = {}
    library.indexer = Indexer(
        library.data, library.engine, lambda stage, done, total: totals.update({stage: total})
    )
    library.add(*values)
    return totals["indexing"]


def test_a_new_variant_of_a_broad_term_leaves_its_narrower_terms_alone(two_branches):
    assert flattened_by(two_branches, term("甲", broader("根"), variants=["第一"])) == 1
    tables = [table for table, _ in two_branches.engine.written]
    assert sorted(tables) == [Table.CONCEPTS, Table.LABELS, Table.RECORDS]


def test_a_moved_branch_is_all_that_is_redone(two_branches):
    assert flattened_by(two_branches, term("甲", broader("乙"))) == 50 + len("根甲乙")


def test_the_record_of_one_referenced_term_leaves_its_siblings_alone(two_branches):
    two_branches.add(term("丙", *(narrower(f"丙{n}") for n in range(50))))
    assert flattened_by(two_branches, term("丙7")) == 2


def test_the_same_records_again_publish_nothing(two_branches):
    summary = two_branches.add(term("根"))
    assert (summary.unchanged, two_branches.engine.bases) == (1, [None])


@pytest.mark.parametrize("harm", ["deleted", "garbage", "damaged inside", "outdated"])
def test_a_derived_file_that_cannot_be_trusted_leads_to_a_full_build(two_branches, harm, tmp_path):
    derived = two_branches.data / DERIVED_FILE
    old = derived.read_bytes()
    two_branches.add(term("丙", broader("根")))
    kept = 2 * 8192
    harmed = {
        "garbage": b"not a database" * 100,
        "damaged inside": derived.read_bytes()[:kept].ljust(derived.stat().st_size, b"\xff"),
        "outdated": old,
    }
    derived.unlink()
    if harm in harmed:
        derived.write_bytes(harmed[harm])
    two_branches.add(term("丁", broader("丙")))
    assert two_branches.engine.bases[-1] is None
    twin = rebuilt(two_branches, tmp_path / "twin", Notebook())
    assert two_branches.engine.documents == twin.engine.documents
