"""The engine's searches for the works on a subject, in the order in which their hits are listed."""

from collections.abc import Callable, Iterator, Set
from functools import cached_property

from analyzers.folding import fold
from authority.model import ConceptType, Role
from engines.protocol import Boost, Search
from engines.query import NOTHING, Not, Query, Term, Terms, all_of, any_of
from engines.schema import Table, subject_term, title_term
from search_api.core.index import Index
from search_api.core.limits import MAX_DEPTH
from search_api.graph.traversal import Step
from search_api.matching.keywords import GramWeights, Keyword, Keywords
from search_api.operations.expand.expander import Branch
from search_api.operations.expand.subject_query import Interpretation, SubjectQuery

_ORDERED_LEVELS = 3
"""Works that are linked from further away than this share one tier."""

_MOST_SYNONYMS = 16
"""How many other labels of a query's concepts are also looked for in titles and subjects."""


class WorksQuery:
    def __init__(
        self, index: Index, text: str, subject_query: SubjectQuery, *, with_subclasses: bool
    ) -> None:
        self._index = index
        self._text = text
        self._subject_query = subject_query
        self._keywords = Keywords(index.analyzer, text)
        self._subjects = list(
            zip(subject_query.interpretations, subject_query.expander.branches, strict=True)
        )
        self.whole_classes: dict[str, Step] = {}
        """The classes that stand for all the classes below them."""
        for key, step in subject_query.expander.steps.items():
            is_class = step.concept.type is ConceptType.CLASS
            if with_subclasses and is_class and step.relation in ("self", "mapped"):
                self.whole_classes[key] = step

    def whole_searches(self, filters: Query) -> list[Search]:
        """The linked works, the newest first; then those that the words find, the best first."""
        linked = self._linked_tiers()
        searches = [Search(Table.WORKS, filters, linked)]
        if self._keywords.words:
            by_words = [
                self._each_requirement(self._linked_or_worded(field), field)
                for field in ("grams", "all_grams")
            ]
            unlinked = all_of(filters, Not(any_of(*linked)))
            searches.append(Search(Table.WORKS, unlinked, by_words, boosts=self._boosts))
        return searches

    def partial_search(self, filters: Query) -> Search:
        """The works that have some subject or word. A concept given by its ID stays required."""
        required, optional = (
            [filters],
            [self._weights.any_word_in("all_grams", self._keywords.words)],
        )
        boosts = list(self._boosts)
        for interpretation, branch in self._subjects:
            linked = self._linked(branch, MAX_DEPTH)
            if interpretation.text:
                optional.append(linked)
                boosts.append(Boost(linked, self._weights.of_text(interpretation.text)))
            else:
                required.append(linked)
        return Search(Table.WORKS, all_of(*required, any_of(*optional)), boosts=boosts)

    def missing_words(self, work_grams: Set[str], reached_from: Set[str]) -> tuple[str, ...]:
        """The words that a work neither has nor is linked to the concept of."""
        met = [
            interpretation.text
            for interpretation, branch in self._subjects
            if branch.first.concept.id in reached_from
        ]
        missing = self._keywords.missing_from(work_grams)
        return tuple(word for word in missing if not any(word in text for text in met))

    def _linked_tiers(self) -> list[Query]:
        steps = self._subject_query.expander.steps.values()
        furthest = max((step.depth for step in steps), default=0)
        depths = [*range(min(furthest, _ORDERED_LEVELS)), MAX_DEPTH]
        tiers = [self._within(depth) for depth in depths]
        if self.whole_classes and not furthest:
            tiers.insert(0, self._within(0))
        if not fold(self._text):
            return tiers
        by_id = [
            self._linked(branch, MAX_DEPTH) for meant, branch in self._subjects if not meant.text
        ]
        title = all_of(Term("keys", title_term(self._text)), *by_id)
        subject = all_of(Terms("keys", tuple(map(subject_term, self._sought_texts()))), *by_id)
        if not self._subjects:
            return [title, subject]
        if len(self._subjects) == 1 and not self._subject_query.words and self._names_a_term():
            return [title, any_of(subject, tiers[0]), *tiers[1:]]
        return [title, subject, *tiers]

    def _names_a_term(self) -> bool:
        return self._subjects[0][1].first.concept.type is not ConceptType.CLASS

    def _sought_texts(self) -> list[str]:
        """The text as typed, and without the words round it that only ask."""
        spans = self._keywords.spans
        return [self._text, self._text[spans[0][0] : spans[-1][1]]] if spans else [self._text]

    def _within(self, depth: int) -> Query:
        """The works that are linked to every subject within so many links, and have every word."""
        return self._each_requirement(lambda _, branch: self._linked(branch, depth), "grams")

    def _each_requirement(
        self, on_subject: Callable[[Interpretation, Branch], Query], field: str
    ) -> Query:
        subject_query = self._subject_query
        clauses = {meant.chosen.id: on_subject(meant, branch) for meant, branch in self._subjects}
        for word in subject_query.words:
            if fold(word):
                clauses[word] = self._worded(word, field)
        if subject_query.words and not clauses:
            return NOTHING
        required = []
        for requirement in subject_query.requirements:
            if alternatives := [clauses[term] for term in requirement if term in clauses]:
                required.append(any_of(*alternatives))
        return all_of(*required)

    def _linked(self, branch: Branch, depth: int) -> Query:
        near = tuple(key for key, step in branch.reached.items() if step.depth <= depth)
        # The classes below one are no nearer than its narrower terms.
        classes = tuple(key for key in near if key in self.whole_classes and depth > 0)
        compounds = [
            all_of(*(self._linked(component, depth) for component in components))
            for components in branch.compounds
        ]
        return any_of(Terms("concepts", near), Terms("class", classes), *compounds)

    def _linked_or_worded(self, field: str) -> Callable[[Interpretation, Branch], Query]:
        """Recognising a concept must not lose a work that its words would find."""

        def on_subject(interpretation: Interpretation, branch: Branch) -> Query:
            options = [self._linked(branch, MAX_DEPTH)]
            if interpretation.text:
                options.append(self._worded(interpretation.text, field))
                options += [Keyword.of(label).query("grams") for label in self._synonyms(branch)]
            return any_of(*options)

        return on_subject

    def _worded(self, text: str, field: str) -> Query:
        keywords = Keywords(self._index.analyzer, text)
        return keywords.all_in(field) if keywords.words else NOTHING

    def _synonyms(self, branch: Branch) -> Iterator[str]:
        concept = branch.first.concept
        if concept.type is ConceptType.CLASS:
            return
        for label in concept.labels[: _MOST_SYNONYMS // len(self._subjects)]:
            if label.role is not Role.HIDDEN and len(label.analyzed.key) > 1:
                yield label.text

    @cached_property
    def _weights(self) -> GramWeights:
        return GramWeights(self._index, Table.WORKS, self._keywords.shares)

    @cached_property
    def _boosts(self) -> list[Boost]:
        """A word counts twice in a title or a subject, and again if it is a subject by itself."""
        weights = self._weights
        boosts = weights.boosts("all_grams") + weights.boosts("grams")
        for word in self._keywords.words:
            boosts.append(Boost(Term("keys", subject_term(word.text)), weights.of_text(word.text)))
        return boosts
