"""A class number taken apart."""

from dataclasses import dataclass, replace

from analyzers.messages import Message, in_language, template

SEPARATOR = " · "

_MESSAGES = {
    "malformed": template("{notation} is not a well-formed CLC number."),
    "dots": template("A dot goes after every third digit: write {notation}."),
    "unlisted": template("No loaded class holds {notation}."),
    "unexplained": template("No listed class and no rule accounts for {notation}."),
    "not-in-table": template("{notation} is not in the table {table}."),
    "table-missing": template("{notation} needs the auxiliary table {table}, which is not loaded."),
    "second-form": template(
        "A number takes only one form subdivision, so {notation} is one too many."
    ),
    "alternative": template("{notation} is an alternative class: most libraries use another."),
    "discontinued": template("{notation} is a discontinued class."),
    "span": template("{notation} is a span: a number is built from it."),
    "auxiliary": template("{notation} is from an auxiliary table, and is never used alone."),
    "thesaurus-only": template("{notation} is a thesaurus's own category, not a CLC number."),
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
    """In English, unless another language was asked for."""

    @classmethod
    def of(cls, code: str, notation: str, table: str = "") -> "NumberProblem":
        return cls(code, notation, table, _MESSAGES[code].format(notation=notation, table=table))

    def as_message(self) -> Message:
        return Message(_MESSAGES[self.code], notation=self.notation, table=self.table)

    def in_language(self, lang: str) -> "NumberProblem":
        return replace(self, message=in_language(self, lang))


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

    def in_language(self, lang: str) -> "ClassNumberExplanation":
        return replace(self, problems=tuple(problem.in_language(lang) for problem in self.problems))


MAIN_TABLE = "main"
UNUSABLE = frozenset(
    {"malformed", "alternative", "discontinued", "span", "auxiliary", "thesaurus-only"}
)
INCOMPLETE = frozenset(
    {"malformed", "unlisted", "unexplained", "not-in-table", "table-missing", "second-form"}
)
