"""Reads a vault in two passes: first what each note is, then its record with the links resolved."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from analyzers.messages import Message, as_message, quoted
from authority.errors import SourceError
from authority.formats import outline, schedule
from authority.formats.base import Reader, ReadOptions, Source
from authority.formats.encoding import decode, doubts, peek
from authority.formats.notes import identities
from authority.formats.notes.converter import NoteConverter
from authority.formats.notes.front_matter import FrontMatterError, opens_front_matter
from authority.formats.notes.identities import NoteIdentity
from authority.formats.notes.note import (
    NoteKind,
    VaultNote,
    has_placeholder,
    kind_of,
    note_name,
    parse,
    with_unix_newlines,
)
from authority.model import Scheme
from authority.records import Finding, Item, Layout, Origin, damaged_record

MAX_NOTE_SIZE = 16 * 2**20

TEMPLATE_FOLDER = re.compile(
    r"(?:^|/)(?:[^\w/]|[_\d])*+(?:templates?|templater|模板)/", re.IGNORECASE
)

_HEAD_SIZE = 8192
_OWN_CONTENT = frozenset({"english", "categories", "broadclasses", "narrowerclasses"})
"""What a note that only stands for a source or a collection would not have."""
_REASONS = {
    NoteKind.TEMPLATE: Message("is a template"),
    NoteKind.OTHER: Message(
        "has none of the properties of a term or a class, such as synonyms or clcid"
    ),
}


class Vault:
    """Keeps class notes in memory. Term notes may be far more numerous, so they are read twice."""

    def __init__(self, root: str, options: ReadOptions) -> None:
        self._root = str(PurePath(root))
        self._options = options
        self._terms: list[tuple[Source, str, NoteIdentity]] = []
        self._kept: dict[NoteKind, list[VaultNote]] = {kind: [] for kind in NoteKind}
        self._groupings: set[str] = set()
        """The names that terms give as their source or collection."""
        self._folders: set[str] = set()
        self._findings: list[Finding] = []
        self._encodings: set[str] = set()

    def take(self, source: Source) -> bool:
        """Takes a file in, unless it has no properties or is an outline."""
        folder = source.name.removeprefix(self._root).replace("\\", "/").rpartition("/")[0] + "/"
        self._folders.add(folder)
        if TEMPLATE_FOLDER.search(folder):
            self._findings.append(_not_a_record(source.name, _REASONS[NoteKind.TEMPLATE]))
            return True
        note = self._load(source, self._findings)
        if not isinstance(note, VaultNote):
            return note
        kind = kind_of(note)
        if kind is NoteKind.OTHER and _is_outline(note):
            return False
        if kind is NoteKind.TERM and note.flat_record.keys() - {"up", "down", "aliases", "english"}:
            self._terms.append(
                (source, note.name, identities.term_identity(note, self._options.scheme))
            )
        else:
            self._kept[kind].append(note)
        if kind in (NoteKind.TERM, NoteKind.TERM_CLASS):
            self._groupings.update(note.targets("sources"), note.targets("up"))
        return True

    def items(self) -> Iterator[Item]:
        self._classify_doubtful_notes()
        scheme = self._options.scheme
        kept = self._kept
        by_name = {note.name: note for note in kept[NoteKind.CLC_CLASS]}
        classes = [
            (note, identities.class_identity(note, by_name)) for note in kept[NoteKind.CLC_CLASS]
        ]
        term_classes = [
            (note, identities.term_class_identity(note, scheme))
            for note in kept[NoteKind.TERM_CLASS]
        ]
        bare_terms = [
            (note, identities.term_identity(note, scheme)) for note in kept[NoteKind.TERM]
        ]

        named = {note.name: identity for note, identity in classes + term_classes + bare_terms}
        named.update((name, identity) for _, name, identity in self._terms)
        folders = {part for folder in self._folders for part in folder.split("/")}
        converter = NoteConverter(scheme, named, folders, term_classes)

        yield from self._schemes({identity.scheme for identity in named.values()})
        for source, _, identity in self._terms:
            if isinstance(note := self._load(source, []), VaultNote):
                yield from converter.term(note, identity)
        for note, identity in bare_terms:
            yield from converter.term(note, identity)
        for note, identity in term_classes:
            yield from converter.term_class(note, identity)
        yield from converter.classes(classes, kept[NoteKind.CLASS_ALIAS])
        yield from self._findings
        if named:
            encodings = ", ".join(sorted(self._encodings))
            yield Layout(file=self._root, format="notes", encoding=encodings)

    def _classify_doubtful_notes(self) -> None:
        """Decides on the notes whose kind shows only in their neighbours."""
        kept = self._kept
        doubtful = [NoteKind.TERM, NoteKind.TERM_CLASS, NoteKind.OTHER]
        by_name = {
            note.name: note for kind in (*doubtful, NoteKind.CLC_CLASS) for note in kept[kind]
        }
        for kind in (*doubtful, NoteKind.TEMPLATE):
            notes, kept[kind] = kept[kind], []
            for note in notes:
                if kind is not NoteKind.TEMPLATE and identities.lies_in_table(note, by_name):
                    kept[NoteKind.CLC_CLASS].append(note)
                elif note.name in self._groupings and not note.flat_record.keys() & _OWN_CONTENT:
                    reason = Message("stands for a source or a collection of terms")
                    self._findings.append(_not_a_record(note.file, reason))
                elif kind in _REASONS:
                    self._findings.append(_not_a_record(note.file, _REASONS[kind]))
                else:
                    kept[kind].append(note)

    def _schemes(self, ids: set[str]) -> Iterator[Scheme]:
        own = self._options.scheme
        if own in ids and own not in schedule.SCHEMES:
            yield Scheme(own, kind="thesaurus")
        if (classes := own + identities.CLASSES_SUFFIX) in ids:
            yield Scheme(classes, f"{own} 主题词分类", kind="classification", part_of=own)
        yield from (scheme for scheme in schedule.SCHEMES.values() if scheme.id in ids)

    def _load(self, source: Source, findings: list[Finding]) -> VaultNote | bool:
        """The note; or else whether the file was a note, and is now reported as damaged."""
        with source.open() as stream:
            data = stream.read(_HEAD_SIZE)
            if not data.startswith(b"---\n") and not opens_front_matter(
                with_unix_newlines(peek(data))
            ):
                return False
            if len(data) == _HEAD_SIZE:
                data += stream.read(MAX_NOTE_SIZE)
        try:
            if len(data) > MAX_NOTE_SIZE:
                raise SourceError(
                    Message("The note is larger than {limit} MiB.", limit=MAX_NOTE_SIZE // 2**20)
                )
            decoded = decode(data, source.name, self._options.encoding)
            self._encodings.add(decoded.guess.encoding)
            findings += doubts(decoded.guess, source.name)
            return parse(source.name, decoded.text)
        except SourceError as error:
            findings.append(damaged_record(as_message(error), Origin(source.name)))
        except FrontMatterError as error:
            origin = Origin(source.name, f"line {error.line}" if error.line else "")
            name = note_name(source.name)
            if has_placeholder(decoded.text):
                findings.append(_not_a_record(source.name, _REASONS[NoteKind.TEMPLATE]))
            else:
                findings.append(
                    damaged_record(
                        Message(
                            "The YAML of {name} is broken: {cause}.", name=name, cause=quoted(error)
                        ),
                        origin,
                    )
                )
        return True


def _is_outline(note: VaultNote) -> bool:
    in_tree = note.flat_record.keys() & {"up", "down"}
    return not in_tree and outline.recognises(note.text.encode(), note.file)


def _not_a_record(file: str, reason: str) -> Finding:
    return Finding(
        "not-a-record",
        Message("The note {note} {reason}.", note=note_name(file), reason=reason),
        origin=Origin(file),
    )


def recognises(head: bytes, name: str) -> bool:
    try:
        kind = kind_of(parse(name, peek(head)))
    except FrontMatterError:
        return False
    return kind not in _REASONS


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    """A note on its own. `registry.read` gathers the notes of a folder into one `Vault`."""
    vault = Vault(source.name, options)
    if vault.take(source):
        yield from vault.items()
    else:
        yield _not_a_record(
            source.name, Message("has no properties between `---` lines at its top")
        )


READERS = (Reader("notes", recognises, read),)
