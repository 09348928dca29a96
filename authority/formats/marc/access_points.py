"""From the subfields of an access point to a heading's text and parts.

Cataloguing agencies punctuate as they please, so their punctuation is taken off and one style
is put back: `王力 (医学, 1900-1986)`, `鲁迅 (1881-1936). 呐喊—小说研究`.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto

from msgspec import Struct

from analyzers.folding import HANZI, fold, is_hanzi
from analyzers.reading_tables import SURNAMES
from authority.formats.marc.record import Subfield, subfields
from authority.model import SUBDIVISION_SEPARATOR, ConceptType, Link, Part, PartKind, Relation


class Joined(Enum):
    """Subfields that are joined to the part before them, or left out."""

    FORENAME = auto()
    NUMERATION = auto()
    UNIT = auto()
    """A subordinate body, or a section of a work."""
    RELATOR = auto()
    """Says what someone did; it is left out."""
    EMBEDDED = auto()
    """UNIMARC's `$1`, which begins an embedded field."""


Element = PartKind | Joined

MAIN = (PartKind.NAME, PartKind.TITLE)
ADDITIONS = (PartKind.QUALIFIER, PartKind.DATES)


class SubfieldPattern(Struct, frozen=True):
    """What the subfield codes mean in one kind of access point."""

    type: ConceptType
    elements: Mapping[str, Element]
    after_title: Mapping[str, Element] | None = None
    """In MARC 21 a `$t` turns a name into a name and title, and changes what later codes mean."""
    embedded: "Mapping[str, SubfieldPattern] | None" = None
    """The patterns of the fields that may be embedded, by their tags."""


class AccessPoint(Struct, gc=False):
    text: str
    parts: tuple[Part, ...]
    type: ConceptType
    subfields: dict[str, str]
    """The last value of each code, for the control subfields."""

    def link(
        self, relation: Relation, *, id: str, uri: str = "", scheme: str = "", kind: str
    ) -> Link:
        """A link to the concept that this access point names."""
        return Link(
            relation, id=id, uri=uri, label=self.text, scheme=scheme, type=self.type, kind=kind
        )


def elements(**codes: str) -> dict[str, Element]:
    """`elements(name="a", qualifier="cg")`: the codes of each element, by the element's name."""
    known: dict[str, Element] = {**PartKind.__members__, **Joined.__members__}
    return {code: known[name.upper()] for name, letters in codes.items() for code in letters}


def access_point(pattern: SubfieldPattern, content: str) -> AccessPoint:
    pairs = subfields(content)
    codes = pattern.elements
    data = [pair for pair in pairs if pair[0] in codes]
    if len(data) == 1 and data[0][0] == "a":
        return AccessPoint(data[0][1], (), pattern.type, dict(pairs))
    parts = _parts(_elements(pattern, pairs))
    type_ = pattern.type
    if pattern.after_title and any(code == "t" for code, _ in data):
        type_ = ConceptType.NAME_TITLE
    text = display(parts)
    if len(parts) < 2:
        parts = ()
    return AccessPoint(text, parts, type_, dict(pairs))


def display(parts: Sequence[Part]) -> str:
    """The parts of a heading, punctuated in one style."""
    text = ""
    ends_in_addition = False
    for part in parts:
        is_addition = part.kind in ADDITIONS
        if not text:
            text = part.text
        elif is_addition and ends_in_addition:
            text = f"{text[:-1]}, {part.text})"
        elif is_addition:
            text = f"{text} ({part.text})"
        elif part.kind in MAIN:
            text = _after_stop(text, part.text)
        else:
            text += SUBDIVISION_SEPARATOR + part.text
        ends_in_addition = is_addition and text != part.text
    return text


_CLOSING_STOP = re.compile(
    rf"(?:(?<=[\d)\]{HANZI}])|(?<=[^\W\d]{{3}}))"
    r"(?<!\b(?:mrs|etc|inc|ltd|rev|fla))(?<!\b(?:dept|corp|univ|prof|bros|cent))\.$",
    re.IGNORECASE,
)
_JOINERS = " ,:;/=，：；、"
_PARENTHESES = str.maketrans("（）", "()")


def without_punctuation(text: str) -> str:
    """Takes off what only joined the text to the next. `Mrs.` and `Dennis M.` keep their stops."""
    text = text.rstrip(_JOINERS)
    return _CLOSING_STOP.sub("", text) if text.endswith(".") else text


def _elements(pattern: SubfieldPattern, pairs: list[Subfield]) -> Iterable[tuple[Element, str]]:
    codes = pattern.elements
    for code, text in pairs:
        if code == "1" and pattern.embedded:
            inner = pattern.embedded.get(text[:3])
            codes = inner.elements if inner else {}
        elif code in codes:
            yield codes[code], text
            if code == "t" and pattern.after_title:
                codes = pattern.after_title


def _parts(found: Iterable[tuple[Element, str]]) -> tuple[Part, ...]:
    parts: list[Part] = []
    leading: list[Part] = []
    for element, raw in found:
        if element is Joined.NUMERATION and raw[0] in "(（":
            element = PartKind.QUALIFIER
        text = _without_parentheses(raw) if element in ADDITIONS else without_punctuation(raw)
        if not text or element is Joined.RELATOR:
            continue
        if isinstance(element, Joined):
            _extend_main_part(parts, element, text)
        elif element in ADDITIONS and not parts:
            leading.append(Part(element, text))
        else:
            parts.append(Part(element, text))
    # Chinese practice puts a dynasty or nationality first; headings are sought by the name.
    return (*parts[:1], *leading, *parts[1:])


def _extend_main_part(parts: list[Part], element: Joined, text: str) -> None:
    """Joins the text to the last name or title, or after an addition starts another like it."""
    if parts and parts[-1].kind in MAIN:
        parts[-1] = Part(parts[-1].kind, _join(parts[-1].text, element, text))
        return
    main_kinds = (part.kind for part in reversed(parts) if part.kind in MAIN)
    parts.append(Part(next(main_kinds, PartKind.NAME), text))


def _without_parentheses(text: str) -> str:
    """An addition without its parentheses, which may open in one subfield and close in another."""
    text = text.translate(_PARENTHESES).rstrip(_JOINERS)
    text = re.sub(r"(?<=[\d)-])\.$", "", text).rstrip(_JOINERS)
    if text.startswith("(") and ")" not in text[:-1]:
        text = text[1:]
    if text.count(")") > text.count("("):
        text = text.removesuffix(")")
    return text.strip(_JOINERS)


def _join(text: str, element: Joined, more: str) -> str:
    if element is Joined.UNIT:
        return _after_stop(text, more)
    between_hanzi = is_hanzi(text[-1]) and is_hanzi(more[0])
    # Any other long entry element in hanzi is a foreign name, which keeps its comma.
    is_surname = len(text) == 1 or (between_hanzi and fold(text) in SURNAMES)
    if between_hanzi and (element is Joined.NUMERATION or is_surname):
        return text + more
    if element is Joined.FORENAME:
        return f"{text}, {more}"
    return f"{text} {more}"


def _after_stop(text: str, more: str) -> str:
    return f"{text} {more}" if text.endswith(".") else f"{text}. {more}"
