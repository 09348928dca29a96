"""From the entries of a source, in any shape, to its records."""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import msgspec

from analyzers.clc.notation import normalize
from analyzers.folding import fold
from authority.formats import schedule
from authority.formats.base import ReadOptions
from authority.formats.tabular import fields
from authority.formats.tabular.entries import PARENT, Entry, Shape
from authority.formats.tabular.fields import FlatRecord
from authority.formats.tabular.numbering import is_number, parents_by_number
from authority.formats.tabular.reader import (
    combined_terms,
    first,
    record_items,
    scheme_named,
    text_link,
)
from authority.model import CLC, ConceptType, Link, Relation, Scheme
from authority.records import Finding, Item, Original

_NO_PARENT = frozenset({"0", "-1", "root"})
_CATCH_ALLS = frozenset({"其他", "其它", "总论", "一般", "other", "others", "general"})
_OF_ENTRY_TERMS = frozenset({"term", "use", "pinyin", "english", "attribute:url"})
_TELLING_APART = (*fields.SINGLE, "dynasty")
"""Entries that disagree in one of these are not about one concept."""


class _Names(NamedTuple):
    """What must be known of every entry before any record can be built."""

    scheme: str
    id: str
    notation: str
    term: str
    parent: int | None


class RecordBuilder:
    """Gives IDs, joins the entries of one concept, and turns places and numbers into links."""

    def __init__(self, shape: Shape, options: ReadOptions, scheme: str) -> None:
        self._shape = shape
        self._default_scheme = options.scheme
        self._scheme = scheme
        self._names: list[_Names] = []
        self._headings: set[str] = set()
        self._references: dict[int, tuple[str, FlatRecord]] = {}
        self._variants: dict[str, list[FlatRecord]] = defaultdict(list)
        self._ids: list[str] = []
        self._by_id: dict[tuple[str, str], int] = {}
        self._by_number: dict[tuple[str, str], int] = {}
        self._by_caption: dict[tuple[str, str], int] = {}
        self._number_parents: dict[str, str] = {}
        self._described: set[str] = set()
        self.joined = False
        """Whether some concept had several entries."""

    def items(self, entries: Iterable[Entry | Finding]) -> Iterator[Item]:
        """Entries wait in a temporary file, and the findings among them come last."""
        findings = []
        with tempfile.TemporaryFile() as spool:
            for entry in entries:
                if isinstance(entry, Finding):
                    findings.append(entry)
                else:
                    self._survey(entry)
                    spool.write(msgspec.json.encode(entry) + b"\n")
            self._identify()
            spool.seek(0)
            for entry in self._joined(map(msgspec.json.Decoder(Entry).decode, spool)):
                yield from self._record(entry)
        yield from findings

    def _survey(self, entry: Entry) -> None:
        record = entry.fields
        term, use = first(record, "term"), record.get("use", [])
        if not use:
            self._headings.add(term)
        elif len(use) == 1 and record.keys() <= _OF_ENTRY_TERMS and entry.parent is None:
            self._references[len(self._names)] = (use[0], record)
        names = _Names(
            scheme=scheme_named(first(record, "scheme"), self._scheme),
            id=first(record, "id"),
            notation=first(record, "notation"),
            term=term,
            parent=entry.parent,
        )
        self._names.append(names)

    def _identify(self) -> None:
        # "X USE Y", of a Y in this source, makes X a variant of Y and no record of its own.
        for index, (target, record) in list(self._references.items()):
            if target in self._headings and len(combined_terms(target)) == 1:
                self._variants[target].append(record)
            else:
                del self._references[index]
        namesakes = self._namesakes()
        for index, names in enumerate(self._names):
            self._ids.append(self._local_id(names, names.term in namesakes))
            if names.id:
                self._by_id.setdefault((names.scheme, names.id), index)
            if names.notation:
                self._by_number.setdefault((names.scheme, names.notation), index)
            if self._shape.classes and names.term not in namesakes:
                self._by_caption[names.scheme, names.term] = index
        if self._shape.nested_by_number:
            # The CLC's own rules, spans among them, place its classes when they are linked.
            numbers = [names.notation for names in self._names if names.scheme != CLC]
            self._number_parents = parents_by_number(numbers)

    def _namesakes(self) -> set[str]:
        """The terms that have several numbers, or several places in a tree."""
        if not any(names.notation or names.parent is not None for names in self._names):
            return set()
        places: dict[tuple[int | None, str, str], int] = {}
        place_of_entry: list[int] = []
        for names in self._names:
            above = None if names.parent is None else place_of_entry[names.parent]
            if self._shape.polyhierarchy and names.parent is not None:
                repeats_parent = self._names[names.parent].term == names.term
                if not repeats_parent and fold(names.term) not in _CATCH_ALLS:
                    above = None
            place = (above, names.notation, names.term)
            place_of_entry.append(places.setdefault(place, len(places)))
        # In a flat list, a row without a number may add values to one that has it.
        is_tree = any(names.parent is not None for names in self._names)
        counts = Counter(term for _, notation, term in places if notation or is_tree)
        return {term for term, count in counts.items() if count > 1}

    def _local_id(self, names: _Names, is_namesake: bool) -> str:
        if names.notation and names.scheme == CLC and (self._shape.classes or not names.id):
            return normalize(names.notation)
        if names.id:
            return names.id
        if names.notation and self._shape.classes:
            return names.notation
        if is_namesake and names.notation:
            return f"{names.term} ({names.notation})"
        if is_namesake and names.parent is not None:
            return f"{self._ids[names.parent]}/{names.term}"
        return names.term

    def _joined(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        """One entry for each concept, given when its last has been met."""
        last = {
            (names.scheme, self._ids[index]): index
            for index, names in enumerate(self._names)
            if index not in self._references
        }
        waiting: dict[tuple[str, str], tuple[Entry, list[str]]] = {}
        for index, entry in enumerate(entries):
            if index in self._references:
                continue
            self._complete(entry.fields, index)
            key = (self._names[index].scheme, self._ids[index])
            if key in waiting and not _agree(waiting[key][0].fields, entry.fields):
                yield _whole(*waiting.pop(key))  # The store reports that its ID comes again.
            if key in waiting:
                self.joined = True
                _add_values(waiting[key][0].fields, entry.fields)
                waiting[key][1].append(entry.text)
            else:
                waiting[key] = (entry, [entry.text])
            if last[key] == index:
                yield _whole(*waiting.pop(key))

    def _complete(self, record: FlatRecord, index: int) -> None:
        """Adds the entry's ID and type, and the broader concept that its place gives it."""
        names = self._names[index]
        record["id"] = [self._ids[index]]
        if self._shape.classes:
            record.setdefault("type", [ConceptType.CLASS.value])
        broader = [self._parent(names, value) for value in record.pop(PARENT, ())]
        by_number = self._by_number.get(
            (names.scheme, self._number_parents.get(names.notation, ""))
        )
        parent = names.parent if by_number is None else by_number
        if parent is not None:
            broader.append(self._link_text(parent))
        for link_text in broader:
            if link_text and link_text != self._link_text(index):
                record.setdefault("broadterms", []).append(link_text)

    def _parent(self, names: _Names, value: str) -> str:
        index = _look_up(names.scheme, value, self._by_id, self._by_number)
        if index is not None:
            return self._link_text(index)
        if value.lower() in _NO_PARENT or not value.strip("0."):
            return ""
        return value if value in self._headings or not is_number(value) else _by_id("", value)

    def _link_text(self, index: int) -> str:
        return _by_id(self._names[index].term, self._ids[index])

    def _record(self, entry: Entry) -> Iterator[Item]:
        record = entry.fields
        scheme = scheme_named(first(record, "scheme"), self._scheme)
        if scheme not in self._described:
            self._described.add(scheme)
            if scheme in schedule.SCHEMES:
                yield schedule.SCHEMES[scheme]
            elif first(record, "scheme").startswith("-"):
                yield Scheme(scheme, part_of=self._default_scheme)
            elif first(record, "type") == ConceptType.CLASS and self._shape.classes:
                yield Scheme(scheme, kind="classification")
        for reference in self._variants.get(first(record, "term"), ()):
            record.setdefault("synonyms", []).extend(reference["term"])
            for name in reference.get("english", ()):
                if name not in record.get("english", ()):
                    record.setdefault("synonyms@en", []).append(name)
        broader = record.get("broadterms", [])
        if self._by_id or self._by_number:
            broader[:] = [name for name in broader if not self._is_top_mark(scheme, name)]
        yield from record_items(
            record,
            scheme=scheme,
            make_link=lambda relation, kind, value: self._link(scheme, relation, kind, value),
            origin=entry.origin,
            original=Original(self._shape.original, entry.text),
        )

    def _is_top_mark(self, scheme: str, value: str) -> bool:
        key = (scheme, value)
        is_named = value in self._headings or key in self._by_id or key in self._by_number
        return value in ("0", "-1") and not is_named

    def _link(self, scheme: str, relation: Relation, kind: str, value: str) -> Link:
        """A value that is no term of the source may be an entry's number or ID."""
        if (scheme, value) in self._by_caption and relation is not Relation.MAPPED:
            value = self._link_text(self._by_caption[scheme, value])
        elif value not in self._headings and relation is not Relation.MAPPED:
            number, _, caption = value.partition(" ")
            index = _look_up(scheme, number, self._by_number, self._by_id)
            if index is not None and caption.strip() in ("", self._names[index].term):
                value = self._link_text(index)
            elif self._shape.classes and is_number(value):
                value = _by_id("", normalize(value) if scheme == CLC else value)
        return text_link(relation, kind, value, self._default_scheme)


def _look_up(scheme: str, code: str, *indexes: dict[tuple[str, str], int]) -> int | None:
    """The entry with an ID or a number. A column with gaps is often exported with 7 as 7.0."""
    for spelling in (code, normalize(code).removesuffix(".0")):
        for index in indexes:
            if (scheme, spelling) in index:
                return index[scheme, spelling]
    return None


def _by_id(label: str, local_id: str) -> str:
    escaped = local_id.replace("%", "%25").replace("<", "%3C")
    return f"{label} <#{escaped}>".lstrip()


def _agree(earlier: FlatRecord, later: FlatRecord) -> bool:
    shared = (field for field in _TELLING_APART if field in earlier and field in later)
    return all(earlier[field][:1] == later[field][:1] for field in shared)


def _add_values(earlier: FlatRecord, later: FlatRecord) -> None:
    for field, values in later.items():
        earlier.setdefault(field, []).extend(values)


def _whole(entry: Entry, texts: list[str]) -> Entry:
    """An entry that has taken in the values of others, without repeats."""
    if len(texts) > 1:
        entry.fields = {field: list(dict.fromkeys(entry.fields[field])) for field in entry.fields}
        entry.text = "\n\n".join(dict.fromkeys(texts))
    return entry
