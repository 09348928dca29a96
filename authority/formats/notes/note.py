"""One note: its fields, and what kind of record its content shows it to be."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from analyzers.clc.notation import MAIN_CLASSES, is_clc, normalize
from authority.formats.notes import wikilinks
from authority.formats.notes.front_matter import as_list, properties
from authority.formats.tabular import fields
from authority.formats.tabular.fields import FlatRecord
from authority.formats.tabular.reader import clean, english_names, first

PROPERTIES = {
    "up": "up 上位类",
    "down": "down 下位类",
    "clcid": "clcid",
    "clctitle": "clctitle",
    "seealso": "seealso",
    # The published field table drops an i from "classifications"; vaults have both spellings.
    "broadclasses": "broadtermclassifications broadtermclassificatons",
    "narrowerclasses": "narrowertermclassifications narrowertermclassificatons",
}
"""The properties that notes have beyond the common fields, with their spellings."""

_BY_SPELLING = {name: field for field, names in PROPERTIES.items() for name in names.split()}
_OF_TERMS = frozenset({"synonyms", "broadterms", "narrowerterms", "relatedterms", "sources", "use"})
_OF_TERM_CLASSES = frozenset({"subpages", "broadclasses", "narrowerclasses"})
_TERM_CLASS_SUFFIX = re.compile(r"(?<!\s)\s*+主题词(?:组配)?分类$")
_PLACEHOLDER = re.compile(
    r"\{\{\s*(?:title|date|time|name|value)\b[^{}]*\}\}|<%[-_*]?\s*tp\.", re.I
)
_TEMPLATE_NAME = re.compile(r"(?:\btemplate|.模板)$", re.IGNORECASE)


class NoteKind(Enum):
    TERM = auto()
    TERM_CLASS = auto()
    """A class of the thesaurus's own, or a combination of two (组配分类)."""
    CLC_CLASS = auto()
    CLASS_ALIAS = auto()
    """The thesaurus's caption for a CLC class, or a number that it adds below one."""
    TEMPLATE = auto()
    OTHER = auto()


@dataclass(slots=True)
class VaultNote:
    file: str
    name: str
    text: str
    flat_record: FlatRecord

    def targets(self, field: str) -> list[str]:
        """The last part of each link's path."""
        values = self.flat_record.get(field, ())
        return [wikilinks.target(value).rpartition("/")[2] for value in values]


def note_name(file: str) -> str:
    base = file.replace("\\", "/").rpartition("/")[2]
    return unicodedata.normalize("NFC", base.rpartition(".")[0] or base).strip()


def with_unix_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def parse(file: str, text: str) -> VaultNote:
    """Raises `FrontMatterError`."""
    plain = with_unix_newlines(text)
    flat_record: FlatRecord = {}
    own_name = note_name(file)
    for name, value in properties(plain).items():
        if field := _field(name):
            values = flat_record.setdefault(field, [])
            for item in map(clean, as_list(value)):
                if item.count("]]") > 1 and _may_link(field):
                    values += wikilinks.each_link(item)
                elif item:
                    values.append(item)
            # The commas in a class's caption do not separate names.
            if field == "english" and isinstance(value, str) and values and not numbered(own_name):
                values[-1:] = english_names(values[-1])
    return VaultNote(file, own_name, text, flat_record)


def kind_of(note: VaultNote) -> NoteKind:
    flat_record = note.flat_record
    if first(flat_record, "type").lower() in fields.TYPES and "clcid" not in flat_record:
        is_template = _TEMPLATE_NAME.search(note.name) and has_placeholder(note.text)
        return NoteKind.TEMPLATE if is_template else NoteKind.TERM
    if flat_record.get("clcid") and not has_placeholder(first(flat_record, "clcid")):
        return NoteKind.CLC_CLASS
    if has_placeholder(note.text):
        return NoteKind.TEMPLATE
    if _TEMPLATE_NAME.search(note.name) and not any(flat_record.values()):
        return NoteKind.TEMPLATE
    if note.name.lower().partition(".")[0] == "readme":
        return NoteKind.OTHER
    if flat_record.keys() & _OF_TERMS:
        return NoteKind.TERM
    return _kind_without_term_fields(note)


def has_placeholder(text: str) -> bool:
    """Whether there is a blank that Obsidian or its Templater plugin would fill in."""
    return bool(_PLACEHOLDER.search(text))


def numbered(name: str) -> tuple[str, str] | None:
    """The true class number that a note's name starts with, and the rest of the name."""
    number, _, caption = name.partition(" ")
    number = wikilinks.true_number(number)
    if is_clc(number) and number == number.upper():
        return number, caption.strip()
    return None


def term_class_name(name: str) -> tuple[list[str], str]:
    """The numbers and the caption in `TP18 人工智能 主题词分类` or `G25 G252 主题词组配分类`."""
    rest = _TERM_CLASS_SUFFIX.sub("", name) or name
    words = [numbered(word) for word in rest.split()]
    if all(words):
        return [word[0] for word in words if word], ""
    if found := numbered(rest):
        number, caption = found
        return [number], caption
    return [], rest


def _kind_without_term_fields(note: VaultNote) -> NoteKind:
    flat_record = note.flat_record
    if flat_record.keys() & _OF_TERM_CLASSES or (
        "categories" in flat_record and _names_term_class(note.name)
    ):
        return NoteKind.TERM_CLASS
    if _is_class_alias(note):
        return NoteKind.CLASS_ALIAS
    if "categories" not in flat_record and _is_clc_class(note):
        return NoteKind.CLC_CLASS
    if flat_record.keys() & {"english", "categories", "term"} or flat_record.get("aliases"):
        return NoteKind.TERM
    return NoteKind.OTHER


def _names_term_class(name: str) -> bool:
    return bool(_TERM_CLASS_SUFFIX.search(name, 1))


def _is_class_alias(note: VaultNote) -> bool:
    """Tells `G254.9 信息检索`, filed under G254, from the term `C 语言`, filed under TP312."""
    own = numbered(note.name)
    if not own or note.flat_record.keys() - {"seealso", "categories", "aliases"}:
        return False
    if note.flat_record.get("seealso"):
        return True
    for name in note.targets("categories"):
        other = numbered(name)
        if other and not _names_term_class(name) and _letters(own[0]) == _letters(other[0]):
            return True
    return False


def _letters(number: str) -> str:
    return re.split("[^A-Z]", normalize(number))[0]


def _is_clc_class(note: VaultNote) -> bool:
    """Without `clcid`, a class is recognised by its name and by the notes that it links to."""
    own = numbered(note.name)
    above, below = note.targets("up"), note.targets("down")
    if "clctitle" in note.flat_record:
        return True
    if not own:
        return False
    number, caption = own
    if any(map(numbered, above + below)) or MAIN_CLASSES.get(number) == caption:
        return True
    return any("分类法" in name for name in above) or not (above or number.isalpha())


@lru_cache(maxsize=4096)
def _field(name: str) -> str | None:
    own = _BY_SPELLING.get(re.sub(r"[\s_-]", "", name).lower())
    return own or fields.field_named(name)


def _may_link(field: str) -> bool:
    return field not in fields.SINGLE and not fields.is_note_field(field)
