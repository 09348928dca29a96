"""Files that arrive in pieces, kept in a private folder under random names."""

import secrets
import shutil
import tempfile
import threading
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from analyzers.messages import Message, reason_of
from authority.errors import NotFoundError, RequestError, StoreError
from authority.formats.sources import NamedFile

MEGABYTE = 2**20
KEPT_UPLOADS = 3
"""A further upload removes the oldest, so the folder's size is bounded too."""
_MAX_NAME_LENGTH = 200


@dataclass(slots=True)
class _Upload:
    file: NamedFile
    size: int
    received: int = 0


class Uploads:
    def __init__(self, max_size: int) -> None:
        self.max_size = max_size
        self._folder: Path | None = None
        self._uploads: dict[str, _Upload] = {}
        self._lock = threading.Lock()

    def begin(self, name: str, size: int) -> str:
        """Make room for a file, and give the ID by which its pieces are sent."""
        name = _display_name(name)
        if size > self.max_size:
            raise RequestError(
                Message(
                    "{name} is over the limit of {limit:,} MB. Compress it as a zip, or start the "
                    "server with a larger --max-upload.",
                    name=name,
                    limit=self.max_size // MEGABYTE,
                )
            )
        with self._lock:
            while len(self._uploads) >= KEPT_UPLOADS:
                self._discard(next(iter(self._uploads)))
            id = secrets.token_hex(16)
            try:
                self._folder = self._folder or Path(tempfile.mkdtemp(prefix="guifan-uploads-"))
                self._folder.mkdir(mode=0o700, exist_ok=True)  # The system may have tidied it away.
                (self._folder / id).touch()
            except OSError as error:
                raise _unsaved(name, error) from error
            self._uploads[id] = _Upload(NamedFile(self._folder / id, name), size)
        return id

    def append(self, id: str, offset: int, piece: bytes) -> NamedFile | None:
        """Gives the file once it is whole."""
        with self._lock:
            upload = self._uploads.get(id)
            if upload is None:
                raise upload_gone()
            if offset != upload.received or offset + len(piece) > upload.size:
                raise RequestError(
                    Message("{name} did not arrive whole. Choose it again.", name=upload.file.name)
                )
            try:
                with upload.file.path.open("ab") as stream:
                    stream.write(piece)
            except OSError as error:
                self._discard(id)
                raise _unsaved(upload.file.name, error) from error
            upload.received += len(piece)
            return upload.file if upload.received == upload.size else None

    def discard(self, file: NamedFile) -> None:
        with self._lock:
            self._discard(file.path.name)

    def close(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _discard(self, id: str) -> None:
        if upload := self._uploads.pop(id, None):
            with suppress(OSError):  # Windows keeps a file that a job has open, until `close`.
                upload.file.path.unlink()


def upload_gone() -> NotFoundError:
    return NotFoundError(Message("The server no longer has that file. Choose it again."))


def _display_name(name: str) -> str:
    """The last part of a name, in printable characters, with its suffix however long it is."""
    last = name.replace("\\", "/").rpartition("/")[2]
    printable = "".join(char if char.isprintable() else " " for char in last)
    return printable.strip()[-_MAX_NAME_LENGTH:] or "upload"


def _unsaved(name: str, error: OSError) -> StoreError:
    return StoreError(
        Message("The server cannot save {name}: {reason}.", name=name, reason=reason_of(error))
    )
