"""MARC fixtures are written as text lines; pymarc packs them into the other containers."""

import io
import json
import textwrap
from collections import Counter

import pymarc

from authority.formats import marc, registry
from authority.formats.base import Export, ReadOptions, Source
from authority.model import Scheme
from authority.records import Finding, Layout, Record

MANDATORY = "100 ##$a20260101achiy50######ea0\n152 ##$bCT\n801 #0$aCN$bNLC"


def source(data, name="test"):
    if isinstance(data, str):
        data = textwrap.dedent(data).encode()
    return Source(name, lambda: io.BytesIO(data))


def read(data, **options):
    file = source(data)
    head = file.open().read(65536)
    if options.get("format"):
        reader = registry.reader(options["format"])
    else:
        reader = next(reader for reader in marc.READERS if reader.recognises(head, ""))
    return without_layout(reader.read(file, ReadOptions("s", **options)))


def read_works(data):
    return without_layout(marc.read_works(source(data), ReadOptions("s")))


def without_layout(items):
    return [item for item in items if not isinstance(item, Layout)]


def concepts(items):
    return [item.concept for item in items if isinstance(item, Record)]


def headings(items):
    return [concept.heading for concept in concepts(items)]


def findings(items, code=None):
    return [item for item in items if isinstance(item, Finding) and code in (None, item.code)]


def cnmarc(fields, leader="nx##j"):
    """The concept of one complete CNMARC record with these further fields."""
    lines = (
        f"LDR 00000{leader}2200000###45##\n001 1\n{textwrap.dedent(fields).strip()}\n{MANDATORY}"
    )
    (concept,) = concepts(read(lines))
    return concept


def marc21(fields, leader="nz##a", fixed="260101||#anannbabn##########|a#ana######"):
    lines = f"LDR 00000{leader}2200000n##4500\n001 1\n003 DLC\n008 {fixed}\n040 ##$aDLC$beng\n"
    (concept,) = concepts(read(lines + textwrap.dedent(fields).strip()))
    return concept


def topic(number, heading, *more, charset="50  "):
    """The lines of a CNMARC topic, in the strict form that the packers below take."""
    general = f"100  $a20260101achiy{charset}    ea0"
    return [f"001{number}", general, "152  $bCT", f"250  $a{heading}", *more, "801 0$aCN$bNLC"]


def iso2709(lines, encoding="utf-8", leader="00000nx  j2200000   45  "):
    record = pymarc.Record(to_unicode=False)
    record.leader = pymarc.Leader(leader)
    for line in lines:
        tag, data = line[:3], line[3:].encode(encoding)
        if tag < "010":
            record.add_field(pymarc.RawField(tag, data=data))
        else:
            parts = [
                pymarc.Subfield(part[0], part[1:].encode(encoding)) for part in line.split("$")[1:]
            ]
            record.add_field(pymarc.RawField(tag, pymarc.Indicators(*line[3:5]), parts))
    return record.as_marc()


def parsed(data):
    """UTF-8 ISO 2709, parsed by pymarc."""
    return list(pymarc.MARCReader(data, force_utf8=True))


def xml(lines):
    return pymarc.record_to_xml(parsed(iso2709(lines))[0], namespace=True).decode()


def as_json(lines):
    return json.dumps(parsed(iso2709(lines))[0].as_dict(), ensure_ascii=False)


def mrk(lines):
    return str(parsed(iso2709(lines))[0]) + "\n"


def printed(lines):
    fields = [line if line < "010" else line[:5].replace(" ", "#") + line[5:] for line in lines]
    return "\n".join(["LDR 00000nx##j2200000###45##", *fields]) + "\n\n"


def export(records, name, schemes=("s",)):
    """The bytes that a writer makes of records or concepts, and its losses."""
    records = [record if isinstance(record, Record) else Record(record) for record in records]
    given = Export(tuple(map(Scheme, schemes)), records, losses=Counter())
    out = io.BytesIO()
    registry.writer(name).write(given, out)
    return out.getvalue(), given.losses
