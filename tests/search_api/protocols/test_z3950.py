"""The Z39.50 server: with YAZ's clients, and then message by message."""

import io
import random
import re
import socket
from contextlib import ExitStack, suppress

import pymarc
import pytest

from authority.model import Concept, Label, Note
from engines.connect import open_engine
from guifan import sample
from search_api.protocols.z3950 import ber, server
from search_api.protocols.z3950.charsets import Charsets
from search_api.protocols.z3950.result_sets import MAX_RESULT_SETS
from tests.support.indexing import publish
from tests.support.yaz import run
from tests.support.z3950 import (
    INIT,
    MARC21,
    UNIMARC,
    Client,
    condition_of,
    operand,
    present_request,
    records_in,
    search_request,
    serve_z3950,
    session,
)

LU_XUN = search_request("周树人".encode())


@pytest.fixture(scope="module")
def port(sample_engine):
    with serve_z3950(sample_engine) as port:
        yield port


@pytest.fixture(scope="module")
def gbk_port(sample_engine):
    with serve_z3950(sample_engine, "gb18030") as port:
        yield port


@pytest.fixture
def small_engine(tmp_path):
    """For what no engine has a part in."""
    engine = open_engine(None, tmp_path)
    publish(engine, tmp_path, [Concept("v", "1", (Label("周树人"),))])
    yield engine
    engine.close()


def zoomsh(port, *commands, database="Default", encoding="utf-8"):
    return run("zoomsh", f"connect 127.0.0.1:{port}/{database}", *commands, encoding=encoding)


def hits(port, query, **options):
    shown = zoomsh(port, f"search {query}", **options)
    return int(re.search(r"(\d+) hits", shown)[1])


def read(data, encoding="utf-8"):
    """pymarc takes the `a` of a CNMARC person's leader for MARC 21's sign of UTF-8."""
    if encoding != "utf-8":
        data = data[:9] + b" " + data[10:]
    (record,) = pymarc.MARCReader(data, file_encoding=encoding)
    return record


@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
@pytest.mark.parametrize(("settings", "tag"), [((), "100"), (("format unimarc",), "200")])
def test_yaz_client(port, gbk_port, tmp_path, encoding, settings, tag):
    dump = tmp_path / "records.mrc"
    shown = run(
        "yaz-client",
        f"open 127.0.0.1:{port if encoding == 'utf-8' else gbk_port}",
        *settings,
        f"set_marcdump {dump}",
        "find @attr 1=1 鲁迅",
        "show 1",
        "scan @attr 1=21 计算机",
        "delete 1",
        "close",
        encoding=encoding,
    )
    assert "Number of hits: 1," in shown
    assert "* 计算机 (1)" in shown
    assert "status=0" in shown
    assert "Reason: finished" in shown
    record = read(dump.read_bytes(), encoding)
    assert record[tag]["a"].startswith("鲁迅")
    if tag == "200":
        assert record["100"]["a"][13:17] == {"utf-8": "50  ", "gbk": "0110"}[encoding]


@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
def test_zoomsh(port, gbk_port, encoding):
    commands = "search 周树人", "show 0 1", "scan 计算机", "show 0 1 raw"
    shown = zoomsh(port if encoding == "utf-8" else gbk_port, *commands, encoding=encoding)
    assert "1 hits" in shown
    assert re.search("^200 .*鲁迅", shown, re.M)
    assert "\n计算机 1\n" in shown
    raw = re.search(r"\d{5}[^\n]*\x1d", shown)[0].encode(encoding)
    assert read(raw, encoding)["200"]["a"] == "鲁迅"


@pytest.mark.parametrize("encoding", ["utf-8", "gbk", "gb18030"])
def test_negotiation_outranks_the_setting(port, gbk_port, encoding):
    opposite = gbk_port if encoding == "utf-8" else port
    commands = f"set charset {encoding}", f"connect 127.0.0.1:{opposite}", "search 鲁迅", "show 0 1"
    assert re.search("^200 .*鲁迅", run("zoomsh", *commands, encoding=encoding), re.M)


@pytest.mark.parametrize("text", ["鲁迅", "小说", "茅盾", "诗", "女", "lǔ xùn", "café", "Пушкин"])
def test_a_term_is_read_in_either_encoding(text):
    charsets = Charsets("utf-8", "utf-8")
    assert charsets.read(text.encode()) == text
    assert charsets.read(text.encode("gb18030")) == text


@pytest.mark.parametrize(("element_set", "tag"), [("F", "200"), ("marc21", "100")])
def test_xml(port, element_set, tag):
    settings = "set preferredRecordSyntax xml", f"set elementSetName {element_set}"
    shown = zoomsh(port, *settings, "search 周树人", "show 0 1")
    xml = re.search(r"<\?xml.*</record>", shown, re.S)[0]
    (record,) = pymarc.parse_xml_to_array(io.BytesIO(xml.encode()))
    assert record[tag]["a"].startswith("鲁迅")


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("@attr 1=21 @attr 6=3 化学", 1),
        ("@attr 1=1 @attr 5=1 李密", 2),
        ("@attr 1=1 @or 李密 杜甫", 3),
        ("@attr 1=1 @and 鲁迅 周树人", 1),
        ("@attr 1=1 @not @or 李密 杜甫 李密", 1),
        ('@attr 1=1 @attr 4=6 "周树人 鲁迅"', 1),
        ("@attr 1=dc.subject @attr 6=3 @term string 电脑", 1),
        ("@attr 1=4 周树人", 0),
        ("@attr 1=1 " + "@or " * 31 + "杜甫 " * 32, 1),
        ("@attr 1=1 " + "@or 李密 " * 31 + "杜甫", 3),
    ],
    ids=lambda value: str(value)[:40],
)
def test_attributes_and_operators(port, query, count):
    assert hits(port, query) == count


def test_each_scheme_is_a_database(port):
    assert hits(port, "周树人", database="NAMES") == hits(port, "周树人", database="names+clc") == 1
    assert hits(port, "周树人", database="topics") == 0
    assert "(Bib-1:235) books" in zoomsh(port, "search a", database="books")


def test_a_result_set_is_an_operand(port):
    commands = "find @attr 1=1 @or 李密 杜甫", "find @not @set 1 李密"
    assert "hits: 1, setno 2" in run("yaz-client", f"open 127.0.0.1:{port}", *commands)


@pytest.mark.parametrize(
    ("commands", "number"),
    [
        (["search @attr 1=7 a"], 114),
        (["search @attr 2=1 a"], 117),
        (["search @attr 5=2 a"], 120),
        (["search @attr 9=1 a"], 113),
        (["search @attrset gils @attr 1=4 a"], 121),
        (["search @prox 0 1 1 2 k 2 a b"], 110),
        (["search cql:a"], 107),
        (["search @set absent"], 30),
        (["search " + "a" * 300], 11),
        (["search " + "@or " * 32 + "a " * 33], 6),
        (["scan @attr 1=12 a"], 114),
        (["set stepSize 2", "scan a"], 205),
        (["set preferredRecordSyntax sutrs", "search 鲁迅", "show 0 1"], 239),
        (["set preferredRecordSyntax xml", "set elementSetName dc", "search 鲁迅", "show 0 1"], 25),
    ],
    ids=lambda value: str(value)[:40],
)
def test_diagnostics(port, commands, number):
    assert f"Bib-1:{number})" in zoomsh(port, *commands)


def test_every_person_is_found_by_its_heading_in_either_marc(port, client):
    persons = client.get("/api/v1/search?type=person&limit=100").json()["items"]
    assert len(persons) == (sample.FOLDER / "names/persons.txt").read_text("utf-8").count("LDR ")
    with session(port) as z3950:

        def fetch(text, use, syntax):
            request = search_request(text, use, smallSetUpperBound=9, preferredRecordSyntax=syntax)
            response = z3950.ask(request)
            assert response["resultCount"], text
            return read(records_in(response)[0])

        for person in persons:
            for syntax, tag, joiner in ((UNIMARC, "200", ""), (MARC21, "100", " ")):
                record = fetch(person["id"].encode(), 12, syntax)
                number = record["001"].data
                heading = joiner.join(value for code, value in record[tag] if code.isalpha())
                for encoding in ("utf-8", "gb18030"):
                    assert fetch(heading.encode(encoding), 1, syntax)["001"].data == number
                query = {"query": f'bath.personalName="{heading}"', "maximumRecords": 1}
                assert f'tag="001">{number}<' in client.get("/sru", params=query).text, heading


def test_pages_follow_the_agreed_message_size(port):
    with session(port, preferredMessageSize=3000) as client:
        total = client.ask(search_request("化学".encode()))["resultCount"]
        numbers, statuses, start = [], [], 1
        while start:
            response = client.ask(present_request(start, total, referenceId=b"mine"))
            assert response["referenceId"] == b"mine"
            assert len(ber.encode(("presentResponse", response))) <= 3000
            numbers += [read(data)["001"].data for data in records_in(response)]
            statuses.append(response["presentStatus"])
            start = response["nextResultSetPosition"]
        assert len(set(numbers)) == len(numbers) == total
        assert (statuses[0], statuses[-1]) == (2, 0)
        assert condition_of(client.ask(present_request(total + 1))) == 13


def test_result_sets_are_bounded_and_end_with_their_generation(small_engine, tmp_path):
    with serve_z3950(small_engine) as port, session(port) as client:
        for number in range(1, MAX_RESULT_SETS + 2):
            client.ask(search_request("周树人".encode(), resultSetName=b"%d" % number))
        assert condition_of(client.ask(present_request())) == 30
        assert records_in(client.ask(present_request(resultSetId=b"2")))
        kept = search_request(b"a", resultSetName=b"2", replaceIndicator=False)
        assert condition_of(client.ask(kept)) == 21
        publish(small_engine, tmp_path, [Concept("w", "1", (Label("周作人"),))])
        assert condition_of(client.ask(present_request(resultSetId=b"2"))) == 27


def test_a_record_too_long_in_gb18030_is_a_diagnostic(small_engine, tmp_path):
    publish(small_engine, tmp_path, [Concept("w", "1", (Label("长"),), notes=(Note("ñ" * 4000),))])
    with serve_z3950(small_engine, "gb18030") as port, session(port) as client:
        _, (entry,) = client.ask(search_request("长".encode(), smallSetUpperBound=1))["records"]
        assert entry["record"][1]["condition"] == 17


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        (b"GET / HTTP/1.1\r\n\r\n", b"only Z39.50"),
        (b"\xb4\x84\x7f\xff\xff\xff", b"65,536 bytes"),
        (b"\xb4\x80" * 100, b"nest 48 deep"),
        (b"\xb4\x80" + b"\x05\x00" * 4000, b"4,000 elements"),
        (b"\xb4\x00", b"well-formed"),
        (ber.encode(LU_XUN), b"start with Init"),
    ],
    ids=range(6),
)
def test_a_bad_message_is_answered_with_close(port, message, cause):
    with Client(port) as client:
        client.socket.sendall(message)
        response = client.receive()
    assert response["closeReason"] == 6
    assert cause in response["diagnosticInformation"]


def test_silent_clients_are_closed(small_engine, monkeypatch):
    with serve_z3950(small_engine) as port, session(port) as stalled, session(port) as idle:
        monkeypatch.setattr(server, "IDLE_SECONDS", 0.1)
        idle.ask(LU_XUN)
        monkeypatch.setattr(server, "MESSAGE_SECONDS", 0.1)
        stalled.socket.sendall(ber.encode(LU_XUN)[:9])
        with Client(port) as mute:
            assert [client.receive()["closeReason"] for client in (idle, stalled, mute)] == [7] * 3


def test_connections_are_bounded_and_closed_at_shutdown(small_engine, monkeypatch):
    monkeypatch.setattr(server, "MAX_CONNECTIONS", 1)
    with ExitStack() as stack:
        with serve_z3950(small_engine) as port:
            first = stack.enter_context(session(port))
            with Client(port) as second:
                assert second.receive()["closeReason"] == 4
            assert first.ask(LU_XUN)["resultCount"] == 1
        assert first.receive()["closeReason"] == 1


def mutated(message, chance):
    data = bytearray(message)
    for _ in range(chance.randint(1, 3)):
        place = chance.randrange(len(data))
        length = chance.choice((0, 1, 1, 1, 1, 2))
        data[place : place + 1] = chance.randbytes(length)
    return bytes(data)


def test_damaged_messages_cost_only_their_own_connections(small_engine, caplog):
    scan = {
        "databaseNames": [b"v"],
        "termListAndStartPoint": operand(b"zhou"),
        "numberOfTermsRequested": 5,
        "preferredPositionInResponse": 2,
    }
    proposal = {"charsets": [("iso10646", {"encodingLevel": "1.0.10646.1.0.8"})]}
    encoding = "singleType", ber.encode(("proposal", proposal), "Negotiation")
    external = {"directReference": "1.2.840.10003.15.3", "encoding": encoding}
    requests = [
        ("initRequest", INIT | {"otherInfo": [{"information": ("external", external)}]}),
        search_request("周树人".encode(), smallSetUpperBound=1),
        present_request(preferredRecordSyntax=MARC21, elementSetNames=("generic", b"F")),
        ("scanRequest", scan),
        ("deleteRequest", {"deleteFunction": 0, "resultSetList": [b"1"]}),
    ]
    messages = [ber.encode(request) for request in requests]
    chance = random.Random(3950)
    damaged = [message[:end] for message in messages for end in range(1, len(message), 3)]
    damaged += [mutated(chance.choice(messages), chance) for _ in range(600)]
    with serve_z3950(small_engine) as port, session(port) as bystander, Client(port) as stalled:
        stalled.socket.sendall(messages[0][:-1])
        for number, message in enumerate(damaged):
            with Client(port) as client, suppress(ConnectionError):
                client.socket.sendall(messages[0] + ber.encode(LU_XUN) + message)
                client.socket.shutdown(socket.SHUT_WR)
                assert client.stream.read()
            if number % 20 == 0:
                assert bystander.ask(LU_XUN)["resultCount"] == 1
    assert not [record for record in caplog.records if record.levelname == "ERROR"]
