"""The schemes of the CLC's schedules, and the IDs of classes in its auxiliary tables."""

import re
from collections.abc import Iterator
from functools import lru_cache

from analyzers.clc.notation import AUXILIARY_TABLES, normalize
from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats.base import ReadOptions
from authority.formats.tabular.numbering import Agreement
from authority.model import CLC, Scheme
from authority.records import Finding, Origin

TABLES = f"{CLC}-tables"
"""Takes the auxiliary tables that a source puts under no class, to keep them off CLC's top."""

NAMES_CLC = re.compile(
    r"(?<![a-z0-9])clc(?![a-z])|中图法|中圖法|中国图书馆(图书)?分类法|中國圖書館(圖書)?分類法"
    r"|chinese library classification",
    re.IGNORECASE,
)
"""Finds the CLC in the title, the code or the URI of a classification."""

SCHEMES = {
    CLC: Scheme(CLC, "中国图书馆分类法", kind="classification"),
    TABLES: Scheme(TABLES, "中国图书馆分类法 通用复分表", kind="auxiliary-table", part_of=CLC),
}


def scheme_for(agreement: Agreement, options: ReadOptions, file: str) -> str:
    """Where a list of classes goes. Only the user can put another classification into `clc`."""
    if agreement is Agreement.AGREES:
        return CLC
    if agreement is Agreement.DISAGREES and options.scheme == CLC and not options.scheme_is_chosen:
        raise SourceError(
            Message(
                "{file} would go to the scheme clc by its name, but does not have the CLC's main "
                "classes. Name its scheme with --scheme, which may be clc.",
                file=file,
            )
        )
    return options.scheme


def doubts(agreement: Agreement, scheme: str, file: str) -> Iterator[Finding]:
    if agreement is Agreement.UNKNOWN and scheme != CLC:
        yield Finding(
            "uncertain-scheme",
            Message(
                "The numbers could be the CLC's, but no main class shows it, so they go to "
                "{scheme}. If they are the CLC's, load them with --scheme clc.",
                scheme=scheme,
            ),
            origin=Origin(file),
        )


@lru_cache(maxsize=64)
def table_id(caption: str) -> str:
    """An auxiliary table's ID: its circled number, or its caption if it is not one of the eight."""
    marks = (mark for mark, name in AUXILIARY_TABLES.items() if _letters(name) in _letters(caption))
    return next(marks, caption)


def class_id(number: str, table: str) -> str:
    """A class's local ID. A bare number takes that of its table: 1 in 世界地区表 is `②1`."""
    number = normalize(number)
    if not is_bare(number):
        return number
    if table in AUXILIARY_TABLES:
        return table + number
    return f"{table}:{number}"


def listed_ids(number: str) -> list[str]:
    """The IDs that a normalized number may be listed under. Tables load into either scheme."""
    if number[:1] in AUXILIARY_TABLES:
        return [f"{CLC}:{number}", f"{TABLES}:{number}"]
    return [f"{CLC}:{number}"]


def is_bare(number: str) -> bool:
    """Whether a normalized number has neither letters nor a table's mark before its digits."""
    return number[:1] in tuple('0123456789-=("<')


def _letters(caption: str) -> str:
    return caption.replace("通用", "").translate(str.maketrans("", "", " 、和与"))
