"""CNMARC 104, an entity's dates, and 106, its use as a subject."""

import re
from collections.abc import Mapping, Sequence

from authority.formats.marc.codes import inverted
from authority.formats.marc.record import Subfield

SUBJECT_USE = {
    "a": ("subject-use", {"0": "allowed", "1": "not-allowed", "2": "subject-only"}),
    "b": ("subject-position", {"0": "any", "1": "heading", "2": "subdivision"}),
    "c": (
        "place-subdivision",
        {"0": "never", "1": "always", "2": "as-heading", "3": "as-subdivision"},
    ),
}
"""By the subfield of 106: the attribute's name, and its value for each code."""

DATES = {"a": "start-date", "b": "end-date"}

_CODED = re.compile(r"([cd])([0-9]{4})([0-9]{2})?([0-9]{2})?[ #]*(\??)")
_PLAIN = re.compile(r"(-?)([0-9]{1,4})(?:-([0-9]{2}))?(?:-([0-9]{2}))?(\??)")


def read_date(coded: str) -> str:
    """`d18810925` → `1881-09-25`; `c0551    ?` → `-551?`. Empty if it has no whole year."""
    found = _CODED.match(coded)
    if not found:
        return ""
    era, year, month, day, doubt = found.groups()
    sign = "-" if era == "c" else ""
    return sign + "-".join(filter(None, (str(int(year)), month, day))) + doubt


def dates_of(attributes: Mapping[str, Sequence[str]]) -> list[Subfield]:
    """The subfields of 104, given the values of each attribute."""
    found = []
    for code, name in DATES.items():
        dates = filter(None, map(_coded_date, attributes.get(name, ())))
        found += [(code, date) for date in dates][:1]
    return found


def subject_use_of(attributes: Mapping[str, Sequence[str]]) -> list[Subfield]:
    """The subfields of 106."""
    found = []
    for code, (name, meanings) in SUBJECT_USE.items():
        known = filter(None, map(inverted(meanings).get, attributes.get(name, ())))
        found += [(code, value) for value in known][:1]
    return found


def _coded_date(date: str) -> str:
    found = _PLAIN.fullmatch(date)
    if not found:
        return ""
    sign, year, month, day, doubt = found.groups("")
    era = "c" if sign else "d"
    return f"{era}{year:0>4}{month:2}{day:2}{doubt:1}"
