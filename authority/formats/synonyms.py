"""A synonyms file in Solr's syntax, which Elasticsearch reads too."""

import re
from typing import BinaryIO

from analyzers.messages import Message
from authority.formats.base import Export, Writer
from authority.model import GROUPINGS, Concept, Relation, Status

# Lucene's SolrSynonymParser splits at "=>" and ",", and skips a line that starts with "#".
_SPECIAL = re.compile(r"[\\,#]|=(?=>)")
_SPACE = re.compile(r"[\s\x00-\x1f]+")


def _write(export: Export, out: BinaryIO) -> int:
    count = 0
    for record in export.records:
        concept = record.concept
        if concept.type in GROUPINGS:
            export.losses[
                Message("classes and collections, whose captions are not search terms")
            ] += 1
        elif rule := _rule(concept):
            out.write(f"{rule}\n".encode())
            count += 1
        else:
            export.losses[Message("concepts with only one term")] += 1
    return count


def _rule(concept: Concept) -> str:
    terms = _terms([label.text for label in concept.labels])
    if concept.status is Status.DEPRECATED and terms:
        links = concept.links
        targets = [link.label for link in links if link.relation is Relation.SUCCESSOR]
        targets.append(
            " ".join(link.label for link in links if link.relation is Relation.COMPONENT)
        )
        if any(targets):
            # One way only; and the old heading stays, since old records may still bear it.
            both = _terms([*targets, *(label.text for label in concept.labels)])
            return f"{', '.join(terms)} => {', '.join(both)}"
    return ", ".join(terms) if len(terms) > 1 else ""


def _terms(texts: list[str]) -> list[str]:
    """Escaped. A term that analysis would reduce to nothing makes an engine refuse the file."""
    plain = (_SPACE.sub(" ", text).strip() for text in texts if any(map(str.isalnum, text)))
    return [_SPECIAL.sub(r"\\\g<0>", text) for text in dict.fromkeys(plain)]


WRITERS = (Writer("synonyms", ".txt", "text/plain", _write),)
