"""Reading and writing RDF held in memory."""

import io

from authority.formats import registry
from authority.formats.base import Export, ReadOptions, Source
from authority.records import Record
from tests.support.readers import ReadResult

PREFIXES = """\
@prefix : <http://example.org/v/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
@prefix ckos: <http://nkos.lib.szu.edu.cn/2011/12/ckos#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix dct: <http://purl.org/dc/terms/> .
"""


def read(data, format="skos", scheme="v"):
    data = data.encode() if isinstance(data, str) else data
    source = Source("file", lambda: io.BytesIO(data))
    return ReadResult(list(registry.reader(format).read(source, ReadOptions(scheme))))


def read_turtle(body):
    return read(PREFIXES + body)


def write(format, records, schemes=()):
    """The bytes written, and the losses."""
    records = [record if isinstance(record, Record) else Record(record) for record in records]
    export, out = Export(tuple(schemes), records), io.BytesIO()
    registry.writer(format).write(export, out)
    return out.getvalue(), export.losses
