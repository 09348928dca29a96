"""The A–Z list: headings and see-references, interfiled in pinyin order."""

from collections import Counter
from dataclasses import dataclass

from msgspec.json import Decoder

from analyzers.analyzed_text import AnalyzedText
from analyzers.filing import anchor_key, filing_key, opening_key
from analyzers.folding import fold, has_hanzi
from authority.model import ConceptType, Role, Status, reads_as_pinyin
from engines.payloads import BrowseEntry, ConceptSummary
from engines.protocol import Search
from engines.query import Query, Range, all_of
from engines.schema import Table
from search_api.core.cursors import Cursor, parse_cursor
from search_api.core.index import Index
from search_api.core.limits import MAX_PAGE_SIZE
from search_api.core.parameters import TERMS, Values, check_range, check_text, scope
from search_api.graph.paths import Reference, reference_to
from search_api.graph.successors import Successors, current_successors
from search_api.matching.best_matches import best_matches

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
    backward = found = False
    key = ""
    if cursor:
        place = parse_cursor(cursor)
        backward = place.backward
        if backward:
            key, before = place.filing, limit
        else:
            key, before = place.range.start or "", 0
    elif text:
        key, found = _anchor(index, text, within)

    # One line more each way tells whether the list goes on.
    above = []
    if key:
        above = _entries(index, within, Range("filing", stop=key), before + 1)
    shown = list(reversed(above[:before]))
    position = len(shown)
    room = 0 if backward else limit - position
    below = _entries(index, within, Range("filing", start=key), room + 1)
    shown += below[:room]

    previous_cursor = next_cursor = anchor = None
    if len(above) > before:
        first_key = shown[0].filing if shown else key
        previous_cursor = Cursor("<", first_key).token
    if len(below) > room:
        next_cursor = Cursor("=", below[room].filing).token
    if text and not cursor:
        anchor = Anchor(text, position, found and bool(below) and below[0].filing.startswith(key))
    return BrowsePage(
        items=_lines(index, shown, lang), previous=previous_cursor, next=next_cursor, anchor=anchor
    )


def _anchor(index: Index, text: str, within: Query) -> tuple[str, bool]:
    """The filing key at which a text belongs, and whether a line is that text.

    The key comes from a matching label if possible, since a label files by its own reading,
    which may be a surname's or the record's.
    """
    matched, exact = [], []
    terms = all_of(within, TERMS)
    for concept, match in best_matches(index, text, _ANCHOR_MATCHES, within=terms, loose=False):
        for label in concept.labels:
            if label.text == match.label and label.role in (Role.PREFERRED, Role.VARIANT):
                matched.append(label.analyzed)
                if match.by == "text" and match.extent == "exact":
                    exact.append(label.analyzed)
    if exact:
        return min(map(filing_key, exact)), True

    folded = fold(text)
    begun = [analyzed for analyzed in matched if analyzed.key.startswith(folded)]
    if begun and has_hanzi(folded):
        keys = Counter(opening_key(analyzed, len(folded)) for analyzed in begun)
        [(commonest, _)] = keys.most_common(1)
        return commonest, False
    return _pinyin_anchor(text, matched) or (anchor_key(index.analyzer, text), False)


def _pinyin_anchor(text: str, labels: list[AnalyzedText]) -> tuple[str, bool] | None:
    """Homophones file character by character, so several syllables can file only at a label."""
    letters = fold(text.lower().replace("ü", "v")).translate(_NO_TONE_NUMBERS)
    begun, exact = [], []
    for analyzed in labels:
        if not analyzed.readings:
            continue
        syllables = analyzed.readings[0].split()
        pinyin = "".join(syllables)
        if not pinyin.startswith(letters):
            continue
        if len(letters) <= len(syllables[0]):
            return None
        begun.append(analyzed)
        if pinyin == letters:
            exact.append(analyzed)
    if not begun:
        return None
    return min(map(filing_key, exact or begun)), bool(exact)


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


def _lines(index: Index, entries: list[BrowseEntry], lang: str) -> tuple[BrowseLine, ...]:
    concepts = index.summaries(entry.concept_id for entry in entries)
    successors = current_successors(index, concepts.values())
    lines = []
    for entry in entries:
        concept = concepts[entry.concept_id]
        use = successors.get(concept.id, Successors()).use
        see = None
        if len(use) == 1:
            see = reference_to(use[0], lang)
        elif entry.role is not Role.PREFERRED:
            see = reference_to(concept, lang)
        lines.append(_line(index, entry, concept, see))
    return tuple(lines)


def _line(
    index: Index, entry: BrowseEntry, concept: ConceptSummary, see: Reference | None
) -> BrowseLine:
    label = next(label for label in concept.labels if label.text == entry.text)
    pinyin = ""
    if reads_as_pinyin(label.text, label.lang):
        pinyin = index.analyzer.pinyin(
            entry.text,
            reading=" ".join(label.analyzed.written_reading()),
            person=concept.type is ConceptType.PERSON,
        )
    return BrowseLine(
        label=entry.text,
        pinyin=pinyin,
        role=entry.role,
        id=concept.id,
        scheme=concept.scheme,
        type=concept.type,
        status=concept.status,
        notation=concept.notation,
        context=concept.context,
        works=concept.works,
        see=see,
    )
