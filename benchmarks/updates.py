"""An update of a thousand records to the generated corpus."""

import random
from pathlib import Path

from benchmarks.corpus import Field, iso2709, tag_of

NEW_VARIANT = "更新后的用代词"
_SIZE = 1_000


def write_update(path: Path, corpus: Path, seed: int) -> None:
    """A hundred deletions, a hundred topics moved with all below them, and new variants."""
    records = corpus.read_bytes().split(b"\x1d")[:-1]
    topics = [fields for kind, fields in map(_parsed, records[:1_000]) if kind == "j"]
    top_terms = topics[:100]
    rng = random.Random(seed)
    deleted = moved = 0
    with path.open("wb") as out:
        for kind, fields in map(_parsed, rng.sample(records[1_000:], _SIZE)):
            status = "c"
            if kind == "j" and moved < 100:
                fields = _moved(fields, rng.choice(top_terms))
                moved += 1
            elif deleted < 100:
                status = "d"
                deleted += 1
            else:
                fields = sorted([*fields, ("450", f"  $a{NEW_VARIANT}")], key=tag_of)
            out.write(iso2709(kind, fields, status))


def _parsed(record: bytes) -> tuple[str, list[Field]]:
    head, *fields = record.decode().replace("\x1f", "$").split("\x1e")[:-1]
    tags = [head[start : start + 3] for start in range(24, len(head), 12)]
    return head[9], list(zip(tags, fields, strict=True))


def _moved(fields: list[Field], parent: list[Field]) -> list[Field]:
    heading = next(text for tag, text in parent if tag == "250").strip()
    _, parent_id = parent[0]
    moved = []
    for tag, text in fields:
        if tag == "550" and "$5g" in text:
            text = f"  $3{parent_id}$5g{heading}"
        moved.append((tag, text))
    return moved
