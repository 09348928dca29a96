"""Class numbers of the Chinese Library Classification: their form, reach and order.

Every function takes a number as it was printed or typed.
"""

import re
import string

from analyzers.clc.main_classes import AUXILIARY_TABLES, MAIN_CLASSES, OTHER_LETTERS

__all__ = [
    "AUXILIARY_TABLES",
    "MAIN_CLASSES",
    "dotted",
    "enclosing",
    "is_clc",
    "normalize",
    "schedule_key",
    "span",
    "undotted",
    "unusable",
]

# NFKC would do for width, but it turns the table mark ② into a digit of the number.
_PLAIN = {ord(char) + 0xFEE0: char for char in string.printable[:94]} | str.maketrans(
    "‐‑‒–—―−。·∶“”〈〉~～〜", '-------..:""<>///'
)
# Brackets mark an alternative class, braces a discontinued one, an asterisk one that a thesaurus
# added, and a plus the place where the edition for documents goes on past the one for books.
_PRINT_MARKS = re.compile(r"[\s\[\]{}〔〕【】*]")
_PLUS_MARK = re.compile(r"(?<=[0-9.])\+(?=[0-9.])")

_TABLES = "".join(AUXILIARY_TABLES)
_LETTERS = "|".join(sorted([*MAIN_CLASSES, *OTHER_LETTERS], key=len, reverse=True))
# A point follows every third digit, though the schedule omits the last in TG580.692+1.
_DIGITS = r"(?:(?:[0-9]{3}\.)+[0-9]{1,4}|[0-9]{1,3})"
_LISTED = rf"(?:{_LETTERS}|[{_TABLES}])(?:{_DIGITS})?(?:-{_DIGITS})*"
_FACET = rf"""
    [-=]{_DIGITS}                                  # form, period
  | \({_DIGITS}\) | "{_DIGITS}" | <{_DIGITS}>      # area, people, time and place
  | [{_TABLES}⑨](?:-?{_DIGITS})?
"""
# Letters after the digits arrange a class alphabetically: TP312C, TP312C++.
# Atomic, because -1 may be listed or a facet, and trying both ways for each is exponential.
_BUILT = rf"(?>{_LISTED}(?:(?<=[0-9])[A-Z]+(?:\+\+|\#)?)?(?:{_FACET})*)"
_NUMBER = re.compile(rf"{_BUILT}(?:[:+]{_BUILT})*", re.VERBOSE)
_STEM = re.compile(rf"(?:(?:{_LETTERS})(?![A-Z])|[{_TABLES}])[-.0-9]*")
_THREE_DIGITS = re.compile(r"[0-9]{3}(?=[0-9])")
_SPAN = re.compile(r"([^/]*[0-9])/([-.A-Z0-9]*[0-9])")

# Filing order of the signs that may follow a number. All come before a further digit.
_SIGNS = '/-("=<:+'
_FILING = str.maketrans(_SIGNS, "#$%&'()*", ".)>")


def normalize(number: str) -> str:
    """The number without print marks, in plain capitals: `[b813]` → `B813`."""
    return _PLUS_MARK.sub("", _PRINT_MARKS.sub("", number.translate(_PLAIN))).upper()


def is_clc(number: str) -> bool:
    """Whether this is well formed, as a listed number, a span or a built number."""
    return all(_NUMBER.fullmatch(end) for end in span(number) or [normalize(number)])


def undotted(number: str) -> str:
    return number.replace(".", "")


def dotted(number: str) -> str:
    """The number with a dot after every third digit: `K83313552` → `K833.135.52`."""
    return _THREE_DIGITS.sub(r"\g<0>.", undotted(number))


def unusable(printed: str) -> str:
    """Why a number, as the schedule prints it, may not go on a book; empty if it may."""
    number = normalize(printed)
    marks = printed.translate(_PLAIN)
    if not is_clc(number):
        return "malformed"
    if number[0] in _TABLES:
        return "auxiliary"
    if "*" in marks or number.startswith(("ZT", "ZY")):
        return "thesaurus-only"
    if "{" in marks:
        return "discontinued"
    if any(bracket in marks for bracket in "[〔【"):
        return "alternative"
    if span(number):
        return "span"
    return ""


def span(number: str) -> tuple[str, str] | None:
    """The first and last numbers of a span: `I3/7` → I3, I7; `D909.3/.7` → D909.3, D909.7."""
    found = _SPAN.fullmatch(normalize(number))
    if not found:
        return None
    first, tail = found.groups()
    if tail[0].isalpha():
        shared = ""
    elif tail[0] in ".-":
        shared = first.rpartition(tail[0])[0]
    else:
        shared = first.rstrip(string.digits)
        # A shelf mark such as I247.5/123 has a slash too, but does not repeat the last group.
        if len(first) - len(shared) != len(tail.partition(".")[0]):
            return None
    last = shared + tail
    if first[0] == last[0] and first < last:
        return first, last
    return None


def enclosing(number: str) -> list[str]:
    """The number, then ever shorter ones: `K825.6=72`, K825.6, K825, K82, K8, K.

    The first that a schedule lists, alone or within a span, is the nearest class.
    """
    number = normalize(number)
    if not number:
        return []
    ends = span(number)
    found = _STEM.match(number)
    stem = found[0] if found else ""
    while ends and not ends[1].startswith(stem):
        stem = stem[:-1]
    shorter = (stem[:length].rstrip(".-") for length in range(len(stem), 0, -1))
    return list(dict.fromkeys([number, *shorter]))


def schedule_key(number: str) -> str:
    """A key that sorts numbers as the schedule lists them: B81, B81-0, B811, B82."""
    number = normalize(number)
    # A span heads the classes it covers, its own first number among them.
    if ends := span(number):
        return f"{ends[0].translate(_FILING)} {ends[1].translate(_FILING)}"
    return number.translate(_FILING) + "!"
