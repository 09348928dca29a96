"""Seeded damage to the middle record of three, in each container."""

import random

import msgspec
import pytest

from authority.formats.marc.subject_fields import subject_fields
from authority.records import Record
from tests.support.marc import (
    as_json,
    concepts,
    export,
    findings,
    iso2709,
    mrk,
    printed,
    read,
    topic,
    xml,
)

RECORDS = [
    topic(1, "物理化学", "450  $a理论化学与化学物理"),
    topic(
        2, "计算机", "250  $7ba$aji suan ji", "3101 $a用$b甲$b乙", "400 0$5e$a鲁迅$f1881-",
        "540  $1200 0$a老舍$1230  $a茶馆", "550  $3S1$5g$a设备", "6901 $aTP3$bTP4", "822 2$a词$2x",
    ),
    topic(3, "图书馆学", "450  $a图书馆科学"),
]  # fmt: skip
MARC21 = [
    "0012", "008260101|| anannbabn          |a ana      ", "0247 $a1$2viaf", "040  $aX$beng",
    "1001 $6880-01$aLu, Xun,$d1881-1936.$tNa han", "450  $wnne$aA", "550  $wg$0(X)1$aB",
    "682  $aC", "750 7$aD$2x$4BM", "8801 $6100-01$a鲁迅",
]  # fmt: skip
CONTAINERS = {
    "utf-8": ("marc", iso2709),
    "gb18030": ("marc", lambda lines: iso2709(lines, "gb18030")),
    "xml": ("marcxml", lambda lines: xml(lines).encode()),
    "json": ("marc-json", lambda lines: as_json(lines).encode() + b"\n"),
    "mrk": ("mrk", lambda lines: mrk(lines).encode()),
    "lines": ("marc-text", lambda lines: printed(lines).encode()),
}
TOKENS = [
    *(bytes([byte]) for byte in b'\x1d\x1e\x1f\x1b\x00\xff\n $#<>&"{}[]09a'),
    b"$1",
    b"</record>",
    b"<!--",
    b"\\ud800",
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        offset = chance.randrange(len(data) + 1)
        insertion = chance.choice(
            [b"", chance.choice(TOKENS), chance.randbytes(2), data[offset : offset + 30]]
        )
        removed = chance.choice([0, 1, 1, 5, 40, len(data)])
        data = data[:offset] + insertion + data[offset + removed :]
    return data


@pytest.mark.parametrize("name", CONTAINERS)
@pytest.mark.parametrize("middle", [RECORDS[1], MARC21], ids=["cnmarc", "marc21"])
def test_a_damaged_record_costs_only_itself(name, middle):
    format_, pack = CONTAINERS[name]
    first, victim, last = map(pack, (RECORDS[0], middle, RECORDS[2]))
    if middle is MARC21:
        victim = victim.replace(b"nx  j", b"nz  a").replace(b"nx##j", b"nz##a")
    gap = b"\n" if format_ in ("mrk", "marc-text") else b""
    sound = concepts(read(first + last, format=format_))
    chance = random.Random(name)
    skipped = []
    for _ in range(150):
        damaged = mutated(victim, chance)
        items = read(first + damaged + gap + last, format=format_)
        found = concepts(items)
        assert [found[0], found[-1]] == sound, damaged
        msgspec.json.encode(items)
        skipped += [finding for finding in findings(items) if finding.skipped]
        for record in [item for item in items if isinstance(item, Record)][1:-1]:
            flavour = chance.choice(["cnmarc", "marc21"])
            subject_fields(record.concept, flavour, record.original)
            written, _ = export([record], flavour + chance.choice(["", "-xml"]))
            assert len(concepts(read(written))) == 1, damaged
    assert skipped
