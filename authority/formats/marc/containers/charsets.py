"""Finds the encoding of each record of an ISO 2709 file.

What a record declares is often false, and one file may join exports in different encodings.
A record alone says little: 鲁迅 in GBK is valid UTF-8, and French in MARC-8 is valid GB18030.
So each decoding of each record gets a cost for how unlike real text it is, a change of encoding
between records costs too, and the cheapest path through a batch of records wins.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from analyzers.folding import is_hanzi
from authority.formats.encoding import REPLACEMENT, Guess, codec, common_characters
from authority.formats.marc.containers import marc8

UTF_8, GB18030, BIG5, MARC_8, WESTERN = "utf-8", "gb18030", "cp950", "marc-8", "cp1252"

_PRIOR = {UTF_8: 0.0, GB18030: 0.1, BIG5: 0.2, MARC_8: 0.3, WESTERN: 0.4}
"""Breaks ties, in favour of what is commoner in Chinese libraries."""
_RARE, _ODD, _INVALID = 2, 3, 6
"""The costs of a rare hanzi, of a character out of place, and of bytes that do not decode."""
_CHANGE = 2.5
_DOUBT = 3
"""A choice that wins by less than this is reported as a guess."""
_IMPOSSIBLE = 1e6

_CODE = re.compile(rb"\x1f[ -~]")
_ESCAPE = re.compile(rb"\x1b[$(),\-bgps]")
_LONG_RUN = re.compile(rb"[\x80-\xff]{5}")
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
_NON_ASCII_RUN = re.compile(r"[^\x00-\x7f]+")
_TWO_BYTE_LEAD = re.compile(rb"[\xc2-\xdf]")
_TWO_BYTES = re.compile("[\x80-\u07ff]+")
_AMID_LATIN = re.compile(
    r"(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f](?=[a-z])"
)
_FOREIGN_AFTER_LATIN = re.compile("[A-Za-z][\u0370-\u07ff]{2}")
_UNCOMPOSED = re.compile("[\u0300-\u0360]")
_NOT_CHINESE = re.compile("[\u0401-\u0451\u3041-\u3129\u2500-\u254b]")
_SYMBOLS = frozenset("αβγδεθλμπστφχωΔΣΩⅠⅡⅢⅣⅤ①②③④⑤")
"""At home in Chinese scientific terms and class numbers."""


_ASCII = Guess("", certain=True)
"""A record in plain ASCII has no encoding to choose."""
_SURELY_UTF_8 = Guess(UTF_8, certain=True)
_SURELY_GB18030 = Guess(GB18030, certain=True)


def named(name: str) -> str:
    """The encoding that a user names."""
    if re.sub(r"[\W_]", "", name.lower()) == "marc8":
        return MARC_8
    return codec(name)


def display_name(encoding: str) -> str:
    return "Big5" if encoding == BIG5 else encoding.upper()


def decode(data: bytes, encoding: str) -> str:
    if encoding == MARC_8:
        return marc8.decode(data)
    return data.decode(encoding or UTF_8, "replace")


def choose(records: Sequence[bytes], previous: str) -> list[Guess]:
    """The encodings of consecutive records, given that of the record before them."""
    known = [_evident(record) for record in records]
    undecided = [record for record, choice in zip(records, known, strict=True) if choice is None]
    if not undecided:
        return [choice for choice in known if choice]
    if previous == GB18030 and _SURELY_UTF_8 not in known and _all_gb2312(undecided):
        return [choice or _SURELY_GB18030 for choice in known]
    costs = []
    for record, choice in zip(records, known, strict=True):
        if choice is None:
            costs.append(_costs(record))
        elif choice is not _ASCII:
            costs.append(_only(choice.encoding))
    chosen = iter(_with_certainty(_cheapest_path(costs, previous), costs, previous))
    return [_ASCII if choice is _ASCII else next(chosen) for choice in known]


def _evident(record: bytes) -> Guess | None:
    if record.isascii():
        if b"\x1b" in record and _ESCAPE.search(record):
            return Guess(MARC_8, certain=True)
        return _ASCII
    try:
        record.decode(UTF_8)
    except UnicodeDecodeError:
        return None
    if not _TWO_BYTE_LEAD.search(record):
        return _SURELY_UTF_8
    try:
        record.decode("gb2312")
    except UnicodeDecodeError:
        return _SURELY_UTF_8
    return None


def _all_gb2312(records: list[bytes]) -> bool:
    """The shortcut for the body of an ordinary Chinese export."""
    try:
        return not _NOT_CHINESE.search(b"".join(records).decode("gb2312"))
    except UnicodeDecodeError:
        return False


def _only(encoding: str) -> dict[str, float]:
    return dict.fromkeys(_PRIOR, _IMPOSSIBLE) | {encoding: 0}


def _costs(record: bytes) -> dict[str, float]:
    data = _CODE.sub(b"\x1f ", record)  # A subfield's code is no letter of its first word.
    escapes = bool(_ESCAPE.search(data))
    costs = {
        UTF_8: _cost_of_utf8(decode(data, UTF_8)),
        GB18030: _cost_of_hanzi(decode(data, GB18030), GB18030),
        BIG5: _cost_of_hanzi(decode(data, BIG5), BIG5),
        MARC_8: _IMPOSSIBLE,
        WESTERN: _IMPOSSIBLE,
    }
    if escapes or not _LONG_RUN.search(data):  # It may have one byte to a character.
        costs[MARC_8] = _cost_of_marc8(decode(data, MARC_8), escapes)
        costs[WESTERN] = _cost_of_western(decode(data, WESTERN))
    return {encoding: cost + _PRIOR[encoding] for encoding, cost in costs.items()}


def _cost_of_utf8(text: str) -> float:
    cost: float = text.count(REPLACEMENT) * _INVALID
    for run in _TWO_BYTES.findall(text):
        if len(run) > 1 and len({_script(char) for char in run} - {"COMBINING", "MODIFIER"}) > 1:
            cost += _ODD * len(run)
    return cost + _ODD * len(_FOREIGN_AFTER_LATIN.findall(text))


@cache
def _script(char: str) -> str:
    return unicodedata.name(char, "").partition(" ")[0]


def _cost_of_hanzi(text: str, encoding: str) -> float:
    common = common_characters(encoding)
    cost = _ODD * len(_AMID_LATIN.findall(text))
    for char in _NON_ASCII.findall(text):
        if char in common or char in _SYMBOLS:
            continue
        if char == REPLACEMENT:
            cost += _INVALID
        elif is_hanzi(char):
            cost += _RARE
        else:
            cost += _ODD
    return cost


def _cost_of_marc8(text: str, escapes: bool) -> float:
    """Real diacritics sit on letters that take them, and mostly compose with them."""
    cost = text.count(REPLACEMENT) * _INVALID
    if escapes:
        return cost - _INVALID
    crowded = sum(len(run) for run in _NON_ASCII_RUN.findall(text) if len(run) > 1)
    if text.isascii():  # Diacritics with no letter after them were dropped.
        cost += _INVALID
    return cost + crowded + _RARE * len(_UNCOMPOSED.findall(text))


def _cost_of_western(text: str) -> float:
    cost = 0
    for run in _NON_ASCII_RUN.findall(text):
        if len(run) == 1 and run.isalpha():
            cost += 1
        else:
            cost += _ODD * len(run)
    return cost


def _cheapest_path(costs: list[dict[str, float]], previous: str) -> list[str]:
    """Viterbi's algorithm."""
    totals = {name: _CHANGE if previous not in ("", name) else 0 for name in _PRIOR}
    steps = []
    for cost in costs:
        best = min(totals, key=totals.__getitem__)
        after_change = totals[best] + _CHANGE
        step = {}
        for name, total in totals.items():
            step[name] = name if total <= after_change else best
            totals[name] = min(total, after_change) + cost[name]
        steps.append(step)
    path = [min(totals, key=totals.__getitem__)]
    for step in reversed(steps[1:]):
        path.append(step[path[-1]])
    return path[::-1]


def _with_certainty(path: list[str], costs: list[dict[str, float]], previous: str) -> list[Guess]:
    certain = {}
    for encoding in set(path):
        totals = dict.fromkeys(_PRIOR, 0.0)
        for cost, chosen in zip(costs, path, strict=True):
            if chosen == encoding:
                for name in totals:
                    totals[name] += cost[name]
        best, second = sorted(totals.values())[:2]
        # The Western code pages cannot be told from each other, nor from ISO 5426.
        certain[encoding] = encoding != WESTERN and (
            encoding in (previous, UTF_8) or second - best >= _DOUBT
        )
    return [Guess(encoding, certain[encoding]) for encoding in path]
