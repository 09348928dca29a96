"""Explaining and building class numbers."""

from dataclasses import dataclass

from analyzers.clc.building import (
    Addition,
    BuildError,
    Wanted,
    build,
    direct_additions,
    kinds_in,
    signed_additions,
)
from analyzers.clc.explanation import ClassNumberExplanation
from analyzers.clc.notation import span
from analyzers.clc.rules import KINDS
from analyzers.messages import Message, as_message
from authority.errors import RequestError
from search_api.core.index import Index
from search_api.core.parameters import Values, check_text, several
from search_api.graph.classes import class_number
from search_api.graph.schedule import IndexSchedule, built_numbers_in, explain_numbers
from search_api.matching.number_words import numbers_for_words

MAX_PARTS = 5


@dataclass(frozen=True, slots=True)
class NumberChoices:
    items: tuple[Addition, ...]
    """What may be added directly comes first, then what any class may take with a sign."""


def explain_number(index: Index, q: str) -> ClassNumberExplanation:
    """What each part of a CLC number means, and which digits nothing accounts for."""
    text = _number("q", q)
    return explain_numbers(index, [text])[text]


def build_number(
    index: Index,
    base: str,
    *,
    place: str = "",
    period: str = "",
    people: str = "",
    form: str = "",
    aspect: str = "",
    part: Values = (),
) -> ClassNumberExplanation:
    """Add to a class the parts given, each by its caption or its digits."""
    parts = several("part", part)
    if len(parts) > MAX_PARTS:
        raise RequestError(
            Message(
                "There are {count} values of part; give at most {limit}.",
                count=len(parts),
                limit=MAX_PARTS,
            )
        )
    given = [("place", place), *(("part", value) for value in parts), ("period", period)]
    given += [("people", people), ("form", form), ("aspect", aspect)]
    wanted = [Wanted(kind, check_text(kind, value)) for kind, value in given]
    try:
        return build(
            IndexSchedule(index), _number("base", base), [want for want in wanted if want.value]
        )
    except BuildError as error:
        raise RequestError(as_message(error)) from error


def number_choices(index: Index, q: str) -> NumberChoices:
    """Everything that can be added to a class or a built number."""
    explained = explain_number(index, q)
    if not explained.complete:
        return NumberChoices(())
    schedule = IndexSchedule(index)
    additions = direct_additions(schedule, explained.number)
    if not span(explained.number):
        taken = kinds_in(schedule, explained)
        taken |= {addition.kind for addition in additions}
        for kind in dict.fromkeys(KINDS.values()):
            if kind not in taken:
                additions += signed_additions(schedule, explained.number, kind)
    # The schedule may list the same digits with a meaning of its own: K503 is not K5 + 03.
    unsigned = [addition.number for addition in additions if addition.number[-1].isdecimal()]
    listed = schedule.listed(unsigned)
    return NumberChoices(
        tuple(
            addition
            for addition in additions
            if addition.number not in listed or listed[addition.number].caption == addition.label
        )
    )


def offer_numbers(
    index: Index, q: str, *, limit: int = 5, partial: bool = False
) -> tuple[ClassNumberExplanation, ...]:
    """The built number that the text is, or those that its words describe: 美国小说 → I712.4.

    With `partial`, as for a title, most of the words may be left unaccounted for.
    """
    text = q.strip()
    if built := built_numbers_in(index, [text]):
        return (built[text],)
    return tuple(numbers_for_words(index, text, limit=limit, partial=partial))


def _number(name: str, given: str) -> str:
    text = check_text(name, given)
    if not text:
        raise RequestError(
            Message("{name} is empty. Give a CLC number, such as I712.45.", name=name)
        )
    if text.lower().startswith("clc:"):
        return class_number(text) or text
    return text
