"""Reading the RDF files of a run, as one graph, into schemes, records and findings."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial

from msgspec.structs import replace

from analyzers.messages import Message, quoted
from authority.errors import SourceError
from authority.formats import encoding
from authority.formats.base import ReadOptions, Source
from authority.formats.rdf import files
from authority.formats.rdf.concept_ids import ConceptIds
from authority.formats.rdf.concept_reader import ConceptReader
from authority.formats.rdf.exported_ids import exported_ids
from authority.formats.rdf.graph import RdfGraph
from authority.formats.rdf.related_vocabularies import MADS
from authority.formats.rdf.statements import is_blank
from authority.formats.truncation import TRUNCATED_FILE
from authority.model import ConceptType, Label
from authority.positions import position_message
from authority.records import Finding, Item, Layout, Origin, Record, Severity


@dataclass(frozen=True, slots=True)
class _File:
    name: str
    scheme: str
    layout: Layout
    findings: list[Finding]


class RdfFiles:
    """Takes files one by one, and gives their records when it has them all."""

    def __init__(self) -> None:
        self._graph = RdfGraph()
        self._files: list[_File] = []

    def __len__(self) -> int:
        return len(self._files)

    def close(self) -> None:
        self._graph.close()

    def add(self, source: Source, options: ReadOptions, syntax: str) -> None:
        guess = encoding.sniff_xml(source, options)
        findings = list(encoding.doubts(guess, source.name))
        errors: list[Finding] = []
        reopen = partial(encoding.open_text, source, options, guess)
        runs = files.statements(source.name, syntax, reopen, errors)
        with _disk_errors(source.name):
            predicates = self._graph.load(runs, options.scheme, len(self._files))
        layout = Layout(source.name, syntax, guess.encoding, _shape(predicates))
        self._files.append(_File(source.name, options.scheme, layout, findings + errors))

    def by_scheme(self) -> Iterator[tuple[str, Iterator[Item]]]:
        """Each scheme that files were read as, with its items. Take these before the next."""
        if not self._files:
            return
        with _disk_errors(self._files[0].name):
            schemes = self._graph.finish_loading()
        groups: dict[str, list[_File]] = {}
        for file in self._files:
            groups.setdefault(schemes[file.scheme], []).append(file)
        for scheme, group in groups.items():
            yield scheme, self._guarded(scheme, group)

    def items(self) -> Iterator[Item]:
        for _, items in self.by_scheme():
            yield from items

    def _guarded(self, scheme: str, group: list[_File]) -> Iterator[Item]:
        with _disk_errors(group[0].name):
            yield from self._items_of(scheme, group)

    def _items_of(self, scheme: str, group: list[_File]) -> Iterator[Item]:
        self._graph.select(scheme)
        ids = ConceptIds(self._graph, scheme)
        if not ids.counts:
            yield from map(_no_concepts, group)
            return
        for file in group:
            yield from file.findings
        if joined := [file for file in group if file.scheme != scheme]:
            yield Finding(
                "joined-files",
                Message(
                    "This file describes the same concepts as another, so both were read as the "
                    "scheme {scheme}. Files treated so: {count:,}. Name their scheme with "
                    "--scheme, or load them one at a time to keep them apart.",
                    scheme=scheme,
                    count=len(joined),
                ),
                origin=Origin(joined[0].name),
            )
        yield from ids.schemes.described(set(ids.counts))
        yield from self._records(ids)
        yield from (file.layout for file in group)

    def _records(self, ids: ConceptIds) -> Iterator[Item]:
        concept_reader = ConceptReader(self._graph, ids)
        count, first = ids.collisions
        for node in self._graph.nodes():
            if not (assigned := ids.get(node.subject)):
                continue
            concept = concept_reader.concept(node, assigned)
            origin = Origin(self._files[node.file].name, f"line {node.line}")
            report = partial(Finding, record=concept.id, origin=origin)
            if concept.type is ConceptType.COLLECTION and not concept.labels:
                concept = replace(concept, labels=(Label(concept.local_id),))  # SKOS asks for none.
            if not concept.labels and not concept.notation:
                subject = Message("A blank node") if is_blank(node.subject) else f"<{node.subject}>"
                message = Message("{subject} has neither a label nor a notation.", subject=subject)
                yield report("no-heading", message, Severity.ERROR, skipped=True)
                continue
            original = concept_reader.original(node)
            yield Record(concept, origin, original)
            if encoding.REPLACEMENT in original.text:
                yield report(
                    "invalid-bytes", Message("Some characters could not be decoded, and show as �.")
                )
            if node.subject == first:
                yield report(
                    "shared-id",
                    Message(
                        "This concept's ID would be another's, so it was given an ending after ~. "
                        "Concepts treated so: {count:,}.",
                        count=count,
                    ),
                )
            for scheme, local_id in exported_ids(node)[1:] if assigned.is_exported else ():
                message = Message(
                    "It was exported with the same URI as {id}, and is part of it.", id=concept.id
                )
                yield report("shared-uri", message, record=f"{scheme}:{local_id}", skipped=True)


def read(source: Source, options: ReadOptions, syntax: str) -> Iterator[Item]:
    """One file by itself."""
    with closing(RdfFiles()) as rdf:
        rdf.add(source, options, syntax)
        for item in rdf.items():
            if isinstance(item, Finding) and item.code == "bad-file":
                raise SourceError(item.as_message())
            yield item


@contextmanager
def _disk_errors(name: str) -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        raise SourceError(
            Message(
                "{name} could not be sorted in a temporary file ({cause}). Free some space, or "
                "set TMPDIR (TMP on Windows) to a folder that has it.",
                name=name,
                cause=quoted(error),
            )
        ) from None


def _shape(predicates: set[str]) -> str:
    if f"<{MADS}authoritativeLabel>" in predicates and "skos:prefLabel" not in predicates:
        return "mads"
    if any(predicate.startswith("ckos:") for predicate in predicates):
        return "cnkos"
    if "rdfs:subClassOf" in predicates and predicates.isdisjoint({"skos:broader", "skos:inScheme"}):
        return "owl"
    return "skos"


def _no_concepts(file: _File) -> Finding:
    errors = [finding for finding in file.findings if finding.skipped]
    if errors:
        worst = min(errors, key=lambda error: error.code != TRUNCATED_FILE)
        message = Message(
            "{file}, {position}: {message} No concept was read.",
            file=file.name,
            position=position_message(worst.origin.position),
            message=worst,
        )
    else:
        message = Message(
            "{file} is RDF, but nothing in it is a skos:Concept, a MADS authority or a labelled "
            "class. If it only adds to another file, give both in one run.",
            file=file.name,
        )
    return Finding("bad-file", message, Severity.ERROR, origin=Origin(file.name), skipped=True)
