import logging

from guifan.logs import LineFormatter


def test_text_in_an_error_cannot_pass_for_an_entry():
    error = ValueError("a\n2026-01-01T00:00:00.000+00:00 INFO forged\r\x1b[2J")
    record = logging.makeLogRecord(
        {"msg": "Failed", "levelname": "ERROR", "exc_info": (ValueError, error, None)}
    )
    first, *rest = LineFormatter().format(record).splitlines()
    assert first.endswith(" ERROR Failed")
    assert all(line.startswith("    ") for line in rest)
    assert rest[-1].endswith("forged\\r\\x1b[2J")
