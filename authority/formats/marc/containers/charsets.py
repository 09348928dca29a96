"""Finds the encoding of each record of an ISO 2709 file.

What a record declares is often false, and one file may join exports in different encodings.
A record alone says little: 鲁迅 in GBK is valid UTF-8, and French in MARC-8 is valid GB18030.
So each decoding of each record gets a cost for how unlike real text it is, a change of encoding
between records costs too, and the cheapest path through a batch of records wins.
"""

import re
from collections.abc import Sequence

from authority.formats.encoding import Guess, codec
from authority.formats.marc.containers import iso5426, marc8, text_costs

UTF_8, GB18030, BIG5, MARC_8, WESTERN = "utf-8", "gb18030", "cp950", "marc-8", "cp1252"
ISO_5426, CYRILLIC, KOI8, DOS_CYRILLIC = "iso-5426", "cp1251", "koi8-r", "cp866"
_ANY_OTHER = "other"
"""Is never chosen, but a decoding that is no better than it is a guess."""

_PRIOR = {
    UTF_8: 0.0, GB18030: 0.1, BIG5: 0.2, MARC_8: 0.3, WESTERN: 0.4, ISO_5426: 0.5,
    CYRILLIC: 0.6, KOI8: 0.7, DOS_CYRILLIC: 0.8,
}  # fmt: skip
"""Breaks ties, in favour of what is commoner in Chinese libraries."""
_CHANGE = 2.5
_DECLARED, _UNANNOUNCED = -1.5, 4.5
"""For the character set that field 100 names, and for Cyrillic where no language suggests it."""
_UNKNOWN_BYTE = 0.6
_DOUBT = 3
"""A choice that wins by less than this is reported as a guess."""
_IMPOSSIBLE = 1e6

_GENERAL_DATA = re.compile(rb"\x1fa[\d ]{8}[ -~]{1,14}?([a-z]{3})[a-z ](\d\d)([\d ]{2})")
"""UNIMARC's field 100, up to its language of cataloguing and two character sets."""
_CHARACTER_SETS = {b"03": ISO_5426, b"79": DOS_CYRILLIC, b"89": CYRILLIC, b"99": KOI8}
"""The last three are RUSMARC's."""
_CYRILLIC_LANGUAGES = (b"rus", b"ukr", b"bel", b"bul", b"srp", b"mac", b"kaz", b"mon")
_ACCENT_OF_5426 = re.compile(rb"[\xc1-\xd6][A-Za-z]")
_CODE = re.compile(rb"\x1f[ -~]")
_ESCAPE = re.compile(rb"\x1b[$(),\-bgps]")
_LONG_RUN = re.compile(rb"[\x80-\xff]{5}")
_TWO_BYTE_LEAD = re.compile(rb"[\xc2-\xdf]")
_NOT_CHINESE = re.compile("[\u0401-\u0451\u3041-\u3129\u2500-\u254b]")


_ASCII = Guess("", certain=True)
"""A record in plain ASCII has no encoding to choose."""
_SURELY_UTF_8 = Guess(UTF_8, certain=True)
_SURELY_GB18030 = Guess(GB18030, certain=True)


def named(name: str) -> str:
    """The encoding that a user names."""
    own = {"marc8": MARC_8, "iso5426": ISO_5426}
    return own.get(re.sub(r"[\W_]", "", name.lower())) or codec(name)


def display_name(encoding: str) -> str:
    return "Big5" if encoding == BIG5 else encoding.upper()


def decode(data: bytes, encoding: str) -> str:
    if encoding == MARC_8:
        return marc8.decode(data)
    if encoding == ISO_5426:
        return iso5426.decode(data)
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
    return dict.fromkeys([*_PRIOR, _ANY_OTHER], _IMPOSSIBLE) | {encoding: 0}


def _costs(record: bytes) -> dict[str, float]:
    data = _CODE.sub(b"\x1f ", record)  # A subfield's code is no letter of its first word.
    escapes = bool(_ESCAPE.search(data))
    general = _GENERAL_DATA.search(record)
    language, *sets = general.groups() if general else (b"",)
    declared = [_CHARACTER_SETS[code] for code in sets if code in _CHARACTER_SETS]
    costs = dict.fromkeys(_PRIOR, _IMPOSSIBLE) | {
        UTF_8: text_costs.of_utf8(decode(data, UTF_8)),
        GB18030: text_costs.of_hanzi(decode(data, GB18030), GB18030),
        BIG5: text_costs.of_hanzi(decode(data, BIG5), BIG5),
    }
    if escapes or not _LONG_RUN.search(data):  # It may be in Latin letters.
        costs[MARC_8] = text_costs.of_marc8(decode(data, MARC_8), escapes)
        costs[WESTERN] = text_costs.of_western(decode(data, WESTERN))
        if not escapes and (ISO_5426 in declared or _ACCENT_OF_5426.search(data)):
            costs[ISO_5426] = text_costs.of_marc8(decode(data, ISO_5426), escapes)
    if language in _CYRILLIC_LANGUAGES or set(declared) - {ISO_5426}:
        for encoding in (CYRILLIC, KOI8, DOS_CYRILLIC):
            costs[encoding] = text_costs.of_cyrillic(decode(data, encoding))
    else:
        costs[CYRILLIC] = text_costs.of_cyrillic(decode(data, CYRILLIC)) + _UNANNOUNCED
    for encoding in declared:
        costs[encoding] += _DECLARED
    non_ascii = len(data) - len(data.decode("ascii", "ignore"))
    if general and not escapes:  # MARC-8 is seldom UNIMARC's.
        costs[MARC_8] += non_ascii
    costs = {encoding: cost + _PRIOR[encoding] for encoding, cost in costs.items()}
    return costs | {_ANY_OTHER: _UNKNOWN_BYTE * non_ascii + _PRIOR[ISO_5426]}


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
        totals = dict.fromkeys([*_PRIOR, _ANY_OTHER], 0.0)
        for cost, chosen in zip(costs, path, strict=True):
            if chosen == encoding:
                for name in totals:
                    totals[name] += cost[name]
        totals[_ANY_OTHER] += _DOUBT
        best = totals.pop(encoding)
        second = min(totals.values())
        # The Western code pages cannot be told from each other.
        certain[encoding] = encoding != WESTERN and (
            encoding in (previous, UTF_8) or second - best >= _DOUBT
        )
    return [Guess(encoding, certain[encoding]) for encoding in path]
