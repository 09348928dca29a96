"""Converts notes to records, resolving their links by the names of the vault's notes."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from functools import partial
from itertools import chain, filterfalse

from analyzers.clc.notation import is_clc, normalize
from analyzers.messages import Message
from authority.formats.notes import wikilinks
from authority.formats.notes.identities import NoteIdentity
from authority.formats.notes.note import VaultNote, numbered, term_class_name
from authority.formats.tabular import fields
from authority.formats.tabular.fields import FlatRecord
from authority.formats.tabular.reader import record_items, text_link
from authority.model import CLC, ConceptType, Link, Relation
from authority.records import Finding, Item, Origin, Original

_LEADING_DASH = re.compile(r"^[-–—－:：](?: |$)")
_SEE_REFERENCE = re.compile(
    r"[参參另]?[见見](?:\s*+[(（:：]|\s)|see(?: also)?\s*+[(:]|see also ", re.I
)


class NoteConverter:
    """Needs the identity of every note in the vault, by the name that links use."""

    def __init__(
        self,
        scheme: str,
        identities: Mapping[str, NoteIdentity],
        folders: Container[str],
        term_classes: list[tuple[VaultNote, NoteIdentity]],
    ) -> None:
        self._scheme = scheme
        self._identities = identities
        self._folders = folders
        self._term_classes = {note.name: note for note, _ in term_classes}
        self._guesses: list[str] = []

    def term(self, note: VaultNote, identity: NoteIdentity) -> Iterator[Item]:
        flat_record = dict(note.flat_record)
        if categories := flat_record.get("categories"):
            flat_record["categories"] = list(chain.from_iterable(map(self._numbers, categories)))
            named = [value for value in categories if self._is_unnumbered_class(value)]
            flat_record["member of"] = flat_record.get("member of", []) + named
        yield from self._items(note, identity, flat_record)

    def term_class(self, note: VaultNote, identity: NoteIdentity) -> Iterator[Item]:
        flat_record = note.flat_record | {
            "type": [ConceptType.CLASS.value],
            "categories": self._numbers_of_class(note),
            "broadterms": note.flat_record.get("broadclasses", []),
            "narrowerterms": note.flat_record.get("narrowerclasses", []),
        }
        flat_record["aliases"] = _other_names(flat_record, identity)
        return self._items(note, identity, flat_record)

    def classes(
        self, classes: list[tuple[VaultNote, NoteIdentity]], aliases: list[VaultNote]
    ) -> Iterator[Item]:
        """CLC classes, each with the captions of its aliases as variants."""
        variants = defaultdict(list)
        listed = {identity.local_id for _, identity in classes}
        for note in aliases:
            number, caption = numbered(note.name) or ("", note.name)
            names = [self._name(value) for value in note.flat_record.get("seealso", ())]
            ids = {self._identities[name].local_id for name in names if name in self._identities}
            if names and not ids:
                ids = {normalize(number)}
            ids &= listed
            for local_id in ids:
                variants[local_id].append(caption)
            if not ids:
                message = Message(
                    "{number} {caption} is not another name for any CLC class in the vault. Terms "
                    "with this number go under the nearest listed class.",
                    number=number,
                    caption=caption,
                )
                yield Finding("unlisted-class", message, origin=Origin(note.file))
        for note, identity in classes:
            flat_record = note.flat_record | {
                "type": note.flat_record.get("type") or [ConceptType.CLASS.value]
            }
            flat_record["aliases"] = _other_names(flat_record, identity) + variants.get(
                identity.local_id, []
            )
            for field, own in (("broadterms", "up"), ("narrowerterms", "down")):
                if links := flat_record.pop(own, None):
                    flat_record[field] = [
                        *flat_record.get(field, ()),
                        *filter(self._is_class, links),
                    ]
            yield from self._items(note, identity, flat_record)

    def _items(
        self, note: VaultNote, identity: NoteIdentity, flat_record: FlatRecord
    ) -> Iterator[Item]:
        flat_record.update(
            id=[identity.local_id], term=[identity.heading], notation=[identity.notation]
        )
        for field in _NAMED_BY_LINK.intersection(flat_record):
            flat_record[field] = [self._name(value) or value for value in flat_record[field]]
        _move_see_references(flat_record)
        origin = Origin(note.file)
        yield from record_items(
            flat_record,
            scheme=identity.scheme,
            make_link=partial(self._link, own=identity),
            origin=origin,
            original=Original("note", note.text),
        )
        for message in dict.fromkeys(self._guesses):
            record = f"{identity.scheme}:{identity.local_id}"
            yield Finding("uncertain-link", message, record=record, origin=origin)
        self._guesses.clear()

    def _link(self, relation: Relation, kind: str, value: str, own: NoteIdentity) -> Link | None:
        is_link = wikilinks.is_link(value)
        in_schedule = own.scheme.startswith(CLC) and relation is not Relation.MEMBER
        if not is_link and (value.endswith(">") or not in_schedule):
            link = text_link(relation, kind, value, self._scheme)
            if link.label != value or relation is not Relation.MEMBER:
                return link
        name = self._name(value)
        if not name:
            return None
        identity = self._identities.get(name) or self._absent(name, relation, own)
        scheme = "" if identity.scheme == own.scheme else identity.scheme
        if name not in self._identities and not identity.notation:
            return Link(relation, label=identity.heading, scheme=scheme, kind=kind)
        return Link(relation, identity.local_id, label=identity.heading, scheme=scheme, kind=kind)

    def _absent(self, name: str, relation: Relation, own: NoteIdentity) -> NoteIdentity:
        """Where a note that the vault lacks would belong."""
        if relation is Relation.MEMBER and own.scheme.startswith(f"{self._scheme}-"):
            return NoteIdentity(self._scheme, name, name)
        if (own.notation and own.scheme != self._scheme) or own.scheme == CLC:
            numbers, caption = term_class_name(name)
            if notation := ":".join(numbers):
                return NoteIdentity(own.scheme, normalize(notation), caption or notation, notation)
        return NoteIdentity(own.scheme, name, name)

    def _name(self, value: str) -> str:
        """The name of the note that a link points to."""
        if (name := value[2:-2]) in self._identities and value == f"[[{name}]]":
            return name
        path = wikilinks.target(value)
        if "/" not in path or not wikilinks.is_link(value):
            return path
        name, certain = wikilinks.without_folders(path, self._identities, self._folders)
        if not certain and not numbered(name):
            self._guesses.append(
                Message(
                    "{value} is read as a link to {name}, in a folder that the vault lacks. If "
                    "the slash is part of the heading, leave out the brackets.",
                    value=value,
                    name=name,
                )
            )
        return name

    def _is_class(self, value: str) -> bool:
        """Above the main classes stands the classification's title, which is no class."""
        name = self._name(value)
        return name in self._identities or bool(numbered(name)) or value.endswith(">")

    def _is_unnumbered_class(self, value: str) -> bool:
        name = self._name(value)
        return name in self._term_classes and not self._identities[name].notation

    def _numbers(self, value: str) -> list[str]:
        """The class numbers that one of a term's categories stands for."""
        if not wikilinks.is_link(value):
            return [value]
        name = self._name(value)
        if name in self._term_classes:
            return self._numbers_of_class(self._term_classes[name])
        return self._numbers_named(name)

    def _numbers_of_class(self, note: VaultNote) -> list[str]:
        """Its own number, which may be finer than CLC's, or else those of its categories."""
        own = term_class_name(note.name)[0]
        stems = tuple(map(normalize, own))
        numbers = list(own)
        for category in note.flat_record.get("categories", ()):
            for number in self._numbers_named(self._name(category)):
                if not any(stem.startswith(normalize(number)) for stem in stems):
                    numbers.append(number)
        return numbers

    def _numbers_named(self, name: str) -> list[str]:
        identity = self._identities.get(name)
        if identity and identity.scheme == CLC and identity.notation:
            return [identity.notation]
        numbers, caption = term_class_name(name)
        return numbers or [caption]


_NAMED_BY_LINK = frozenset({*fields.LABELS, *fields.ATTRIBUTES, "sources"}) - {"term"}


def _move_see_references(flat_record: FlatRecord) -> None:
    """`见(印度哲学)` or `see also Logic` among a note's names is a remark, and no name."""
    for field in ("synonyms", "aliases"):
        names = flat_record.get(field, ())
        if references := list(filter(_SEE_REFERENCE.match, names)):
            flat_record[field] = list(filterfalse(_SEE_REFERENCE.match, names))
            flat_record["note"] = list(dict.fromkeys(flat_record.get("note", []) + references))


def _other_names(flat_record: FlatRecord, identity: NoteIdentity) -> list[str]:
    """A class's aliases, less those that only repeat its number with a name: `B81 - Logic`."""
    names = []
    for alias in flat_record.get("aliases", ()):
        if alias != identity.heading:
            number, _, rest = " ".join(alias.split()).partition(" ")
            name = _LEADING_DASH.sub("", rest)
            number = normalize(wikilinks.true_number(number))
            # Before a dash, even a mistyped number is no part of the name.
            if number == identity.local_id or (name != rest and is_clc(number)):
                names.append(name)
            else:
                names.append(alias)
    known = {
        wikilinks.as_file_name(name) for name in (identity.heading, *flat_record.get("english", ()))
    }
    return [name for name in names if name and wikilinks.as_file_name(name) not in known]
