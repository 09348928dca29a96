"""A Z39.50 server on this machine, and a client that sends what YAZ would not."""

import socket
from contextlib import contextmanager

from search_api.protocols.z3950 import ber
from search_api.protocols.z3950.rpn import BIB1
from search_api.protocols.z3950.server import Z3950Options
from tests.support.serving import client_of

UNIMARC, MARC21 = "1.2.840.10003.5.1", "1.2.840.10003.5.10"
INIT = {
    "protocolVersion": (b"\xe0", 3),
    "options": (b"\xe1\x02", 16),
    "preferredMessageSize": 1_000_000,
    "exceptionalRecordSize": 1_000_000,
}


@contextmanager
def serve_z3950(engine, encoding="utf-8", **options):
    """Gives the port."""
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        client_of(engine, z3950=Z3950Options(listener, encoding), **options),
    ):
        yield listener.getsockname()[1]


def operand(term, use=1016):
    return {"attributes": [{"type": 1, "value": ("numeric", use)}], "term": ("general", term)}


def search_request(term, use=1016, **fields):
    rpn = "operand", ("term", operand(term, use))
    return "searchRequest", {
        "smallSetUpperBound": 0,
        "largeSetLowerBound": 1,
        "mediumSetPresentNumber": 0,
        "replaceIndicator": True,
        "resultSetName": b"1",
        "databaseNames": [b"Default"],
        "query": ("type1", {"attributeSet": BIB1, "rpn": rpn}),
        **fields,
    }


def present_request(start=1, count=1, **fields):
    wanted = {"resultSetStartPoint": start, "numberOfRecordsRequested": count}
    return "presentRequest", {"resultSetId": b"1", **wanted, **fields}


def records_in(response):
    _, records = response["records"]
    return [bytes(entry["record"][1]["encoding"][1]) for entry in records]


def condition_of(response):
    return response["records"][1]["condition"]


class Client:
    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=60)
        self.stream = self.socket.makefile("rb")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stream.close()
        self.socket.close()

    def receive(self):
        return ber.decode(ber.read_message(self.stream.read))[1]

    def ask(self, request):
        self.socket.sendall(ber.encode(request))
        return self.receive()


@contextmanager
def session(port, **fields):
    with Client(port) as client:
        assert client.ask(("initRequest", INIT | fields))["result"]
        yield client
