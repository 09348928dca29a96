"""From a heading back to subfields: the inverse of `access_points`."""

import re
from collections.abc import Iterator

from analyzers.folding import HANZI
from authority.formats.marc.access_points import (
    ADDITIONS,
    Element,
    Joined,
    SubfieldPattern,
    access_point,
    display,
    without_punctuation,
)
from authority.formats.marc.codes import DYNASTY_NAMES
from authority.formats.marc.record import Flavour, Subfield, data_field
from authority.model import SUBDIVISION_SEPARATOR, ConceptType, Part, PartKind

_DATED = re.compile(r"(.+?) \((?:([^()]+), )?(?=[^(),]*?\d{3})([^(),]*+)\)")
_TITLED = re.compile(rf"(.+?(?:\)|\w{{3}}|[{HANZI}]))\. (.+)", re.DOTALL)
_SEPARATOR = re.compile(
    f"(?<![\\d{SUBDIVISION_SEPARATOR}]){SUBDIVISION_SEPARATOR}(?!{SUBDIVISION_SEPARATOR})"
)


def subfields_of(
    text: str, parts: tuple[Part, ...], pattern: SubfieldPattern, flavour: Flavour
) -> list[Subfield]:
    """A subfield for each part, if they read back as the same heading; else all of it in `$a`."""
    if not text:
        return []
    titles = [index for index, part in enumerate(parts) if part.kind is PartKind.TITLE]
    if pattern.embedded and titles and titles[0]:  # CNMARC's `$a` takes a name with its dates.
        parts = (Part(PartKind.NAME, display(parts[: titles[0]])), *parts[titles[0] :])
    try:
        found = list(_subfields(parts or (Part(PartKind.NAME, text),), pattern))
    except LookupError:
        return [("a", text)]
    if flavour is Flavour.MARC21:
        found = _punctuated(found, pattern)
    else:
        found = _dynasty_first(found, pattern)
    same = access_point(pattern, data_field("", "  ", found)[1]).text == text
    codes = [code for code, _ in found]
    repeats_name = codes.count("a") > 1 and "1" not in codes
    if same and not repeats_name:
        return found
    return [("a", text)]


def parts_in(text: str, type_: ConceptType) -> tuple[Part, ...]:
    """The parts that show in a heading known only as text, such as a link's.

    It undoes only what `display` joins. `headings.split_subdivisions` also splits at hyphens,
    and subfields cut there would be read back as a different heading.
    """
    main, *subdivisions = _SEPARATOR.split(text)
    title = ""
    if type_ is ConceptType.NAME_TITLE and (titled := _TITLED.fullmatch(main)):
        main, title = titled.groups()
    parts = [Part(PartKind.NAME, main)]
    if (title or type_ is ConceptType.PERSON) and (dated := _DATED.fullmatch(main)):
        kinds = (PartKind.NAME, PartKind.QUALIFIER, PartKind.DATES)
        parts = [Part(kind, part) for kind, part in zip(kinds, dated.groups(), strict=True) if part]
    if title:
        parts.append(Part(PartKind.TITLE, title))
    return (*parts, *(Part(PartKind.TOPIC, part) for part in subdivisions))


def _subfields(parts: tuple[Part, ...], pattern: SubfieldPattern) -> Iterator[Subfield]:
    codes = pattern.elements

    def code_of(element: Element) -> str:
        for code, known in codes.items():
            if known is element:
                return code
        raise LookupError(element)

    for index, part in enumerate(parts):
        if part.kind in ADDITIONS:
            yield code_of(part.kind), f"({part.text})"
        elif index == 0:
            yield from _entry_element(part.text, pattern)
        elif part.kind is PartKind.NAME:
            yield code_of(Joined.UNIT), part.text
        else:
            yield code_of(part.kind), part.text
            if part.kind is PartKind.TITLE:
                codes = pattern.after_title or codes


def _entry_element(text: str, pattern: SubfieldPattern) -> Iterator[Subfield]:
    """`$a`, then a forename or subordinate bodies in `$b`."""
    second = pattern.elements.get("b")
    elements = [text]
    if second is Joined.FORENAME:
        elements = text.split(", ", 1)
    elif second is Joined.UNIT and pattern.type is ConceptType.ORGANIZATION:
        units = text.split(". ")
        if all(without_punctuation(unit + ".") == unit for unit in units[:-1]):
            elements = units
    yield "a", elements[0]
    yield from (("b", element) for element in elements[1:])


def _dynasty_first(found: list[Subfield], pattern: SubfieldPattern) -> list[Subfield]:
    if pattern.type is ConceptType.PERSON and len(found) > 1:
        code, text = found[1]
        if code == "c" and text.strip("()") in DYNASTY_NAMES:
            return [found[1], found[0], *found[2:]]
    return found


def _punctuated(found: list[Subfield], pattern: SubfieldPattern) -> list[Subfield]:
    """MARC 21 keeps the punctuation in the data: `$aLu, Xun,$d1881-1936.$tNa han`."""
    result: list[Subfield] = []
    for code, text in found:
        mark = ""
        if code in "bt":
            mark = "."
        elif code == "d" and pattern.type is ConceptType.PERSON:
            mark, text = ",", text[1:-1]
        if result and mark and not result[-1][1].endswith((mark, "-")):
            result[-1] = (result[-1][0], result[-1][1] + mark)
        result.append((code, text))
    return result
