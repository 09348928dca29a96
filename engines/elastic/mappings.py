"""A table as an Elasticsearch index. Only types and analysers of the core server are used."""

from hashlib import blake2b
from typing import Any

from engines.cluster import ClusterOptions
from engines.schema import FIELDS, FieldKind, FieldSpec, Table

Json = dict[str, Any]

_STORED: Json = {"type": "text", "index": False, "store": True}
_KEYWORD: Json = {"type": "keyword", "doc_values": False}

_PLAIN_ID_LENGTH = 100


def document_key(document_id: str) -> str:
    """The `_id` of a document, which may have only 512 bytes. A long ID ends in its digest."""
    if len(document_id) <= _PLAIN_ID_LENGTH:
        return document_id
    digest = blake2b(document_id.encode(), digest_size=16).hexdigest()
    return document_id[:_PLAIN_ID_LENGTH] + digest


def table_mapping(table: Table) -> Json:
    fields = {name: _field_mapping(field) for name, field in FIELDS[table].items()}
    return {
        "dynamic": "strict",
        # The store is the truth, so the terms need not be kept a second time.
        "_source": {"enabled": False},
        "properties": {"id": _KEYWORD, "payload": _STORED, **fields},
    }


MANIFEST_MAPPING: Json = {
    "dynamic": "strict",
    "properties": {
        "generation": _KEYWORD,
        "tables": _KEYWORD,
        "manifest": {"type": "text", "index": False},
    },
}


def index_settings(options: ClusterOptions) -> Json:
    """The settings of a new index or a clone, but for the number of shards."""
    # A generation is refreshed once, when it is complete.
    settings: Json = {"refresh_interval": "-1"}
    if options.replicas is None:
        settings["auto_expand_replicas"] = "0-1"
    else:
        settings["auto_expand_replicas"] = "false"
        settings["number_of_replicas"] = options.replicas
    return settings


def _field_mapping(field: FieldSpec) -> Json:
    text: Json = {"type": "text", "norms": False, "index_options": "docs"}
    match field.kind:
        case FieldKind.KEYWORD:
            return _KEYWORD
        case FieldKind.FACET:
            return {"type": "keyword"}
        case FieldKind.ORDER:
            # A range of indexed terms would visit every term in it, and refuses long bounds.
            return {"type": "keyword", "index": False}
        case FieldKind.KEYS:
            # Only a text field can index its prefixes; this analyser keeps each value whole.
            prefixes = {"min_chars": 1, "max_chars": max(field.prefix_length, 1)}
            return {**text, "analyzer": "keyword", "index_prefixes": prefixes}
        case FieldKind.TOKENS:
            return {**text, "analyzer": "whitespace"}
        case FieldKind.TEXT:
            return {**text, "analyzer": "whitespace", "index_options": "positions"}
        case FieldKind.RANK:
            return {"type": "long"}
