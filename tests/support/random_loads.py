"""Seeded random loads, and an engine that only notes its documents."""

import random
from contextlib import contextmanager, suppress
from types import SimpleNamespace

import msgspec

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
from engines.protocol import Page
from tests.support.vocabularies import book, clc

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

    def verify(self):
        self.snapshot()

    @contextmanager
    def build(self, base=None):
        self.bases.append(base)
        self.documents = dict(self.documents) if base else {}
        self.written = []
        yield self

    @staticmethod
    def encode(table, fields):
        return msgspec.json.encode(fields)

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
