"""Writes a vault as a zip of notes, with a folder for each scheme."""

import json
import re
import unicodedata
import zipfile
from pathlib import Path
from typing import BinaryIO

from analyzers.clc.notation import is_clc, normalize
from analyzers.messages import Message
from authority.errors import RequestError
from authority.formats.base import Export, Writer
from authority.formats.notes import wikilinks
from authority.formats.notes.vault import TEMPLATE_FOLDER
from authority.formats.tabular import fields
from authority.formats.tabular.fields import FlatRecord
from authority.formats.tabular.writer import FlatRecordBuilder, flat_record_builder
from authority.model import CLC, Concept, ConceptType, Link, Relation

MAX_NAME_LENGTH = 60
"""In characters: within 255 bytes of UTF-8, and leaving room in Windows's 260 for a path."""

_UNSAFE_IN_FILE_NAME = re.compile(r'[\x00-\x1f\x7f-\x9f\\/:*?"<>|#^\[\]]|^\.|[.\s]$|\.(?=md$)')
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?=\s*\.|$)", re.IGNORECASE)
_UNPRINTABLE_IN_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
_AS_IN_CLC_NOTES = {
    "notation": "clcid",
    "term": "clctitle",
    "broadterms": "up",
    "narrowerterms": "down",
}


def write(export: Export, out: BinaryIO) -> int:
    with flat_record_builder(export) as builder, zipfile.ZipFile(out, "w") as archive:
        names = _NoteNames(builder)
        for concept in builder.concepts():
            flat_record = _flat_record(
                concept, builder.flat_record(concept, names.link_text), names.of(concept)
            )
            if bracketed := _mistaken_for_links(flat_record):
                export.losses[Message("double brackets round a value, which make it a link")] += (
                    bracketed
                )
            member = zipfile.ZipInfo(f"{_folder(concept.scheme)}/{names.of(concept)}.md")
            member.external_attr = 0o644 << 16
            archive.writestr(member, _note(flat_record, concept.heading), zipfile.ZIP_DEFLATED)
        return len(archive.infolist())


def unpack(written: BinaryIO, folder: Path) -> None:
    """Unpacks what `write` wrote. It overwrites nothing, since notes are edited by hand."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise RequestError(
            Message(
                "{folder} is in the way. Give a new or an empty folder for the notes.",
                folder=folder,
            )
        )
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(written) as archive:
        archive.extractall(folder)


class _NoteNames:
    """A name for each note that every file system can hold, and that is unique in any case."""

    def __init__(self, builder: FlatRecordBuilder) -> None:
        self._builder = builder
        self._names: dict[str, str] = {}
        self._uses: dict[str, int] = {}
        for concept in builder.concepts():
            title = concept.heading
            if concept.type is ConceptType.CLASS and concept.notation:
                title = f"{concept.local_id} {title}"
            name = wanted = _safe_file_name(title)
            while _key(name) in self._uses:
                self._uses[_key(wanted)] += 1
                name = f"{wanted} ({self._uses[_key(wanted)]})"
            self._uses[_key(name)] = 1
            self._names[concept.id] = name

    def of(self, concept: Concept) -> str:
        return self._names[concept.id]

    def link_text(self, concept: Concept, link: Link) -> str:
        if name := self._names.get(f"{link.scheme or concept.scheme}:{link.id}"):
            return f"[[{name}]]"
        text = self._builder.link_text(concept, link)
        # The reader looks for a class's number in a name, and for a member among the terms.
        by_name = (
            not concept.notation and concept.scheme != CLC and link.relation != Relation.MEMBER
        )
        if by_name and text == link.label and not wikilinks.is_link(text):
            if _safe_file_name(text) == text and _key(text) not in self._uses:
                return f"[[{text}]]"
            return text
        return self._builder.exact_link_text(concept, link)


def _is_clc_class(concept: Concept) -> bool:
    return (
        (concept.scheme, concept.type) == (CLC, ConceptType.CLASS)
        and normalize(concept.notation) == concept.local_id
        and concept.local_id.isascii()
        and is_clc(concept.local_id)
    )


def _flat_record(concept: Concept, flat_record: FlatRecord, name: str) -> FlatRecord:
    if _is_clc_class(concept):
        implied = ("id", "scheme", "type")
        return {
            _AS_IN_CLC_NOTES.get(field, field): values
            for field, values in flat_record.items()
            if field not in implied
        }
    if name == concept.heading:
        del flat_record["term"]
    # Obsidian finds a note by its aliases.
    aliases = (
        flat_record.get("term", [])
        + flat_record.get("synonyms", [])
        + flat_record.get("english", [])
    )
    if aliases:
        flat_record["aliases"] = aliases
    return flat_record


def _mistaken_for_links(flat_record: FlatRecord) -> int:
    plain = (*fields.LABELS, *fields.ATTRIBUTES, "sources")
    count = 0
    for field in plain:
        if field not in ("term", "aliases"):
            count += len(list(filter(wikilinks.is_link, flat_record.get(field, ()))))
    return count


def _note(flat_record: FlatRecord, heading: str) -> str:
    lines = ["---"]
    for field, values in flat_record.items():
        key = field if re.fullmatch(r"\w[\w@ -]*", field) else _quoted(field)
        is_one_name = (
            field == "english" and len(values) == 1 and not re.search("[,，;；]", values[0])
        )
        if field in fields.SINGLE or field in ("clcid", "clctitle") or is_one_name:
            lines.append(f"{key}: {_quoted(values[0])}")
        else:
            lines += [f"{key}:", *(f"  - {_quoted(value)}" for value in values)]
    title = re.sub(r"[\\<\[]", r"\\\g<0>", " ".join(heading.split()))
    return "\n".join([*lines, "---", "", f"# {title}", ""])


def _quoted(text: str) -> str:
    quoted = json.dumps(text, ensure_ascii=False)
    return _UNPRINTABLE_IN_YAML.sub(lambda char: f"\\u{ord(char[0]):04x}", quoted)


def _safe_file_name(text: str) -> str:
    name = _UNSAFE_IN_FILE_NAME.sub("_", text[:MAX_NAME_LENGTH].strip()) or "_"
    return f"_{name}" if _DEVICE.match(name) else name


def _key(name: str) -> str:
    return unicodedata.normalize("NFD", name).upper().casefold()


def _folder(scheme: str) -> str:
    name = _safe_file_name(scheme)
    return f"{name} notes" if TEMPLATE_FOLDER.search(f"{name}/") else name


WRITERS = (Writer("notes", ".zip", "application/zip", write),)
