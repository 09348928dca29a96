"""Matching a name whose qualifiers are typed in another place or form, or only in part."""

from collections.abc import Iterator, Sequence

from analyzers import keys
from analyzers.folding import fold, has_hanzi, text_range
from analyzers.qualifiers import Fit, Parse, Qualifiers
from authority.model import AGENTS, GROUPINGS
from engines.payloads import Card, Name
from engines.query import Phrase, Query, Terms, all_of, any_of
from search_api.matching.query_text import Typed
from search_api.matching.stage import EXACT, Stage, Verdict, best, label_match, role_order

_TAGS = (keys.PREFERRED, keys.VARIANT, keys.TRANSLATION)


def qualified_names(card: Card) -> Iterator[tuple[Name, Qualifiers]]:
    """A term's qualifier is part of the term, unless dates or a dynasty show it to be a name."""
    for name in card.names:
        form = name.form
        if form.core and card.type not in GROUPINGS:
            start, stop = text_range(name.text, form.lead, form.lead + form.core)
            borne = Qualifiers.of(f"{name.text[:start]} {name.text[stop:]}")
            if card.type in AGENTS or form.lead or borne.first:
                yield name, borne


def qualified_stage(parses: Sequence[Parse], *, sounds: bool) -> Stage:
    """With `sounds`, the core may be in pinyin."""
    sought = [(one, fold(one.core), _sounds(one.core) if sounds else ()) for one in parses]

    def verdicts(card: Card) -> Iterator[Verdict]:
        for name, borne in qualified_names(card):
            form = name.form
            read = {"".join(reading.split()[: form.core]) for reading in form.readings}
            for parse, key, spelt in sought:
                written = key == form.key[: form.core]
                if (written or read.intersection(spelt)) and (fit := parse.fit(borne)):
                    stop = len(form.key) if fit is Fit.SAME else form.core
                    match = label_match(name, "text" if written else "pinyin", [(0, stop)], EXACT)
                    yield Verdict(match, (not written, fit, role_order(name)))

    tiers = [
        all_of(
            any_of(_bearing("text", (key,)), *((_bearing("sound", spelt),) if spelt else ())),
            any_of(*(Phrase("characters", tuple(clue)) for clue in sorted(clues))),
        )
        for parse, key, spelt in sought
        if (clues := parse.qualifiers.clues)
    ]
    return Stage([any_of(*tiers)] if tiers else [], lambda card, _: best(verdicts(card)))


def _sounds(core: str) -> tuple[str, ...]:
    return () if has_hanzi(core) else tuple([one.units for one in Typed(core).spellings])


def _bearing(field: str, values: Sequence[str]) -> Query:
    return Terms(field, tuple([keys.key(tag, value) for value in values for tag in _TAGS]))
