"""Writing one generation."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec
import tantivy

from analyzers.messages import Message, reason_of
from authority.errors import EngineError
from engines.embedded.checksums import write_checksums
from engines.embedded.folders import copy_generation, write_durably, write_pointer
from engines.embedded.snapshot import MANIFEST
from engines.embedded.tables import is_failure, open_for_writing, prefix_field, sort_term
from engines.generations import new_generation
from engines.payloads import Manifest
from engines.protocol import Document, Fields
from engines.schema import FIELDS, FieldKind, Table
from engines.validation import encode_document

_HEAP_BYTES = {Table.CONCEPTS: 192_000_000, Table.LABELS: 192_000_000}
"""A segment is cut whenever the heap fills. Each slows searches, and eight cause a merge."""
_OTHER_HEAP_BYTES = 32_000_000

_PREFIXED = {
    table: [(name, prefix_field(name)) for name, field in fields.items() if field.prefix_length]
    for table, fields in FIELDS.items()
}
_ORDERED = {
    table: [name for name, field in fields.items() if field.kind is FieldKind.ORDER]
    for table, fields in FIELDS.items()
}


def encode(table: Table, fields: Fields) -> bytes:
    return encode_document(table, fields, _derived_fields)


def _derived_fields(table: Table, fields: Fields) -> Fields:
    derived = {}
    for name, copy in _PREFIXED[table]:
        if name in fields:
            derived[copy] = fields[name]
    for name in _ORDERED[table]:
        derived[name] = sort_term(fields[name])
    return derived


class EmbeddedBuild:
    encode = staticmethod(encode)

    def __init__(self, root: Path, base: str | None) -> None:
        self._root = root
        self._base = base
        self._folder = root / new_generation()
        self._writers: dict[Table, tantivy.IndexWriter] = {}

    def start(self) -> None:
        with writing(self._root):
            self._folder.mkdir()
            if self._base:
                copy_generation(self._root / self._base, self._folder)

    def put(self, table: Table, documents: Iterable[Document]) -> None:
        for key, body in documents:
            # Not `writing`: errors of the caller's iterator must pass through as they are.
            try:
                writer = self._writer(table)
                if self._base:
                    writer.delete_documents_by_term("id", key)
                writer.add_json(body.decode())
            except (OSError, ValueError) as error:
                raise _unwritable(self._root, error) from error

    def delete(self, table: Table, ids: Iterable[str]) -> None:
        for key in ids:
            with writing(self._root):
                self._writer(table).delete_documents_by_term("id", key)

    def publish(self, manifest: Manifest) -> str:
        with writing(self._root):
            for table in Table:
                if table not in self._writers and not self._base:
                    open_for_writing(table, self._folder / table)
            # Writing out its dictionary of terms is half of a segment's cost.
            with ThreadPoolExecutor() as threads:
                list(threads.map(self._commit, list(self._writers)))
            self._share()
            write_durably(self._folder / MANIFEST, msgspec.json.encode(manifest))
            write_checksums(self._folder, self._root / self._base if self._base else None)
            write_pointer(self._root, self._folder.name)
        return self._folder.name

    def _commit(self, table: Table) -> None:
        writer = self._writers.pop(table)
        writer.commit()
        writer.wait_merging_threads()

    def close(self) -> None:
        """Stop the writers of a build that was not published."""
        while self._writers:
            with suppress(ValueError):
                self._writers.popitem()[1].wait_merging_threads()

    def _share(self) -> None:
        """tantivy lets only their owner read its JSON files, but a server may be another user."""
        mode = self._folder.stat().st_mode & 0o666
        for file in self._folder.glob("*/*.json"):
            with suppress(OSError):
                file.chmod(mode)

    def _writer(self, table: Table) -> tantivy.IndexWriter:
        if table not in self._writers:
            index = open_for_writing(table, self._folder / table)
            # One thread keeps up with the Python that feeds it, and cuts the fewest segments.
            self._writers[table] = index.writer(_HEAP_BYTES.get(table, _OTHER_HEAP_BYTES), 1)
        return self._writers[table]


@contextmanager
def writing(root: Path) -> Iterator[None]:
    """Turn a failed write into an `EngineError`. tantivy reports its own as `ValueError`."""
    try:
        yield
    except BaseException as error:
        if is_failure(error):
            raise _unwritable(root, error) from error
        raise


def _unwritable(root: Path, error: BaseException) -> EngineError:
    return EngineError(
        Message(
            "Cannot write the index at {root} ({cause}). The last index is unchanged. Check the "
            "disk's free space and the folder's permissions, then run `guifan rebuild`.",
            root=root,
            cause=reason_of(error),
        )
    )
