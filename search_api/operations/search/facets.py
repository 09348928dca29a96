"""The facets: what they are, how a selection filters, and their counts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from analyzers.messages import Message
from engines.payloads import ConceptSummary
from engines.protocol import FacetRequest
from engines.query import Query, Terms, all_of
from engines.schema import Table
from search_api.core.display_names import STATUSES, TYPES, Wording, language_name
from search_api.core.fetching import Counts
from search_api.core.hits import label_of
from search_api.core.index import Index
from search_api.core.parameters import TERMS, Values, check_choice, several
from search_api.graph.classes import classes_below, nearest_class
from search_api.operations.schemes import title_of

Namer = Callable[[Index, str, str], str]
"""Gives a value's label, from the index, the value and the display language."""


def _as_written(index: Index, value: str, lang: str) -> str:
    return value


def _scheme_title(index: Index, value: str, lang: str) -> str:
    schemes = (summary.scheme for summary in index.manifest.schemes)
    return next((title_of(scheme, lang) for scheme in schemes if scheme.id == value), value)


def _from(table: Mapping[str, Wording]) -> Namer:
    def namer(index: Index, value: str, lang: str) -> str:
        if value in table:
            return table[value].of(lang)
        return value

    return namer


def _language(index: Index, value: str, lang: str) -> str:
    return language_name(value, lang)


@dataclass(frozen=True, slots=True)
class Facet:
    name: str
    """Both the parameter and the index's field."""
    namer: Namer | None = None
    """Without one, the values are concept IDs, labelled with their headings."""
    choices: Iterable[str] = ()
    """The only values there are, where that is known."""


FACETS = {
    facet.name: facet
    for facet in (
        Facet("scheme", _scheme_title),
        Facet("type", _from(TYPES), TYPES),
        Facet("status", _from(STATUSES), STATUSES),
        Facet("class"),
        Facet("broader"),
        Facet("related"),
        Facet("top"),
        Facet("source", _as_written),
        Facet("language", _language),
        Facet("dynasty", _as_written),
    )
}

Filters = Mapping[str, Values]
"""Values by facet name. A facet's values are alternatives; every facet must hold."""


@dataclass(frozen=True, slots=True)
class FacetValue:
    value: str
    """What to filter by. For `class`, `broader`, `related` and `top`, a full ID."""
    label: str
    count: int
    """How many hits have it, with every filter applied but this facet's own."""
    notation: str
    """The number as printed, if the value is a class."""
    selected: bool
    children: int
    """How many concepts lie directly below, if the value is a concept."""


class Selection:
    """The filters of one request, checked."""

    def __init__(self, index: Index, filters: Filters | None, *, terms_only: bool = False) -> None:
        """`terms_only` counts `broader` and `top` among terms: classes have their own facet."""
        self._index = index
        self._terms_only = terms_only
        self.values: dict[str, tuple[str, ...]] = {}
        self.classes: list[ConceptSummary] = []
        for name, given in (filters or {}).items():
            check_choice(Message("A filter"), name, FACETS)
            values = several(name, given)
            if choices := FACETS[name].choices:
                for value in values:
                    check_choice(name, value, choices)
            if name == "class":
                values = tuple(dict.fromkeys(map(self._class_id, values)))
            if values:
                self.values[name] = values

    def _class_id(self, value: str) -> str:
        concept = nearest_class(self._index, value)
        if concept is None:
            return value
        self.classes.append(concept)
        return concept.id

    def query(self, without: str = "") -> Query:
        chosen = sorted(self.values.items())
        return all_of(*(Terms(name, values) for name, values in chosen if name != without))

    def facet_request(
        self, name: str, hits: Query, limit: int, among: Iterable[str] | None = None
    ) -> FacetRequest:
        """A facet's own filter is left out, so that its other values keep their counts."""
        query = all_of(hits, self.query(without=name))
        if among is None:
            if self._terms_only and name in ("broader", "top"):
                query = all_of(query, TERMS)
            return FacetRequest(Table.CONCEPTS, name, query, limit=limit)
        values = tuple(dict.fromkeys(among))
        return FacetRequest(Table.CONCEPTS, name, query, limit=len(values), among=values)

    def next_classes(self) -> list[ConceptSummary]:
        """The level that the class facet offers: below the selected classes, or the main ones."""
        if "class" not in self.values:
            return self._below([""])
        return self._below(concept.id for concept in self.classes)

    def sibling_classes(self) -> list[ConceptSummary]:
        """The level that the selected classes are on."""
        parents: list[str] = []
        for concept in self.classes:
            parents += concept.broader or [""]
        return self._below(parents)

    def _below(self, parents: Iterable[str]) -> list[ConceptSummary]:
        levels = (classes_below(self._index, parent) for parent in parents)
        return list({concept.id: concept for level in levels for concept in level}.values())

    def labelled(
        self, name: str, counts: Counts, concepts: Mapping[str, ConceptSummary], lang: str
    ) -> tuple[FacetValue, ...]:
        namer, chosen = FACETS[name].namer, self.values.get(name, ())
        values = []
        for value, hits in counts:
            selected = value in chosen
            if namer is None and value in concepts:
                values.append(concept_value(concepts[value], hits, selected=selected, lang=lang))
            else:
                label = namer(self._index, value, lang) if namer else value
                values.append(plain_value(value, label, hits, selected=selected))
        return tuple(values)


def plain_value(value: str, label: str, count: int, *, selected: bool) -> FacetValue:
    return FacetValue(value, label, count, notation="", selected=selected, children=0)


def concept_value(concept: ConceptSummary, count: int, *, selected: bool, lang: str) -> FacetValue:
    return FacetValue(
        value=concept.id,
        label=label_of(concept, lang),
        count=count,
        notation=concept.notation,
        selected=selected,
        children=concept.children,
    )


def in_order(concepts: Sequence[ConceptSummary], counts: Counts) -> Counts:
    """The counts of those classes that have hits, in schedule order."""
    known = dict(counts)
    return [(concept.id, known[concept.id]) for concept in concepts if known.get(concept.id)]
