"""Which label a heading means: its subdivisions, its qualifiers, and the order of precedence.

Resolving, reconciliation, expansion, SRU and linking all fetch the labels filed under
`Heading.keys`, judge each with `Heading.compare`, and order the matches by `precedence`.
"""

import re
import unicodedata
from enum import IntEnum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from analyzers.folding import HANZI, fold
from analyzers.qualifiers import (
    Fit,
    NameParse,
    Qualifiers,
    follows_a_dynasty,
    may_be_qualified,
    parse_name,
    split,
)
from analyzers.tokens import inflections
from authority.model import (
    AGENTS,
    CLC,
    GROUPINGS,
    SUBDIVISION_SEPARATOR,
    ConceptType,
    Role,
    Status,
)

MAX_PARTS = 10
"""A text with more is not taken for a subdivided heading."""

_SEPARATOR = re.compile(
    rf"""
    [-－]{{2,}} | [\\＼] | \$[jvxyz]
  | (?<!\d)[—―]+ | [—―]+(?![\d)）]|前\d)      # a dash, but not that of 1881—1936
  | (?<=\s)[-－–](?=\s)
  | (?<=[{HANZI})）])[-－–](?=[{HANZI}])       # a lone hyphen, as Chinese catalogues print it
    """,
    re.VERBOSE,
)
_LIST_MARK = re.compile(rf"[{HANZI}]\s*+[、，,；;]++\s*+[{HANZI}]")
_MARC_FIELD = re.compile(r"(?:=?(\d{3})[\s\d#_\\△]{0,6})?([$ǂ‡▼@|^\x1f])[0-9A-Za-z]")
_CLASSIFICATION_TAG = re.compile(r"0\d\d|6[7-9]\d")
_SUBDIVISION_CODES = "jvxyz"
_COMMON_NOUN_END = re.compile(r"[a-z]{2}\.?$")
"""An acronym has no singular: AID is not AIDS."""
_COMMON_NOUN_TYPES = (ConceptType.TOPIC, ConceptType.GENRE)


def split_subdivisions(text: str) -> list[str]:
    """The main heading and its subdivisions, however they are punctuated."""
    parts = [part.strip() for part in _SEPARATOR.split(text)]
    return [part for part in parts if part] or [text]


def core_of(label: str, concept_type: str) -> str:
    """A label without its qualifiers, or an empty string if it has none."""
    if not may_be_qualified(label):
        return ""
    untyped_person = concept_type == ConceptType.TOPIC and follows_a_dynasty(label)
    if concept_type in AGENTS or untyped_person:
        core = split(label).core
    elif label.endswith((")", "）")):
        core = label.removesuffix(split(label).trailing)
    else:
        core = label
    return "" if core == label else core


def core_of_name(label: str, concept_type: str) -> str:
    """A label without the qualifiers that only tell a name from its namesakes; empty if none does.

    A term's qualifier is part of the term, unless dates or a dynasty show the label to be a name.
    """
    core = core_of(label, concept_type)
    if not core or concept_type in GROUPINGS:
        return ""
    if concept_type in AGENTS or follows_a_dynasty(label) or _beside(core, label).first_year:
        return core
    return ""


@lru_cache(maxsize=10_000)
def name_qualifiers(label: str, concept_type: str) -> Qualifiers | None:
    """The qualifiers that `core_of_name` leaves out."""
    core = core_of_name(label, concept_type)
    return _beside(core, label) if core else None


def _beside(core: str, label: str) -> Qualifiers:
    return Qualifiers.of(label.replace(core, " ", 1))


class Likeness(IntEnum):
    """How like a label a heading is, the closest first."""

    AS_WRITTEN = auto()
    FOLDED = auto()
    """Apart from script, case, punctuation, or the place and form of a name's qualifiers."""
    PARTIAL_NAME = auto()
    """A name with some of its qualifiers, or none."""
    OTHER_NUMBER = auto()
    """An English singular for a plural, or the reverse."""
    UNQUALIFIED_TERM = auto()
    """苹果 for 苹果（公司）: worth offering, but another term."""


_LIKENESS_OF_FIT: dict[Fit | None, Likeness] = {
    Fit.SAME: Likeness.FOLDED,
    Fit.PARTLY: Likeness.PARTIAL_NAME,
}


def core_likeness(label: str, concept_type: str, name: NameParse | None = None) -> Likeness | None:
    """How like a qualified label its core is: alone, or with the qualifiers given in `name`."""
    qualifiers = name_qualifiers(label, concept_type)
    if name is not None:
        return _LIKENESS_OF_FIT.get(name.fit(qualifiers)) if qualifiers else None
    if qualifiers:
        return Likeness.PARTIAL_NAME
    # Brackets in a caption only explain it: 逻辑学（论理学）.
    return Likeness.FOLDED if concept_type in GROUPINGS else Likeness.UNQUALIFIED_TERM


class Heading:
    """A heading as it was typed, catalogued, or pasted with its MARC coding."""

    def __init__(self, text: str) -> None:
        self.text = unicodedata.normalize("NFC", _without_marc_coding(text))
        self.key = fold(self.text)

    @cached_property
    def parts(self) -> list[str]:
        parts = split_subdivisions(self.text)
        return parts if len(parts) <= MAX_PARTS else [self.text]

    @cached_property
    def names(self) -> list[NameParse]:
        """The ways to take it as a name with qualifiers."""
        return parse_name(self.text)

    @cached_property
    def keys(self) -> list[str]:
        """Every label that it can match has one of these as its fold, or as that of its core."""
        cores = [fold(name.core) for name in self.names]
        return list(dict.fromkeys([self.key or self.text, *cores, *self._other_numbers]))

    def compare(self, label: str, concept_type: str) -> Likeness | None:
        """How like this label the heading is, or `None` if it does not mean it."""
        if label == self.text:
            return Likeness.AS_WRITTEN
        label_key = fold(label)
        if label_key and label_key == self.key:
            return self._compare_punctuation(label)
        if core := core_of(label, concept_type):
            return self._compare_core(label, core, concept_type)
        is_common_noun = concept_type in _COMMON_NOUN_TYPES and _COMMON_NOUN_END.search(label)
        if is_common_noun and label_key in self._other_numbers:
            return Likeness.OTHER_NUMBER
        return None

    def _compare_punctuation(self, label: str) -> Likeness | None:
        if label == SUBDIVISION_SEPARATOR.join(self.parts):
            return Likeness.AS_WRITTEN
        return None if self._divides(label) else Likeness.FOLDED

    def _compare_core(self, label: str, core: str, concept_type: str) -> Likeness | None:
        core_key = fold(core)
        if core_key == self.key and not self._divides(core):
            return core_likeness(label, concept_type)
        names = [name for name in self.names if fold(name.core) == core_key]
        likenesses = [core_likeness(label, concept_type, name) for name in names]
        return min(filter(None, likenesses), default=None)

    def _divides(self, label: str) -> bool:
        """计算机、网络 is two subjects, though it folds as 计算机网络 does."""
        is_unbroken = label.replace(" ", "").isalnum()
        return is_unbroken and (len(self.parts) > 1 or bool(_LIST_MARK.search(self.text)))

    @cached_property
    def _other_numbers(self) -> list[str]:
        return inflections(self.key) if _COMMON_NOUN_END.search(self.text) else []


def openings(parts: list[str]) -> list[str]:
    """The runs of leading parts, longest first, short of the whole and of the main heading."""
    return [SUBDIVISION_SEPARATOR.join(parts[:count]) for count in range(len(parts) - 1, 1, -1)]


def _without_marc_coding(text: str) -> str:
    """`606 0#$a计算机$x历史$2ct` as 计算机—历史. Any other text is returned as it is."""
    field = _MARC_FIELD.match(text)
    if not field:
        return text
    tag, delimiter = field.groups(default="")
    subfields = [(piece[0], piece[1:].strip()) for piece in text.split(delimiter)[1:] if piece]
    if not any(code == "a" for code, _ in subfields) or (not tag and delimiter in "@|^"):
        return text
    heading = ""
    for code, value in subfields:
        # Digits and capitals mark control subfields and pinyin.
        if not code.islower() or (code != "a" and _CLASSIFICATION_TAG.fullmatch(tag)):
            continue
        joint = SUBDIVISION_SEPARATOR if code in _SUBDIVISION_CODES else " "
        heading = f"{heading}{joint}{value}" if heading else value
    return heading or text


class MatchPriority(IntEnum):
    """What a matched text is to its concept, the strongest first."""

    HEADING = auto()
    VARIANT = auto()
    """Also a name that lacks some or all of its qualifiers."""
    TRANSLATION = auto()
    DEPRECATED_VARIANT = auto()
    NUMBER = auto()
    """A class number, an ID or a URI."""
    CAPTION = auto()


class Precedence(NamedTuple):
    """The sort key of a match, lowest first. Equal keys make a heading ambiguous."""

    candidate_only: bool
    """Whether the heading names another concept, beside which this one may be offered."""
    other_number: bool
    priority: MatchPriority
    other_type: bool
    deprecated: bool
    referenced: bool
    second_choice: bool
    """A heading that is not as it was written, or a class outside the CLC's main table."""


def precedence(
    concept_id: str,
    concept_type: str,
    status: str,
    *,
    role: str,
    likeness: Likeness,
    expected_type: str = "",
) -> Precedence:
    """`role` is that of the label, or `notation` or `id`."""
    priority = _priority(concept_type, status, role, likeness)
    is_heading = priority is MatchPriority.HEADING
    # An unqualified name must not favour one homonym, so only a whole heading gains by its form.
    as_written = is_heading and likeness is Likeness.AS_WRITTEN
    return Precedence(
        candidate_only=likeness is Likeness.UNQUALIFIED_TERM,
        other_number=likeness is Likeness.OTHER_NUMBER,
        priority=priority,
        other_type=bool(expected_type) and concept_type != expected_type,
        deprecated=status == Status.DEPRECATED,
        referenced=is_heading and status == Status.REFERENCED,
        second_choice=not (as_written or in_main_table(concept_id)),
    )


def in_main_table(concept_id: str) -> bool:
    """Whether it is a class of the CLC proper, whose numbers start with a letter."""
    scheme, _, number = concept_id.partition(":")
    return scheme == CLC and "A" <= number[:1] <= "Z"


def _priority(concept_type: str, status: str, role: str, likeness: Likeness) -> MatchPriority:
    if role in ("notation", "id"):
        return MatchPriority.NUMBER
    if concept_type in GROUPINGS:
        return MatchPriority.CAPTION
    if role == Role.PREFERRED and likeness is not Likeness.PARTIAL_NAME:
        return MatchPriority.HEADING
    if status == Status.DEPRECATED:
        return MatchPriority.DEPRECATED_VARIANT
    if role == Role.TRANSLATION:
        return MatchPriority.TRANSLATION
    return MatchPriority.VARIANT
