"""A table as a tantivy index."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec
import tantivy

from engines.embedded.folders import write_durably
from engines.schema import FIELDS, FieldKind, Table

_UNINDEXED = "unindexed"
"""The binding cannot store or sort by text without indexing it, so a tokenizer yields nothing."""

_META_FILE = "meta.json"
_STORE_BLOCK_BYTES = {Table.CONCEPTS: 2_048, Table.WORKS: 4_096}
"""Fetching a hit decompresses its block. tantivy's own 16 KB take three times as long as 2 KB."""


def prefix_field(name: str) -> str:
    """The field that holds the short prefixes of a `KEYS` field as terms."""
    return f"{name}_prefix"


def sort_term(value: str) -> str:
    """An `ORDER` value in the same order, but spelled so that the query parser accepts it."""
    return "x" + value.encode().hex()


def sorted_value(term: str) -> str:
    return bytes.fromhex(term[1:]).decode()


def is_failure(error: BaseException) -> bool:
    """Whether tantivy could have raised this. A Rust panic has no class that can be imported."""
    return isinstance(error, OSError | ValueError) or type(error).__name__ == "PanicException"


@cache
def schema_of(table: Table) -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    builder.add_text_field("id", stored=True, tokenizer_name="raw", index_option="basic")
    builder.add_text_field("payload", stored=True, tokenizer_name=_UNINDEXED, index_option="basic")
    for name, field in FIELDS[table].items():
        if field.kind is FieldKind.RANK:
            builder.add_unsigned_field(name, fast=True)
        elif field.kind is FieldKind.ORDER:
            builder.add_text_field(name, fast=True, tokenizer_name=_UNINDEXED, index_option="basic")
        elif field.kind is FieldKind.TEXT:
            builder.add_text_field(name, tokenizer_name="whitespace", index_option="position")
        elif field.kind is FieldKind.TOKENS:
            builder.add_text_field(name, tokenizer_name="whitespace", index_option="basic")
        else:
            fast = field.kind is FieldKind.FACET
            builder.add_text_field(name, fast=fast, tokenizer_name="raw", index_option="basic")
        if field.prefix_length:
            grams = prefix_field(name)
            builder.add_text_field(grams, tokenizer_name=grams, index_option="basic")
    return builder.build()


@contextmanager
def _utf8_name(folder: Path) -> Iterator[str]:
    """A name for the folder that tantivy, which spells every path in UTF-8, can open."""
    if os.name == "nt":
        yield str(folder)
        return
    name = os.fsencode(folder).decode(errors="replace")
    if name.encode() == os.fsencode(folder):
        yield name
        return
    # As under a GBK locale. tantivy resolves the link at once, and keeps the real path.
    with TemporaryDirectory(prefix="guifan-link-") as parent:
        link = Path(parent) / "index"
        link.symlink_to(folder.absolute(), target_is_directory=True)
        yield str(link)


def open_for_writing(table: Table, folder: Path) -> tantivy.Index:
    """The table's index in `folder`, made if there is none."""
    if not (folder / _META_FILE).exists():
        _create(table, folder)
    index = _open(folder)
    index.register_tokenizer(_UNINDEXED, _analyzer(tantivy.Tokenizer.regex(r"\A\z.")))
    index.register_fast_field_tokenizer(_UNINDEXED, _analyzer(tantivy.Tokenizer.raw()))
    for name, field in FIELDS[table].items():
        if field.prefix_length:
            prefixes = tantivy.Tokenizer.ngram(1, field.prefix_length, prefix_only=True)
            index.register_tokenizer(prefix_field(name), _analyzer(prefixes))
    return index


def open_for_reading(folder: Path) -> tantivy.Index:
    index = _open(folder)
    # The query parser must keep the bounds of a range whole.
    index.register_tokenizer(_UNINDEXED, _analyzer(tantivy.Tokenizer.raw()))
    return index


def _create(table: Table, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    with _utf8_name(folder) as name:
        tantivy.Index(schema_of(table), name)
    if table in _STORE_BLOCK_BYTES:
        # The binding has no argument for this setting.
        meta_file = folder / _META_FILE
        meta = msgspec.json.decode(meta_file.read_bytes())
        meta["index_settings"]["docstore_blocksize"] = _STORE_BLOCK_BYTES[table]
        write_durably(meta_file, msgspec.json.encode(meta))


def _open(folder: Path) -> tantivy.Index:
    with _utf8_name(folder) as name:
        index = tantivy.Index.open(name)
    # A generation never changes; by default a thread would poll it for commits.
    index.config_reader("manual")
    return index


def _analyzer(tokenizer: tantivy.Tokenizer) -> tantivy.TextAnalyzer:
    return tantivy.TextAnalyzerBuilder(tokenizer).build()
