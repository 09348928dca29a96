"""A table as a tantivy index."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import tantivy

from engines.schema import FIELDS, FieldKind, Table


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
    # The binding cannot store text without indexing it, so a tokenizer that yields nothing.
    builder.add_text_field("payload", stored=True, tokenizer_name="nothing", index_option="basic")
    for name, field in FIELDS[table].items():
        if field.kind is FieldKind.RANK:
            builder.add_unsigned_field(name, fast=True)
        elif field.kind is FieldKind.TEXT:
            builder.add_text_field(name, tokenizer_name="whitespace", index_option="position")
        elif field.kind is FieldKind.TOKENS:
            builder.add_text_field(name, tokenizer_name="whitespace", index_option="basic")
        else:
            fast = field.kind in (FieldKind.FACET, FieldKind.ORDER)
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
    folder.mkdir(exist_ok=True)
    with _utf8_name(folder) as name:
        index = tantivy.Index(schema_of(table), name)
    index.config_reader("manual")
    tokenizers = {"nothing": tantivy.Tokenizer.regex(r"\A\z.")}
    for name, field in FIELDS[table].items():
        if field.prefix_length:
            tokenizers[prefix_field(name)] = tantivy.Tokenizer.ngram(1, field.prefix_length, True)
    for name, tokenizer in tokenizers.items():
        index.register_tokenizer(name, tantivy.TextAnalyzerBuilder(tokenizer).build())
    return index


def open_for_reading(folder: Path) -> tantivy.Index:
    with _utf8_name(folder) as name:
        index = tantivy.Index.open(name)
    # A generation never changes; by default a thread would poll it for commits.
    index.config_reader("manual")
    return index
