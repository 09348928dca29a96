"""The server's log, on standard error."""

import logging
from datetime import datetime
from typing import Any

from guifan.printable import printable


class LineFormatter(logging.Formatter):
    """Indents continuation lines, so that text in a traceback cannot forge a log line."""

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created).astimezone().isoformat("T", "milliseconds")
        lines = super().format(record).rstrip().split("\n")
        return f"{time} {record.levelname} " + "\n    ".join(map(printable, lines))


def log_config(*, quiet: bool) -> dict[str, Any]:
    """For `logging.config.dictConfig`, which uvicorn calls in every worker."""
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"line": {"()": LineFormatter}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
        "loggers": {
            "guifan": {"handlers": ["stderr"], "level": "WARNING" if quiet else "INFO"},
            "uvicorn": {"handlers": ["stderr"], "level": "WARNING"},
        },
    }
