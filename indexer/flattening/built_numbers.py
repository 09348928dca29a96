"""What the rules say of a work's class numbers: words to find it by, and faults."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial

from analyzers.clc.explaining import explain
from analyzers.clc.explanation import UNUSABLE, ClassNumberExplanation
from analyzers.clc.notation import AUXILIARY_TABLES
from analyzers.clc.schedule import Schedule
from analyzers.messages import Message, Separator, joined
from authority.model import ClassNumber
from indexer.linking.class_numbers import clc_number


class NumberExplainer:
    """Explanations for one build, during which the schedule does not change."""

    def __init__(self, schedule: Schedule) -> None:
        self._explain = lru_cache(maxsize=50_000)(partial(explain, schedule))

    def captions(self, numbers: Iterable[ClassNumber]) -> list[str]:
        """The captions of the parts that were added to a listed class."""
        return [
            part.label for explained in self._explained(numbers) for part in explained.parts[1:]
        ]

    def faults(self, numbers: Iterable[ClassNumber]) -> Iterator[tuple[str, str]]:
        """Digits that no rule covers are no fault: the rules are fewer than the schedule's."""
        for explained in self._explained(numbers):
            opening = Message(
                "The class number {number} ({caption})",
                number=explained.number,
                caption=explained.caption,
            )
            for problem in explained.problems:
                if problem.code in UNUSABLE:
                    yield "unusable-class-number", joined([opening, problem], Separator.COLON)
                elif problem.code == "second-form" or (
                    problem.code == "not-in-table" and problem.table in AUXILIARY_TABLES
                ):
                    yield "misbuilt-class-number", joined([opening, problem], Separator.COLON)

    def _explained(self, numbers: Iterable[ClassNumber]) -> list[ClassNumberExplanation]:
        return [self._explain(number.notation) for number in numbers if clc_number(number)]
