"""Streams a report of any length as lines, CSV or JSON."""

import csv
import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import TextIO

from analyzers.messages import in_language
from authority.formats.cells import safe_cell
from guifan.cli.language import language_of
from guifan.cli.output import opened_output
from guifan.cli.terminal import json_text
from guifan.printable import printable


class ReportWriter:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.lang = language_of(stream)

    def write_lines(self, lines: Iterable[str]) -> None:
        self._stream.writelines(f"{printable(in_language(line, self.lang))}\n" for line in lines)

    def write_csv(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        if self._stream is not sys.stdout:
            self._stream.write("\ufeff")  # Excel would otherwise read the file as GBK
        csv.writer(self._stream, lineterminator="\n").writerows(
            [safe_cell(printable(in_language(cell, self.lang))) for cell in row]
            for row in chain([header], rows)
        )

    def write_json(self, items: Iterable[object], **others: object) -> None:
        """An object of `items`, one on each line, and the other fields."""
        write, encoding = self._stream.write, self._stream.encoding
        write('{"items":[')
        separator = "\n"
        for item in items:
            write(separator + json_text(item, encoding))
            separator = ",\n"
        write("\n]")
        for name, value in others.items():
            write(f',"{name}":{json_text(value, encoding)}')
        write("}\n")


@contextmanager
def opened_report(path: Path | None) -> Iterator[ReportWriter]:
    """A file is UTF-8; standard output keeps the encoding that it has."""
    if path is None:
        yield ReportWriter(sys.stdout)
        return
    with opened_output(path) as stream:
        text = io.TextIOWrapper(stream, encoding="utf-8")
        try:
            yield ReportWriter(text)
        finally:
            text.detach()
