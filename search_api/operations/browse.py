"""The A–Z list: headings and see-references, interfiled in pinyin order."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from msgspec.json import Decoder

from analyzers.filing import anchor_key, filing_key, opening_key
from analyzers.folding import fold, has_hanzi
from authority.model import ConceptType, Role, Status
from engines.payloads import BrowseEntry, ConceptSummary
from engines.protocol import Search
from engines.query import Query, Range, all_of
from engines.schema import Table
from search_api.core.cursors import Cursor, parse_cursor
from search_api.core.index import Index
from search_api.core.limits import MAX_PAGE_SIZE
from search_api.core.parameters import TERMS, Values, check_range, check_text, scope
from search_api.graph.paths import Reference, reference_to
from search_api.graph.successors import Replacement, replacements
from search_api.matching import best_matches

_decode = Decoder(BrowseEntry).decode
_ANCHOR_MATCHES = 50
_NO_TONE_NUMBERS = str.maketrans("", "", "12345")


@dataclass(frozen=True, slots=True)
class BrowseLine:
    """A heading, or a variant that refers to one."""

    label: str
    """The text that is filed."""
    pinyin: str
    role: Role
    id: str
    """The concept that the line leads to; the fields below describe it."""
    scheme: str
    type: ConceptType
    status: Status
    notation: str
    context: str
    works: int
    see: Reference | None
    """The heading to use, if this line is a variant, or is deprecated and has one successor."""


@dataclass(frozen=True, slots=True)
class Anchor:
    """Where the text that was asked for files."""

    text: str
    position: int
    """The index in `items` of the first line that files at or after it; it may be their number."""
    found: bool
    """Whether that line is the text itself. If not, a marker belongs before the line."""


@dataclass(frozen=True, slots=True)
class BrowsePage:
    items: tuple[BrowseLine, ...]
    previous: str | None
    """The `cursor` of the page before, unless the list starts here."""
    next: str | None
    """The `cursor` of the page after, unless the list ends here."""
    anchor: Anchor | None
    """Only on the page that `from` asked for."""


def browse(
    index: Index,
    from_: str = "",
    *,
    cursor: str = "",
    before: int = 0,
    scheme: Values = (),
    type: Values = (),
    limit: int = 20,
    lang: str = "",
) -> BrowsePage:
    """A page at `cursor`, or else at `from_` with `before` of its lines above that place."""
    check_range("limit", limit, 1, MAX_PAGE_SIZE)
    check_range("before", before, 0, limit)
    text = check_text("from", from_)
    within = scope(index, scheme, type)
    if cursor:
        place = parse_cursor(cursor)
        before = limit if place.backward else 0
        key = place.filing if place.backward else place.range.start or ""
    else:
        key, found = _anchor(index, text, within) if text else ("", False)

    # One line more each way tells whether the list goes on.
    above = _entries(index, within, Range("filing", stop=key), before + 1) if key else []
    shown = above[:before][::-1]
    position = len(shown)
    room = 0 if cursor and before else limit - position
    below = _entries(index, within, Range("filing", start=key), room + 1)
    shown += below[:room]

    anchor = None
    if text and not cursor:
        anchor = Anchor(text, position, found and bool(below) and below[0].filing.startswith(key))
    concepts = index.summaries(entry.concept_id for entry in shown)
    replaced = replacements(index, concepts.values())
    return BrowsePage(
        tuple(_line(index, one, concepts[one.concept_id], replaced, lang) for one in shown),
        Cursor("<", shown[0].filing if shown else key).token if len(above) > before else None,
        Cursor("=", below[room].filing).token if len(below) > room else None,
        anchor,
    )


def _anchor(index: Index, text: str, within: Query) -> tuple[str, bool]:
    """Where a text files, and whether a line is that text.

    A label files by its own reading, which may be a surname's or the record's; and as homophones
    file character by character, pinyin of several syllables has no place but at a label.
    """
    spelt = [
        (match, name.analyzed)
        for concept, match in best_matches(
            index, text, _ANCHOR_MATCHES, within=all_of(within, TERMS)
        )
        for name in concept.labels
        if name.text == match.label and name.role in (Role.PREFERRED, Role.VARIANT)
    ]
    written = [
        analyzed for match, analyzed in spelt if (match.by, match.extent) == ("text", "exact")
    ]
    if written:
        return min(map(filing_key, written)), True
    if has_hanzi(folded := fold(text)):
        begun = [
            opening_key(analyzed, len(folded))
            for _, analyzed in spelt
            if analyzed.key.startswith(folded)
        ]
        if begun:
            return Counter(begun).most_common(1)[0][0], False
    letters = fold(text.lower().replace("ü", "v")).translate(_NO_TONE_NUMBERS)
    sounds = [
        (analyzed.readings[0].split(), analyzed) for _, analyzed in spelt if analyzed.readings
    ]
    sounds = [one for one in sounds if "".join(one[0]).startswith(letters)]
    if sounds and all(len(syllables[0]) < len(letters) for syllables, _ in sounds):
        exact = [analyzed for syllables, analyzed in sounds if "".join(syllables) == letters]
        return min(map(filing_key, exact or [analyzed for _, analyzed in sounds])), bool(exact)
    return anchor_key(index.analyzer, text), False


def _entries(index: Index, within: Query, side: Range, limit: int) -> list[BrowseEntry]:
    """The lines on one side of a place, the nearest first."""
    search = Search(
        Table.LABELS,
        all_of(within, side),
        order="filing",
        descending=side.start is None,
        limit=limit,
    )
    return [_decode(found.payload) for found in index.snapshot.search(search).found]


def _line(
    index: Index,
    entry: BrowseEntry,
    concept: ConceptSummary,
    replaced: Mapping[str, Replacement],
    lang: str,
) -> BrowseLine:
    use = replaced.get(concept.id, Replacement()).use
    see = use[0] if len(use) == 1 else None if entry.role is Role.PREFERRED else concept
    readings = (
        name.analyzed.written_reading() for name in concept.labels if name.text == entry.text
    )
    pinyin = index.analyzer.pinyin(
        entry.text,
        reading=" ".join(next(readings, ())),
        person=concept.type is ConceptType.PERSON,
    )
    return BrowseLine(
        entry.text,
        pinyin,
        entry.role,
        concept.id,
        concept.scheme,
        concept.type,
        concept.status,
        concept.notation,
        concept.context,
        concept.works,
        reference_to(see, lang) if see else None,
    )
