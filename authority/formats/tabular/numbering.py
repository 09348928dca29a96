"""What the numbers of a classification say: which is under which, and whether it is the CLC."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from enum import Enum, auto

from analyzers.clc.notation import MAIN_CLASSES, is_clc, normalize
from analyzers.folding import fold, has_hanzi

MAX_NUMBER_LENGTH = 40

_NUMBER = re.compile(r"[A-Z]{1,3}|[A-Z]{0,4}[-.]?[0-9][-–./:+=()0-9A-Z]*")
_TECHNOLOGY = re.compile(r"T[A-Z][0-9]")


class Agreement(Enum):
    AGREES = auto()
    DISAGREES = auto()
    UNKNOWN = auto()
    """The numbers could be the CLC's, but no main class is there to show it."""


def is_number(text: str) -> bool:
    """Whether a text could be a class number in some scheme: 110, 516.3, A011, TP, [B813]."""
    if len(text) > MAX_NUMBER_LENGTH or (text.isalpha() and not text.isupper()):
        return False
    return " " not in text and bool(_NUMBER.fullmatch(normalize(text)))


def agreement_with_clc(classes: Iterable[tuple[str, str]], *, exactly: bool) -> Agreement:
    """Judges numbers and their captions. Unless `exactly`, another edition's wording agrees."""
    listed = [(normalize(number), caption) for number, caption in classes if is_number(number)]
    well_formed = [(number, caption) for number, caption in listed if is_clc(number)]
    if not well_formed or 2 * len(well_formed) < len(listed):
        return Agreement.DISAGREES
    main = [(number, caption) for number, caption in listed if number.isalpha()]
    known = [(number, caption) for number, caption in main if number in MAIN_CLASSES]
    agreeing = sum(1 for number, caption in known if _is_caption_of(number, caption, exactly))
    # Of the schemes with Chinese captions, only the CLC has numbers such as TP18.
    is_technology = any(
        _TECHNOLOGY.match(number) and has_hanzi(caption) for number, caption in well_formed
    )
    if is_technology and not exactly and len(known) - agreeing <= 1:
        return Agreement.AGREES
    if not known:
        return Agreement.UNKNOWN
    if 4 * agreeing >= 3 * len(known):
        return Agreement.AGREES
    return Agreement.DISAGREES


def _is_caption_of(number: str, caption: str, exactly: bool) -> bool:
    given, expected = fold(caption[:100]), fold(MAIN_CLASSES[number])
    if exactly or not given:
        return given == expected
    return given.startswith(expected) or SequenceMatcher(None, given, expected).ratio() >= 0.6


def parents_by_number(numbers: Sequence[str]) -> dict[str, str]:
    """For each number, the nearest listed one that encloses it."""
    listed = {
        normalize(number).rstrip("."): number
        for number in numbers
        if 0 < len(number) <= MAX_NUMBER_LENGTH
    }
    counted = _counted_groups(listed)
    step = _padding_step(listed)
    parents = {}
    section = ""
    for plain, number in listed.items():
        above = (shorter for shorter in _enclosing(plain, counted, step) if shorter in listed)
        if parent := next(above, ""):
            parents[number] = listed[parent]
        elif plain.isalpha():
            section = number
        elif section and plain[:1].isdigit():
            parents[number] = section  # Industry codes put 01 under the letter that precedes it.
    return parents


def _enclosing(number: str, counted: set[str], step: int) -> Iterator[str]:
    """Nearest first: 516.35, then 516.3 and 516, and in a padded scheme 510 and 500."""
    for length in range(len(number) - 1, 0, -1):
        within_digits = number[length - 1 : length + 1].isdigit()
        if within_digits and number[:length].rpartition(".")[0] in counted:
            continue
        if within_digits and "." in number[:length] and not number[length:].strip("0"):
            continue  # 110.10 is not under 110.1.
        yield number[:length]
    whole = number.partition(".")[0]
    if step:
        for length in range(len(whole) - step, 0, -step):
            if (padded := whole[:length].ljust(len(whole), "0")) != number:
                yield padded


def _counted_groups(numbers: Iterable[str]) -> set[str]:
    """What precedes a run from 1 to 10 or more, in which 10 follows 9 and is not under 1."""
    groups = defaultdict(set)
    for number in numbers:
        head, _, last = number.rpartition(".")
        groups[head].add(last)
    return {
        head
        for head, lasts in groups.items()
        if len(lasts) >= 10 and lasts == {str(count) for count in range(1, len(lasts) + 1)}
    }


def _padding_step(numbers: Iterable[str]) -> int:
    """How many digits make a level, where zeros fill numbers to one width; otherwise 0."""
    wholes = {number.partition(".")[0] for number in numbers if number[:1].isdigit()}
    wholes = {whole for whole in wholes if whole.isdigit()}
    widths = {len(whole) for whole in wholes}
    if len(widths) != 1 or not any(whole.endswith("00") for whole in wholes):
        return 0
    width = widths.pop()
    return 2 if width >= 6 and width % 2 == 0 else 1
