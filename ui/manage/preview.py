"""What the page shows of a file: how it was read, its first records and its findings."""

from collections.abc import Sequence
from functools import partial

from authority.errors import ColumnsError
from authority.formats.tabular.fields import LINKS
from authority.model import Concept, Role, Work
from authority.records import Finding, Layout
from indexer.jobs.tasks import Outcome
from indexer.summary import Summary
from ui.wording import Translator

_FORMATS = ("csv", "list", "outline", "tagged", "notes", "cnmarc", "marc21", "skos")
_ENCODINGS = ("utf-8", "gb18030", "big5", "utf-16")
"""Those that the form offers, for a file that is taken for something else."""

_USUAL_FIELDS = (
    *("ignore", "term", "synonyms", "broadterms", "narrowerterms", "relatedterms", "use"),
    *("english", "pinyin", "categories", "scope note"),
    *("title", "creators", "subjects", "keywords", "classes"),
)
_LABEL_FIELDS = {Role.VARIANT: "synonyms", Role.TRANSLATION: "translations"}
_LINK_FIELDS = {relation: field for field, (relation, kind) in LINKS.items() if not kind}


def form_values(outcome: Outcome, t: Translator) -> dict[str, object]:
    return {
        "needs_column": isinstance(outcome.error, ColumnsError) and bool(outcome.layouts),
        "unsure_table": unsure_table(outcome.layouts),
        "formats": _FORMATS,
        "encodings": _ENCODINGS,
        "column_letters": _column_letters,
        "usual_first": _usual_first,
        "how_read": partial(_how_read, t=t),
        "fields_of": _fields_of,
    }


def unsure_table(layouts: Sequence[Layout]) -> Layout | None:
    """The first table whose header the user may have to point out."""
    return next((layout for layout in layouts if layout.top_rows), None)


def grouped_findings(summary: Summary) -> list[tuple[int, list[Finding]]]:
    """For each code, how many there are and the first few. Skipped records come first."""
    groups: dict[tuple[bool, str], list[Finding]] = {}
    for finding in sorted(summary.findings, key=lambda finding: not finding.skipped):
        groups.setdefault((finding.skipped, finding.code), []).append(finding)
    counts = {True: summary.reasons, False: summary.guesses}
    return [(counts[skipped][code], first) for (skipped, code), first in groups.items()]


def _how_read(layout: Layout, t: Translator) -> list[str]:
    """A MARC file may mix encodings and flavours, which a layout joins with `and`."""
    words = [t.code("source_format", layout.format)]
    if layout.sheet:
        words.append(t("manage.sheet", name=layout.sheet))
    encodings = layout.encoding.removesuffix("-sig").split(" and ")
    words += [encoding.upper() for encoding in encodings if encoding]
    words += [t.code("shape", shape) for shape in layout.shape.split(" and ") if shape]
    return list(dict.fromkeys(words))


def _fields_of(record: Concept | Work) -> dict[str, list[str]]:
    """A record's main values, under the names of the columns that would give them."""
    pairs: list[tuple[str, str]] = []
    if isinstance(record, Work):
        pairs += [("creators", creator) for creator in record.creators]
        pairs += [("subjects", subject.text) for subject in record.subjects]
        pairs += [("publisher", record.publisher), ("year", record.year)]
    else:
        for label in record.labels:
            if label.role in _LABEL_FIELDS:
                pairs.append((_LABEL_FIELDS[label.role], label.text))
        for link in record.links:
            pairs.append((_LINK_FIELDS[link.relation], link.label or link.id or link.uri))
    pairs += [("class number", number.notation) for number in record.classes]
    pairs += [("note", note.text) for note in record.notes[:2]]
    fields: dict[str, list[str]] = {}
    for field, value in pairs:
        if value:
            fields.setdefault(field, []).append(value)
    return fields


def _usual_first(fields: Sequence[str]) -> list[str]:
    usual = [field for field in _USUAL_FIELDS if field in fields]
    return list(dict.fromkeys([*usual, *fields]))


def _column_letters(number: int) -> str:
    """A for 1 and AA for 27, as a spreadsheet heads its columns."""
    letters = ""
    while number:
        number, rest = divmod(number - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters
