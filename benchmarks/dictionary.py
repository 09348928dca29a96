"""How many of CC-CEDICT's words, indexed as headings, match its pinyin and traditional forms.

python -m benchmarks.dictionary cc-cedict.txt.gz
"""

import gzip
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from pypinyin import lazy_pinyin

from analyzers.folding import is_hanzi, to_simplified
from authority.model import Concept, Label
from authority.records import Record
from benchmarks.tables import markdown_table, percent, share
from engines.connect import open_engine
from engines.query import Term
from indexer.pipeline import Indexer
from search_api.core.index import Index
from search_api.matching.best_matches import best_matches

_ENTRY = re.compile(r"^([^#\s]\S+) (\S+) \[(.*?)\]", re.MULTILINE)


class Word(NamedTuple):
    traditional: str
    simplified: str
    pinyin: str


def read_words(path: Path) -> list[Word]:
    """The entries of two or more characters, all hanzi, with their pinyin as one types it."""
    text = gzip.decompress(path.read_bytes()).decode()
    words = []
    for traditional, simplified, pinyin in _ENTRY.findall(text):
        if all(map(is_hanzi, simplified)):
            letters = re.sub("[^a-z]", "", pinyin.lower().replace("u:", "v"))
            words.append(Word(traditional=traditional, simplified=simplified, pinyin=letters))
    return words


def shares_matched(words: Sequence[Word], folder: Path) -> tuple[float, float]:
    """By pinyin and by traditional form. A correction does not count as a match."""
    engine = open_engine(None, folder)
    concepts = []
    for number, word in enumerate(words):
        concepts.append(Concept(scheme="d", local_id=str(number), labels=(Label(word.simplified),)))
    Indexer(folder, engine).add(map(Record, concepts))
    index = Index(engine.snapshot())

    def matches(number: int, typed: str) -> bool:
        found = best_matches(index, typed, 1, within=Term("id", f"d:{number}"), loose=False)
        return any(match.by != "correction" for _, match in found)

    by_pinyin = share(matches(number, word.pinyin) for number, word in enumerate(words))
    by_form = share(matches(number, word.traditional) for number, word in enumerate(words))
    return by_pinyin, by_form


def main() -> None:
    words = read_words(Path(sys.argv[1]))
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        by_pinyin, by_form = shares_matched(words, Path(folder))
    pypinyin = share("".join(lazy_pinyin(word.simplified)) == word.pinyin for word in words)
    opencc = share(to_simplified(word.traditional) == word.simplified for word in words)
    rows = [
        ["its listed pinyin", percent(by_pinyin), percent(pypinyin)],
        ["its traditional form", percent(by_form), percent(opencc)],
    ]
    print(markdown_table([f"{len(words):,} words, by", "guifan", "pypinyin or OpenCC alone"], rows))


if __name__ == "__main__":
    main()
