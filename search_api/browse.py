"""The A–Z list: headings and see-references, interfiled in pinyin order."""

from dataclasses import dataclass

from msgspec.json import Decoder

from analyzers.filing import anchor_key, filing_key
from analyzers.folding import fold
from authority.model import ConceptType, Role, Status
from engines.payloads import Card, Listing
from engines.protocol import Search
from engines.query import Query, Range, all_of
from engines.schema import Table
from search_api.cursors import Cursor, parse_cursor
from search_api.fetching import best_cards
from search_api.hierarchy import Reference, reference_to
from search_api.index import Index
from search_api.limits import MAX_PAGE_SIZE
from search_api.matching import exact_label_query
from search_api.parameters import Values, check_range, check_text, scope

_decode = Decoder(Listing).decode


@dataclass(frozen=True, slots=True)
class Line:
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
    """The heading to use, if this line is a see-reference."""


@dataclass(frozen=True, slots=True)
class Anchor:
    """Where the text that was asked for files."""

    text: str
    position: int
    """The index in `items` of the first line that files at or after it; it may be their number."""
    found: bool
    """Whether that line is the text itself. If not, a marker belongs before the line."""


@dataclass(frozen=True, slots=True)
class Browsing:
    items: tuple[Line, ...]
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
) -> Browsing:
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
        key = _anchor_key(index, text, within) if text else ""

    # One line more each way tells whether the list goes on.
    above = _listings(index, within, Range("filing", stop=key), before + 1) if key else []
    shown = above[:before][::-1]
    position = len(shown)
    room = 0 if cursor and before else limit - position
    below = _listings(index, within, Range("filing", start=key), room + 1)
    shown += below[:room]

    anchor = None
    if text and not cursor:
        anchor = Anchor(text, position, bool(below) and _is_anchor(below[0], text, key))
    cards = index.cards(listing.concept_id for listing in shown)
    return Browsing(
        tuple(_line(index, listing, cards[listing.concept_id], lang) for listing in shown),
        Cursor("<", shown[0].filing if shown else key).token if len(above) > before else None,
        Cursor("=", below[room].filing).token if len(below) > room else None,
        anchor,
    )


def _anchor_key(index: Index, text: str, within: Query) -> str:
    """A label files by its own reading, which may be a surname's or the record's."""
    folded = fold(text)
    for card in best_cards(index, all_of(exact_label_query([text]), within), 1):
        for name in card.names:
            if name.form.key == folded and name.form.readings:
                return filing_key(name.form)
    return anchor_key(index.analyzer, text)


def _is_anchor(listing: Listing, text: str, key: str) -> bool:
    return fold(listing.text) == fold(text) or listing.filing.startswith(key + "\x01")


def _listings(index: Index, within: Query, side: Range, limit: int) -> list[Listing]:
    """The lines on one side of a place, the nearest first."""
    search = Search(
        Table.LABELS,
        all_of(within, side),
        order="filing",
        descending=side.start is None,
        limit=limit,
    )
    return [_decode(found.payload) for found in index.snapshot.search(search).found]


def _line(index: Index, listing: Listing, card: Card, lang: str) -> Line:
    readings = (name.form.readings for name in card.names if name.text == listing.text)
    pinyin = index.analyzer.pinyin(
        listing.text,
        reading=next(iter(next(readings, ())), ""),
        person=card.type is ConceptType.PERSON,
    )
    return Line(
        listing.text,
        pinyin,
        listing.role,
        card.id,
        card.scheme,
        card.type,
        card.status,
        card.notation,
        card.context,
        card.works,
        None if listing.role is Role.PREFERRED else reference_to(card, lang),
    )
