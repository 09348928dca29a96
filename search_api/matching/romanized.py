"""Matching a name across scripts: romanised as catalogues or Western usage have it, or in hanzi."""

import re
from collections.abc import Iterator
from itertools import accumulate, product

from analyzers import keys
from analyzers.analyzer import Analyzer
from analyzers.folding import fold
from analyzers.lattice import (
    UNLIKELY_READING,
    Lattice,
    Spelling,
    Width,
    build,
    path_lengths,
    pinyin,
    walk,
)
from analyzers.qualifiers import Qualifiers, split
from analyzers.readings import mark_umlauts, surname_of
from analyzers.wade_giles import wade_giles_lattice, wade_giles_spellings
from authority.model import ConceptType
from engines.payloads import ConceptSummary, IndexedLabel
from engines.query import Term, Terms, all_of, any_of
from search_api.matching.slots import lattice_query
from search_api.matching.stage import EXACT, GradedMatch, Stage, best, label_match, role_order

BY_ROMANIZATION = "romanization"

NAME_LENGTHS = range(2, 5)
"""How many characters a Chinese personal name has."""

_WORD = r"[^\W\d](?:[^\W\d]|['’\u0300-\u036f-])*+"
_NAME_AND_DATES = re.compile(rf"({_WORD}(?:[ ,，]+{_WORD}){{1,3}})[ ,，.]*((?:[(（]|\d{{3}}).*)?")
_BETWEEN_WORDS = re.compile("[ ,，]+")
_LONGEST_TEXT = 60


def romanized_stage(text: str) -> Stage | None:
    """Headings in hanzi, for a romanised name with its surname last or with dates that they lack.

    None if the text is no such name.
    """
    parsed = _NAME_AND_DATES.fullmatch(text) if len(text) <= _LONGEST_TEXT else None
    if parsed is None:
        return None
    words, given = _BETWEEN_WORDS.split(parsed[1]), Qualifiers.of(parsed[2] or "")
    orders = [[words[-1], *words[:-1]]]
    if given.years:
        orders.append(words)
    lattices = [lattice for order in orders for lattice in _name_lattices(" ".join(order))]
    if not lattices:
        return None
    # Any two syllables could be turned round, so a heading that is not known to be a person's
    # is offered only for what is typed as a name.
    persons_only = not (given.years or all(word[0].isupper() for word in (words[0], words[-1])))

    def judge_label(label: IndexedLabel, lattice: Lattice) -> GradedMatch | None:
        found = walk(lattice, label.analyzed, 0)
        if found is None:
            return None
        cost, stop = found
        heading = split(label.text)
        if stop != len(fold(heading.core)):
            return None
        established = heading.qualifiers
        if established.years and given.fit(established) is None:
            return None
        grade = (cost >= UNLIKELY_READING, not established.years, role_order(label))
        return GradedMatch(label_match(label, BY_ROMANIZATION, [(0, stop)], EXACT), grade)

    def judge(concept: ConceptSummary, _: int) -> GradedMatch | None:
        return best(judge_label(*pair) for pair in product(concept.labels, lattices))

    names = any_of(*(all_of(lattice_query(lattice), _length(lattice)) for lattice in lattices))
    persons = all_of(names, Term("type", ConceptType.PERSON))
    if persons_only:
        return Stage([persons], judge)
    return Stage([persons, names], judge)


def _length(lattice: Lattice) -> Terms:
    return Terms("slots", tuple(map(keys.length_slot, path_lengths(lattice))))


def _name_lattices(name: str) -> Iterator[Lattice]:
    """In pinyin and in Wade-Giles. Its last syllable is taken to be complete."""
    whole_syllables = pinyin(Width.SYLLABLES)
    spelling = Spelling.of(mark_umlauts(name))
    if not spelling.units.isascii():
        return
    in_pinyin = build(spelling, lambda piece, _: whole_syllables(piece, False))
    for lattice in (in_pinyin, wade_giles_lattice(name, finished=True)):
        if lattice and path_lengths(lattice)[0] in NAME_LENGTHS:
            yield lattice


def romanized_headings_stage(name: str, analyzer: Analyzer) -> Stage:
    """Headings that are only romanised, for a name in hanzi."""
    syllables = analyzer.analyze(name, person=True).readings[0].split()
    surname_length = len(surname_of(name)) or 1
    spellings = _spellings(syllables)
    spellings |= _spellings(syllables[surname_length:] + syllables[:surname_length])

    def judge_label(label: IndexedLabel) -> GradedMatch | None:
        core = split(label.text).core
        key = fold(core)
        if not core[:1].isupper() or not _is_cut_as(core, spellings.get(key)):
            return None
        match = label_match(label, BY_ROMANIZATION, [(0, len(key))], EXACT)
        return GradedMatch(match, (role_order(label),))

    def judge(concept: ConceptSummary, _: int) -> GradedMatch | None:
        # A record that has hanzi has said which: 陆逊 is not the Lu, Xun of 鲁迅.
        if any(label.analyzed.readings for label in concept.labels):
            return None
        return best(map(judge_label, concept.labels))

    tags = (keys.PREFERRED, keys.VARIANT)
    texts = tuple([keys.key(tag, spelling) for spelling in spellings for tag in tags])
    return Stage([Terms("text", texts)], judge)


def _spellings(syllables: list[str]) -> dict[str, tuple[str, ...]]:
    """The folded pinyin and Wade-Giles spellings, each with its syllables."""
    in_pinyin = tuple([syllable.replace("v", "u") for syllable in syllables])
    in_wade_giles = product(*map(wade_giles_spellings, syllables))
    return {"".join(spelt): spelt for spelt in (*in_wade_giles, in_pinyin)}


def _is_cut_as(name: str, syllables: tuple[str, ...] | None) -> bool:
    """Whether a name's words end where syllables do: Lin, An is not 李楠."""
    if syllables is None:
        return False
    ends = set(accumulate(map(len, syllables)))
    word_lengths = [len(fold(word)) for word in re.split("[ ,-]+", name)]
    return ends.issuperset(accumulate(word_lengths))
