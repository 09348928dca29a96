"""What every reader says of a file that visibly ends too soon."""

from analyzers.messages import Message
from authority.errors import SourceError
from authority.records import Finding, Origin, Severity

TRUNCATED_FILE = "truncated-file"
"""The code on which a replacing load removes nothing."""


class TruncatedError(SourceError):
    """A file is cut short in such a way that none of it can be trusted."""


def truncated_file(origin: Origin) -> Finding:
    message = Message(
        "The file is cut short: it ends within a record, or before its closing mark. Download or "
        "export it again."
    )
    return Finding(TRUNCATED_FILE, message, Severity.ERROR, origin=origin, skipped=True)
