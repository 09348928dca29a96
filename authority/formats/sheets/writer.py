"""CSV that Excel opens as it is: UTF-8 with a byte-order mark, and no cell a formula."""

import codecs
import csv
from collections import Counter
from typing import BinaryIO

from authority.formats.base import Export, Writer
from authority.formats.cells import safe_cell
from authority.formats.sheets import values
from authority.formats.tabular import fields
from authority.formats.tabular.writer import FlatRecordBuilder, flat_record_builder
from authority.model import Concept

_ALWAYS = ("term", "english", "synonyms", "broadterms", "narrowerterms", "relatedterms")
_ORDER = {field: place for place, field in enumerate(fields.NAMES)}


def write(export: Export, out: BinaryIO) -> int:
    with flat_record_builder(export) as builder:
        # Only the columns in use; a field that holds text has a column for each of its values.
        widths = Counter(_ALWAYS)
        for concept in builder.concepts():
            widths |= Counter(
                {field: len(cells) for field, cells in _cells(builder, concept).items()}
            )
        columns = sorted(widths, key=_rank)

        rows = csv.writer(codecs.getwriter("utf-8-sig")(out))
        header = []
        for field in columns:
            header += [field] * widths[field]
        rows.writerow(header)
        count = 0
        for concept in builder.concepts():
            cells = _cells(builder, concept)
            row = []
            for field in columns:
                filled = cells.get(field, [])
                row += filled + [""] * (widths[field] - len(filled))
            rows.writerow(map(safe_cell, row))
            count += 1
    return count


def _cells(builder: FlatRecordBuilder, concept: Concept) -> dict[str, list[str]]:
    cells = builder.flat_record(concept, builder.link_text)
    for field, texts in cells.items():
        if field not in fields.SINGLE and not fields.is_note_field(field):
            cells[field] = values.join(texts, field)
    return cells


def _rank(field: str) -> tuple[int, str]:
    if field == "term":
        return -1, field
    base = field.partition("@")[0].partition(":")[0]
    return _ORDER.get(base, len(_ORDER)), field


WRITERS = (Writer("csv", ".csv", "text/csv", write),)
