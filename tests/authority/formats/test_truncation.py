"""Every cut that can be seen is reported as one. The inputs are model-written."""

import gzip
import html
import io
import json
import tarfile

import pytest

from authority.errors import SourceError
from tests.support import marc
from tests.support.rdf import read as read_bytes
from tests.support.readers import read, save, zipped

NAMES = ["茶叶", "咖啡", "可可"]
SKOS = "http://www.w3.org/2004/02/skos/core#"
ROOT = f'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="{SKOS}"'
TOPICS = [marc.topic(number, name) for number, name in enumerate(NAMES)]
NODES = [{"@id": f"urn:x:{name}", "@type": "Concept", "prefLabel": name} for name in NAMES]
CONTEXT = {"@context": {"@vocab": SKOS}}


def dumps(value):
    return json.dumps(value, ensure_ascii=False)


def lines(values):
    return [f"{dumps(value)}\n" for value in values]


def each(template):
    return [template.replace("NAME", name) for name in NAMES]


XML_NODES = each('<Concept rdf:about="urn:x:NAME"><prefLabel>NAME</prefLabel></Concept>\n')
MARC_XML = html.unescape("".join(map(marc.xml, TOPICS)))

# A format, and the parts of a file. Only a cut between two parts cannot be seen.
FILES = {
    "iso2709": ("marc", [marc.iso2709(topic).decode() for topic in TOPICS]),
    "marcxml": ("marcxml", [f"<?xml version='1.0'?><m:collection>{MARC_XML}</m:collection>"]),
    "sru": ("marcxml", [f"<reply><record><data>{MARC_XML}</data></record><n>4</n></reply>"]),
    "bare records": ("marcxml", list(map(marc.xml, TOPICS))),
    "marc array": ("marc-json", [f'{{"all": [{", ".join(map(marc.as_json, TOPICS))}]}}']),
    "marc lines": ("marc-json", [f"{marc.as_json(topic)}\n" for topic in TOPICS]),
    "jsonl": (
        "jsonl",
        lines({"concept": {"scheme": "v", "local_id": n, "labels": [{"text": n}]}} for n in NAMES),
    ),
    "turtle": (
        "turtle",
        each(f'<urn:x:NAME> a <{SKOS}Concept> ;\n <{SKOS}prefLabel> """NAME\nx: y"""@zh .\n'),
    ),
    "ntriples": (
        "ntriples",
        [f'<urn:x:a> <{SKOS}notation> "1" .\n', *each(f'<urn:x:a> <{SKOS}prefLabel> "NAME" .\n')],
    ),
    "rdfxml": ("rdfxml", [f"<rdf:RDF {ROOT}>\n{''.join(XML_NODES)}</rdf:RDF>"]),
    "jsonld": ("jsonld", [json.dumps({**CONTEXT, "@graph": NODES}, indent=1)]),
    "jsonld lines": ("jsonld", lines({**CONTEXT, "@graph": [node]} for node in NODES)),
    "jskos": ("jskos", lines({"uri": f"urn:x:{n}", "prefLabel": {"zh": n}} for n in NAMES)),
}


@pytest.mark.parametrize("name", FILES)
def test_a_cut_within_a_record_is_reported(name):
    format_, parts = FILES[name]
    data = "".join(parts).encode()
    assert "truncated-file" not in read_bytes(data, format_).codes
    unseen = {len("".join(parts[:count]).encode().rstrip(b"\n")) for count in range(len(parts) + 1)}
    reported = 0
    for length in [*range(len(data) // 3, len(data), 7), len(data) - 2]:
        if len(data[:length].rstrip(b"\n")) in unseen:
            continue
        try:
            result = read_bytes(data[:length], format_)
        except SourceError:  # No record is whole, so nothing can be loaded or removed.
            continue
        assert result.codes.count("truncated-file") == 1, data[:length]
        assert all(found.skipped for found in result.findings if found.code == "truncated-file")
        reported += 1
    assert reported


@pytest.mark.parametrize("name", ["iso2709", "marcxml", "marc array", "turtle", "jsonld lines"])
def test_damage_in_the_middle_is_no_cut(name):
    format_, parts = FILES[name]
    text = "".join(parts)
    middle = text.index("咖啡")
    result = read_bytes(text[:middle] + '<"\x1e' + text[middle:], format_)
    assert "damaged-record" in result.codes
    assert "truncated-file" not in result.codes


def tarred(members):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w", format=tarfile.USTAR_FORMAT) as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return out.getvalue()


MEMBERS = {f"{number}.mrc": marc.iso2709(topic) for number, topic in enumerate(TOPICS)}


@pytest.mark.parametrize(
    "archive",
    [
        zipped(MEMBERS)[:-30],
        gzip.compress(tarred(MEMBERS))[:-30],
        *(tarred(MEMBERS)[:length] for length in (600, 1024, 1100, 3072)),
    ],
    ids=range(6),
)
def test_an_archive_cut_short(tmp_path, archive):
    with pytest.raises(SourceError, match="cut short"):
        read(save(tmp_path / "download", archive))
    save(tmp_path / "whole.tar", tarred(MEMBERS))
    result = read(tmp_path)
    assert (len(result.records), result.codes) == (3, ["truncated-file"])


def test_a_lone_xml_node_cut_short_is_refused():
    with pytest.raises(SourceError, match="cut short"):
        read_bytes(f"<Concept {ROOT} rdf:about='urn:x:1'><prefLabel>茶</prefLabel>", "rdfxml")
