"""Gives each note's record its scheme, its ID and its heading."""

from collections.abc import Mapping
from dataclasses import dataclass

from analyzers.clc.notation import AUXILIARY_TABLES, normalize
from authority.formats import schedule
from authority.formats.notes import wikilinks
from authority.formats.notes.note import VaultNote, numbered, term_class_name
from authority.formats.tabular.reader import first, scheme_named
from authority.model import CLC

CLASSES_SUFFIX = "-classes"
"""Follows the ID of a thesaurus in that of the scheme that holds its term classes."""

MAX_TABLE_DEPTH = 32


@dataclass(frozen=True, slots=True)
class NoteIdentity:
    scheme: str
    local_id: str
    heading: str
    notation: str = ""


def term_identity(note: VaultNote, scheme: str) -> NoteIdentity:
    heading = first(note.flat_record, "term") or note.name
    return NoteIdentity(
        scheme=scheme_named(first(note.flat_record, "scheme"), scheme),
        local_id=first(note.flat_record, "id") or heading,
        heading=heading,
        notation=first(note.flat_record, "notation"),
    )


def term_class_identity(note: VaultNote, scheme: str) -> NoteIdentity:
    numbers, caption = term_class_name(note.name)
    if not caption:
        parts = (term_class_name(name)[1] for name in note.targets("broadclasses"))
        caption = " + ".join(filter(None, parts))
    # The colon is CLC's own sign for a combination.
    notation = ":".join(numbers)
    local_id = normalize(notation) or caption
    return NoteIdentity(scheme + CLASSES_SUFFIX, local_id, caption or notation, notation)


def class_identity(note: VaultNote, notes: Mapping[str, VaultNote]) -> NoteIdentity:
    number, caption = _number_and_caption(note)
    plain = first(note.flat_record, "id") or normalize(number)
    if plain[:1].isascii() and plain[:1].isalpha():
        return NoteIdentity(CLC, plain, caption, number)
    scheme, table = _table_above(note, notes)
    if not plain:
        return NoteIdentity(scheme, schedule.table_id(caption), caption, number)
    return NoteIdentity(scheme, schedule.class_id(plain, table), caption, number)


def lies_in_table(note: VaultNote, notes: Mapping[str, VaultNote]) -> bool:
    """Whether this is one of the auxiliary tables, or has a bare number and lies within one."""
    if not note.flat_record.keys() & {"up", "down"} or "categories" in note.flat_record:
        return False
    number, caption = _number_and_caption(note)
    if not number:
        return "down" in note.flat_record and schedule.table_id(caption) in AUXILIARY_TABLES
    return schedule.is_bare(normalize(number)) and _table_above(note, notes)[1] in AUXILIARY_TABLES


def _number_and_caption(note: VaultNote) -> tuple[str, str]:
    number, caption = first(note.flat_record, "clcid"), first(note.flat_record, "clctitle")
    if number and caption:
        return number, caption
    named, rest = _split(note.name)
    # An alias keeps the characters that the file's name could not.
    exact = (
        alias
        for alias in note.flat_record.get("aliases", ())
        if wikilinks.as_file_name(alias) == rest
    )
    return number or named, caption or next(exact, rest) or number or named


def _split(name: str) -> tuple[str, str]:
    word, _, rest = name.partition(" ")
    if rest and schedule.is_bare(normalize(word)):
        return wikilinks.true_number(word), rest
    return numbered(name) or ("", name)


def _table_above(note: VaultNote, notes: Mapping[str, VaultNote]) -> tuple[str, str]:
    """The scheme of a class in an auxiliary table, and the ID of that table."""
    table = ""
    above: VaultNote | None = note
    for _ in range(MAX_TABLE_DEPTH):
        if above is None or not (names := above.targets("up")):
            break
        above = notes.get(names[0])
        number, caption = _number_and_caption(above) if above else _split(names[0])
        number = normalize(number)
        if number[:1].isascii() and number[:1].isalpha():
            return CLC, table or number
        if not schedule.is_bare(number):
            table = table or number[:1] or schedule.table_id(caption)
    return schedule.TABLES, table
