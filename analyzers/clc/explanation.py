"""A class number taken apart."""

from dataclasses import dataclass

SEPARATOR = " · "

_MESSAGES = {
    "malformed": "{notation} is not a well-formed CLC number.",
    "dots": "A dot goes after every third digit: write {notation}.",
    "unlisted": "No loaded class holds {notation}.",
    "unexplained": "No listed class and no rule accounts for {notation}.",
    "not-in-table": "{notation} is not in the table {table}.",
    "table-missing": "{notation} needs the auxiliary table {table}, which is not loaded.",
    "second-form": "A number takes only one form subdivision, so {notation} is one too many.",
    "alternative": "{notation} is an alternative class: most libraries use another.",
    "discontinued": "{notation} is a discontinued class.",
    "span": "{notation} is a span: a number is built from it.",
    "auxiliary": "{notation} is from an auxiliary table, and is never used alone.",
    "thesaurus-only": "{notation} is a thesaurus's own category, not a CLC number.",
}


@dataclass(frozen=True, slots=True)
class NumberPart:
    notation: str
    """Its share of the number, with any sign or filler 0: `712`, `-61`, `(251)`."""
    label: str
    table: str
    """`main` for a listed class. Else an auxiliary table's mark (`②`), the name of a class's own
    table, the class whose divisions are borrowed (`K82`), or `letters`."""
    id: str = ""
    """The class or table entry that gives the meaning, if it has a record."""


@dataclass(frozen=True, slots=True)
class NumberProblem:
    code: str
    """For digits without a meaning: `malformed`, `unlisted`, `unexplained`, `not-in-table`,
    `table-missing` or `second-form`. For a number that may not go on a book: `alternative`,
    `discontinued`, `span`, `auxiliary` or `thesaurus-only`. For a slip that was mended: `dots`."""
    notation: str
    """The digits or the class concerned."""
    table: str
    message: str

    @classmethod
    def of(cls, code: str, notation: str, table: str = "") -> "NumberProblem":
        return cls(code, notation, table, _MESSAGES[code].format(notation=notation, table=table))


@dataclass(frozen=True, slots=True)
class ClassNumberExplanation:
    number: str
    caption: str
    """The labels of all the parts: `文学 · 美国 · 小说 · 现代`."""
    complete: bool
    """Whether every digit is accounted for."""
    parts: tuple[NumberPart, ...]
    problems: tuple[NumberProblem, ...]
    usable: bool
    """False for what may not go on a book. Digits that no rule explains may still be right."""
    built: bool
    """Whether it is longer than any listed class."""


MAIN_TABLE = "main"
UNUSABLE = frozenset(
    {"malformed", "alternative", "discontinued", "span", "auxiliary", "thesaurus-only"}
)
INCOMPLETE = frozenset(
    {"malformed", "unlisted", "unexplained", "not-in-table", "table-missing", "second-form"}
)
