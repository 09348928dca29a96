"""A concept as a list of results shows it."""

from dataclasses import dataclass

from authority.model import ConceptType, Role, Status
from engines.payloads import ConceptSummary

LOOSE_MATCHES = (
    "numeral",
    "greek",
    "regional",
    "iteration-mark",
    "kana",
    "abbreviation",
    "romanization",
)
"""The values of `Match.by` for a label that is written otherwise than the query."""


@dataclass(frozen=True, slots=True)
class Match:
    """Why a concept was found."""

    label: str
    """The text that matched: a label, a class number, an ID, or a passage of a note."""
    role: str
    """`preferred`, `variant`, `translation`, `hidden`, `notation`, `id` or `note`."""
    by: str
    """`text`, `pinyin`, `initials`, `wade-giles`, `zhuyin`, `words`, `path`, `notation`, `id`,
    `note`, `correction`, or one of `LOOSE_MATCHES`."""
    ranges: tuple[tuple[int, int], ...]
    """Code-point offsets into `label`, each a start and an exclusive end."""
    extent: str
    """`exact`, `prefix` or `inside`."""


@dataclass(frozen=True, slots=True)
class Via:
    """The link through which a search added a concept to those that matched."""

    relation: str
    id: str
    label: str
    depth: int


@dataclass(frozen=True, slots=True)
class Hit:
    id: str
    label: str
    scheme: str
    type: ConceptType
    status: Status
    notation: str
    context: str
    works: int
    match: Match | None = None
    via: Via | None = None
    missing: tuple[str, ...] = ()
    """In a partial hit, the words of the query that it lacks."""


def label_of(concept: ConceptSummary, lang: str = "") -> str:
    """The heading in `lang` if the concept has one, and otherwise its usual heading."""
    language = lang.partition("-")[0].lower()
    if language and language != "zh":
        for role in (Role.PREFERRED, Role.TRANSLATION):
            for label in concept.labels:
                if label.role is role and label.lang.partition("-")[0] == language:
                    return label.text
    return concept.label


def hit_of(
    concept: ConceptSummary, lang: str = "", match: Match | None = None, via: Via | None = None
) -> Hit:
    return Hit(
        id=concept.id,
        label=label_of(concept, lang),
        scheme=concept.scheme,
        type=concept.type,
        status=concept.status,
        notation=concept.notation,
        context=concept.context,
        works=concept.works,
        match=match,
        via=via,
    )
