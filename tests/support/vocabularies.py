"""Brief ways to write concepts and works, and to read an index back, for the indexer's tests."""

import msgspec

from authority.model import (
    CLC,
    ClassNumber,
    Concept,
    ConceptType,
    Label,
    Link,
    Relation,
    Role,
    Subject,
    Work,
)
from authority.records import Finding
from engines.connect import open_engine
from engines.payloads import BrowseEntry, LinkedWork
from engines.protocol import MAX_WINDOW, FacetRequest, Search
from engines.query import EVERYTHING, Term
from engines.schema import Table
from indexer.pipeline import Indexer
from search_api.core.index import Index, decode_summary
from tests.support.indexing import records


def term(heading, *links, id=None, scheme="t", variants=(), numbers=(), **fields):
    labels = (Label(heading), *(Label(text, Role.VARIANT) for text in variants))
    classes = tuple(map(ClassNumber, numbers))
    return Concept(scheme, id or heading, labels, links=links, classes=classes, **fields)


def clc(number, parent=None, caption="类目"):
    links = (Link(Relation.BROADER, id=parent),) if parent else ()
    return Concept(CLC, number, (Label(caption),), ConceptType.CLASS, notation=number, links=links)


def broader(label="", **fields):
    return Link(Relation.BROADER, label=label, **fields)


def narrower(label="", **fields):
    return Link(Relation.NARROWER, label=label, **fields)


def related(label="", **fields):
    return Link(Relation.RELATED, label=label, **fields)


def successor(label="", **fields):
    return Link(Relation.SUCCESSOR, label=label, **fields)


def book(key, *subjects, numbers=(), **fields):
    subjects = tuple(
        Subject(subject) if isinstance(subject, str) else subject for subject in subjects
    )
    classes = tuple(map(ClassNumber, numbers))
    return Work(key, f"书{key}", subjects=subjects, classes=classes, **fields)


class Library:
    """A data folder with its engine, and what the published index says."""

    def __init__(self, data, engine=None):
        self.data = data
        self.engine = engine or open_engine(None, data)
        self.indexer = Indexer(data, self.engine)

    def add(self, *values, **options):
        return self.indexer.add(records(values), **options)

    def add_works(self, *values, **options):
        return self.indexer.add_works(records(values), **options)

    @property
    def generation(self):
        return self.engine.snapshot().generation

    def payloads(self, table, query=EVERYTHING, order="filing"):
        page = self.engine.snapshot().search(Search(table, query, order=order, limit=MAX_WINDOW))
        return [found.payload for found in page.found]

    def ids(self, field=None, value=None, order="filing"):
        query = Term(field, value) if field else EVERYTHING
        return [
            decode_summary(payload).id for payload in self.payloads(Table.CONCEPTS, query, order)
        ]

    def concept_summary(self, key):
        return Index(self.engine.snapshot()).summaries([key])[key]

    def full_record(self, key):
        return Index(self.engine.snapshot()).records([key])[key]

    def edges(self, key):
        return [
            (edge.relation.value, edge.id or edge.uri or edge.label)
            for edge in self.full_record(key).edges
        ]

    def facet(self, key, field):
        """One concept's values of a facet."""
        request = FacetRequest(Table.CONCEPTS, field, Term("id", key), limit=MAX_WINDOW)
        return {value for value, _ in self.engine.snapshot().count_facets([request])[0]}

    def findings(self, code=None):
        query = Term("code", code) if code else EVERYTHING
        return [
            msgspec.json.decode(payload, type=Finding)
            for payload in self.payloads(Table.FINDINGS, query)
        ]

    def browse_entries(self):
        return [
            msgspec.json.decode(payload, type=BrowseEntry)
            for payload in self.payloads(Table.LABELS)
        ]

    def work_links(self, key):
        payload = self.engine.snapshot().get(Table.WORKS, [key])[key]
        return [
            (link.concept_id, link.by)
            for link in msgspec.json.decode(payload, type=LinkedWork).links
        ]

    def statistics(self):
        return {
            summary.scheme.id: summary.statistics
            for summary in self.engine.snapshot().manifest.schemes
        }
