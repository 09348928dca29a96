"""Validates documents against the schema, since the engines treat invalid ones differently.

Left alone, tantivy drops an over-long term or an unknown field in silence where Elasticsearch
refuses the document, and the two split text at different kinds of white space.
"""

import re
from collections.abc import Callable
from functools import cache
from hashlib import blake2b
from typing import Annotated, Any

import msgspec

from analyzers.messages import Message
from authority.errors import EngineError
from engines.protocol import Fields
from engines.schema import FIELDS, FieldKind, Table

MAX_TERM_BYTES = 32_000
"""The longest ID, keyword or sort key, in UTF-8. Lucene's own limit is 32,766."""

_MAX_PLAIN_TOKEN = 127
"""Characters. Lucene cuts a token after 255 UTF-16 units, and a character may take two."""

_SPACE_OR_CONTROL = re.compile(r"[\s\x00-\x1f]")

_encode = msgspec.json.Encoder().encode

_TYPES: dict[FieldKind, tuple[Any, ...]] = {
    FieldKind.KEYWORD: (str | list[str], ""),
    FieldKind.FACET: (str | list[str], ""),
    FieldKind.KEYS: (str | list[str], ""),
    FieldKind.TOKENS: (str | list[str], ""),
    FieldKind.TEXT: (str | list[str], ""),
    FieldKind.RANK: (Annotated[int, msgspec.Meta(ge=0, le=2**63 - 1)],),
    FieldKind.ORDER: (str,),
}


def indexed_token(token: str) -> str:
    """The term for a token: itself, or a digest if an engine's tokenizer might cut it."""
    if 0 < len(token) <= _MAX_PLAIN_TOKEN and not _SPACE_OR_CONTROL.search(token):
        return token
    return "\x01" + blake2b(token.encode(), digest_size=16).hexdigest()


def encode_document(
    table: Table, fields: Fields, derived: Callable[[Table, Fields], Fields] | None = None
) -> bytes:
    """A document as JSON, with any fields that an engine derives. Raises `EngineError`."""
    validator = _validator_of(table)
    try:
        fields = validator.validated(fields)
        body = _encode(fields | derived(table, fields) if derived else fields)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise validator.refusal(fields, str(error)) from None
    if len(body) > MAX_TERM_BYTES:
        validator.check_lengths(fields)
    return body


class _Validator:
    """Checks the documents of one table."""

    def __init__(self, table: Table) -> None:
        kinds = {name: field.kind for name, field in FIELDS[table].items()}
        declared: list[Any] = [(name, *_TYPES[kind]) for name, kind in kinds.items()]
        self._shape = msgspec.defstruct(
            "Body",
            [("id", Annotated[str, msgspec.Meta(min_length=1)]), ("payload", str), *declared],
            kw_only=True,
            forbid_unknown_fields=True,
            gc=False,
        )
        self._table = table
        self._tokenised = [
            name for name in kinds if kinds[name] in (FieldKind.TOKENS, FieldKind.TEXT)
        ]
        self._whole = ["id"] + [
            name
            for name in kinds
            if kinds[name] not in (FieldKind.TOKENS, FieldKind.TEXT, FieldKind.RANK)
        ]

    def validated(self, fields: Fields) -> Fields:
        """The fields, with their tokens as they are indexed."""
        msgspec.convert(fields, self._shape)
        for name in self._tokenised:
            if name in fields and not _is_plain(fields[name]):
                fields = fields | {name: [_respelled(text) for text in _listed(fields[name])]}
        return fields

    def check_lengths(self, fields: Fields) -> None:
        for name in self._whole:
            if any(len(term.encode()) > MAX_TERM_BYTES for term in _listed(fields.get(name, []))):
                raise self.refusal(
                    fields,
                    Message(
                        "a value of `{name}` is longer than {limit:,} bytes",
                        name=name,
                        limit=MAX_TERM_BYTES,
                    ),
                )

    def refusal(self, fields: Fields, cause: str) -> EngineError:
        return EngineError(
            Message(
                "Cannot index {id} in {table}: {cause}.",
                id=fields["id"][:200],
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
