"""Validates documents against the schema, since the engines treat invalid ones differently.

Left alone, tantivy drops an over-long term or an unknown field in silence where Elasticsearch
refuses the document, and the two split text at different kinds of white space.
"""

import re
from functools import cache
from hashlib import blake2b
from typing import Annotated, Any

import msgspec

from analyzers.messages import Message
from authority.errors import EngineError
from engines.protocol import Document
from engines.schema import FIELDS, FieldKind, Table

MAX_TERM_BYTES = 32_000
"""The longest ID, keyword or sort key, in UTF-8. Lucene's own limit is 32,766."""

_MAX_PLAIN_TOKEN = 127
"""Characters. Lucene cuts a token after 255 UTF-16 units, and a character may take two."""

_SPACE_OR_CONTROL = re.compile(r"[\s\x00-\x1f]")

_TYPES: dict[FieldKind, tuple[Any, ...]] = {
    FieldKind.KEYWORD: (str | list[str], []),
    FieldKind.FACET: (str | list[str], []),
    FieldKind.KEYS: (str | list[str], []),
    FieldKind.TOKENS: (str | list[str], []),
    FieldKind.TEXT: (str | list[str], []),
    FieldKind.RANK: (Annotated[int, msgspec.Meta(ge=0, le=2**63 - 1)],),
    FieldKind.ORDER: (str,),
}


def indexed_token(token: str) -> str:
    """The term for a token: itself, or a digest if an engine's tokenizer might cut it."""
    if 0 < len(token) <= _MAX_PLAIN_TOKEN and not _SPACE_OR_CONTROL.search(token):
        return token
    return "\x01" + blake2b(token.encode(), digest_size=16).hexdigest()


def validate(table: Table, document: Document) -> tuple[bytes, Any]:
    """The body to index, and its fields as attributes. Raises `EngineError` for a bad one."""
    return _validator_of(table).validate(document)


class _Validator:
    """Checks the documents of one table."""

    def __init__(self, table: Table) -> None:
        fields = FIELDS[table]
        declared: list[Any] = [(name, *_TYPES[field.kind]) for name, field in fields.items()]
        shape = msgspec.defstruct(
            "Body",
            [("id", str), ("payload", msgspec.Raw), *declared],
            kw_only=True,
            forbid_unknown_fields=True,
            gc=False,
        )
        self._table = table
        self._decode = msgspec.json.Decoder(shape).decode
        kinds = {name: field.kind for name, field in fields.items()}
        self._tokenised = [
            name for name in kinds if kinds[name] in (FieldKind.TOKENS, FieldKind.TEXT)
        ]
        self._whole = ["id"] + [
            name
            for name in kinds
            if kinds[name] not in (FieldKind.TOKENS, FieldKind.TEXT, FieldKind.RANK)
        ]

    def validate(self, document: Document) -> tuple[bytes, Any]:
        try:
            fields: Any = self._decode(document.body)
        except (msgspec.DecodeError, UnicodeError) as error:
            raise self._refusal(document, str(error)) from None
        if not document.id or fields.id != document.id:
            raise self._refusal(document, Message("its ID is empty, or is not the one in its body"))
        if memoryview(fields.payload)[0] != ord('"'):
            raise self._refusal(document, Message("its payload is not a string"))
        if len(document.body) > MAX_TERM_BYTES:
            self._check_lengths(document, fields)
        body = document.body
        for name in self._tokenised:
            value = getattr(fields, name)
            if value and not _is_plain(value):
                setattr(fields, name, [_respelled(text) for text in _listed(value)])
                body = msgspec.json.encode(fields)
        return body, fields

    def _check_lengths(self, document: Document, fields: Any) -> None:
        for name in self._whole:
            if any(len(term.encode()) > MAX_TERM_BYTES for term in _listed(getattr(fields, name))):
                raise self._refusal(
                    document,
                    Message(
                        "a value of `{name}` is longer than {limit:,} bytes",
                        name=name,
                        limit=MAX_TERM_BYTES,
                    ),
                )

    def _refusal(self, document: Document, cause: str) -> EngineError:
        return EngineError(
            Message(
                "Cannot index {id} in {table}: {cause}.",
                id=document.id[:200],
                table=self._table,
                cause=cause,
            )
        )


_validator_of = cache(_Validator)


def _listed(value: str | list[str]) -> list[str]:
    if isinstance(value, str):
        return [value]
    return value


def _is_plain(value: str | list[str]) -> bool:
    """A quick way to see that no token needs a digest. It errs only towards `False`."""
    text = value if isinstance(value, str) else " ".join(value)
    if not text.isprintable():
        return False
    # A token that is too long would fill one of these stretches.
    stretch = _MAX_PLAIN_TOKEN // 2
    stops = range(stretch, len(text) + 1, stretch)
    return not stops or all(" " in text[stop - stretch : stop] for stop in stops)


def _respelled(text: str) -> str:
    return " ".join(indexed_token(token) for token in text.split(" ") if token)
