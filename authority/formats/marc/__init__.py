"""CNMARC, UNIMARC and MARC 21, in every container that they come in.

Detection imports this module for every file, so the rest is imported only when it is used.
"""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from typing import BinaryIO

from analyzers.messages import Message
from authority.errors import SourceError
from authority.formats import encoding
from authority.formats.base import Export, Reader, ReadOptions, Source, Writer
from authority.formats.marc.containers import recognition
from authority.formats.marc.record import Flavour, MarcRecord
from authority.records import Finding, Item, Layout, WorkItem

_CONTAINERS = {
    "marc": (recognition.is_iso2709, "iso2709"),
    "marcxml": (recognition.is_xml, "marcxml"),
    "marc-json": (recognition.is_json, "marcjson"),
    "mrk": (recognition.is_mrk, "lines"),
    "aleph": (recognition.is_aleph, "aleph"),
    "marc-text": (recognition.is_lines, "lines"),
}
"""Each one's value of `--format`, its test, and its module."""


def read_works(source: Source, options: ReadOptions) -> Iterator[WorkItem]:
    from authority.formats.marc.reader import works

    name = options.format or ""
    layout = _layout(name, source, options)
    yield from works(_records(layout.format, source, options), layout, options, _flavour(name))


def _read(name: str, source: Source, options: ReadOptions) -> Iterator[Item]:
    from authority.formats.marc.reader import authorities

    layout = _layout(name, source, options)
    records = _records(layout.format, source, options)
    yield from authorities(records, layout, options, _flavour(name))


def _flavour(name: str) -> Flavour | None:
    return Flavour(name) if name in tuple(Flavour) else None


def _layout(name: str, source: Source, options: ReadOptions) -> Layout:
    """The container and its encoding. In ISO 2709, each record has its own."""
    if name not in _CONTAINERS:
        name = _container(source)
    if name == "marc":
        return Layout(source.name, name)
    sniff = encoding.sniff_xml if name == "marcxml" else encoding.sniff
    return Layout(source.name, name, sniff(source, options).encoding)


def _records(name: str, source: Source, options: ReadOptions) -> Iterator[MarcRecord | Finding]:
    _, module = _CONTAINERS[name]
    yield from import_module(f"{__name__}.containers.{module}").read(source, options)


def _container(source: Source) -> str:
    head = source.head()
    for name, (recognises, _) in _CONTAINERS.items():
        if recognises(head, source.name):
            return name
    raise SourceError(
        Message(
            "{file} is not MARC: it is neither ISO 2709, MARCXML, MARC-in-JSON, nor MARC as text. "
            "A thesaurus or a classification in another format is loaded with `guifan index`.",
            file=source.name,
        )
    )


def _write(flavour: Flavour, xml: bool, export: Export, out: BinaryIO) -> int:
    from authority.formats.marc.writer import write_iso2709, write_xml

    if xml:
        return write_xml(export, out, flavour)
    return write_iso2709(export, out, flavour)


READERS = (
    *(Reader(name, test, partial(_read, name)) for name, (test, _) in _CONTAINERS.items()),
    # Never detected: these name the flavour of records too bare to show it, in any container.
    *(
        Reader(flavour.value, lambda head, name: False, partial(_read, flavour.value))
        for flavour in Flavour
    ),
)

WRITERS = (
    Writer("cnmarc", ".iso", "application/marc", partial(_write, Flavour.CNMARC, False)),
    Writer("cnmarc-xml", ".xml", "application/marcxml+xml", partial(_write, Flavour.CNMARC, True)),
    Writer("marc21", ".mrc", "application/marc", partial(_write, Flavour.MARC21, False)),
    Writer("marc21-xml", ".xml", "application/marcxml+xml", partial(_write, Flavour.MARC21, True)),
)
