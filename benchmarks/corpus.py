"""A seeded CNMARC authority file of realistic shape, composed from jieba's dictionary.

The headings are synthetic: words are drawn by their frequency and joined. Half the records are
persons, two fifths are topics in a deep hierarchy, and the rest are places and organisations.
Its works are books on those topics.

    python -m benchmarks.corpus 100000 corpus.iso
"""

import random
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import accumulate
from pathlib import Path

from pypinyin import lazy_pinyin

from analyzers.clc.notation import MAIN_CLASSES
from analyzers.folding import is_everyday, is_hanzi

Field = tuple[str, str]

_TOP_TERMS = 200
_TITLES = ("{}研究", "{}与{}", "{}的{}问题", "{}概论", "{}中的{}")
_DYNASTIES = ("23", "25", "29", "30", "31", "32")


class Words:
    """Words of some parts of speech, drawn by the square root of their frequency."""

    def __init__(self, weighted: list[tuple[str, int]], rng: random.Random) -> None:
        self._words = [word for word, _ in weighted]
        self._weights = list(accumulate(frequency**0.5 for _, frequency in weighted))
        self._rng = rng

    def draw(self, count: int = 1) -> list[str]:
        return self._rng.choices(self._words, cum_weights=self._weights, k=count)


def _dictionary(*kinds: str) -> list[tuple[str, int]]:
    spec = find_spec("jieba")
    assert spec is not None
    lines = Path(str(spec.origin)).with_name("dict.txt").read_text(encoding="utf-8").splitlines()
    words = []
    for word, frequency, kind in map(str.split, lines):
        if kind not in kinds or not 2 <= len(word) <= 4:
            continue
        if all(is_hanzi(char) and is_everyday(char) for char in word):
            words.append((word, int(frequency)))
    return words


@cache
def _reading(word: str) -> str:
    return " ".join(lazy_pinyin(word))


class Corpus:
    def __init__(self, seed: int = 1) -> None:
        self.rng = rng = random.Random(seed)
        names = [name for name, frequency in _dictionary("nr") if len(name) == 3 and frequency > 2]
        self._surnames = Words([(name[0], 1) for name in names], rng)
        self._given = Words([(char, 1) for name in names for char in name[1:]], rng)
        self._nouns = Words(_dictionary("n", "vn", "nz"), rng)
        self._places = Words(_dictionary("ns"), rng)
        self._topics: list[tuple[str, list[str], str]] = []
        self._taken: set[str] = set()

    def records(self, count: int) -> Iterator[tuple[str, list[Field]]]:
        """Each record's entity type, for leader/09, and its fields."""
        for number in range(1, count + 1):
            record_id = f"B{number:07}"
            makers = (self._person, self._topic, self._place, self._organization)
            (make,) = self.rng.choices(makers, (50, 40, 4, 6))
            kind, fields = make(record_id)
            coded = [("001", record_id), ("100", "  $a20260101achiy50      ea0"), ("152", "  $bCT")]
            origin = ("801", " 0$aCN$bBENCH$c20260101")
            yield kind, sorted([*coded, *fields, origin], key=tag_of)

    def works(self, count: int) -> Iterator[list[Field]]:
        """The fields of books on the topics that `records` has made."""
        for number in range(1, count + 1):
            topics = self.rng.sample(self._topics, self.rng.choice((1, 1, 2)))
            _, words, notation = topics[0]
            yield [
                ("001", f"W{number:07}"),
                ("200", f"1 $a{self.title(words)}"),
                ("210", f"  $d{self.rng.randrange(1950, 2026)}"),
                *(("606", f"0 $a{''.join(heading)}") for _, heading, _ in topics),
                ("690", f"  $a{notation}$v5"),
            ]

    def title(self, words: Sequence[str] = ()) -> str:
        """A title on the topic of these words, or on any."""
        subject = "".join(words or self.rng.choice(self._topics)[1])
        return self.rng.choice(_TITLES).format(subject, *self._nouns.draw())

    def _person(self, _: str) -> tuple[str, list[Field]]:
        surname = self._surnames.draw()
        name = surname + self._given.draw(self.rng.choice((1, 2, 2, 2)))
        born = self.rng.randrange(600, 2000)
        dates = f"{born}-{born + self.rng.randrange(30, 90)}" if born < 1930 else f"{born}-"
        fields = [
            ("200", f" 0$a{''.join(name)}$f{dates}"),
            ("200", f" 0$7ba$a{' '.join(map(_reading, name))}"),
            ("400", f" 0$5e$a{''.join(surname + self._given.draw(2))}"),
            ("300", f"0 $a从事{'、'.join(self._nouns.draw(2))}研究。"),
        ]
        if born < 1900:
            fields.append(("169", f"  $b{self.rng.choice(_DYNASTIES)}"))
        return "a", fields

    def _topic(self, record_id: str) -> tuple[str, list[Field]]:
        rng, topics = self.rng, self._topics
        fields: list[Field] = []
        if len(topics) < _TOP_TERMS:
            words, notation = self._unique([]), rng.choice(list(MAIN_CLASSES))
        else:
            # A random earlier term as parent gives a tree about twelve levels deep on average.
            parent_id, parent_words, notation = rng.choice(topics)
            words = self._unique(parent_words[-1:])
            fields.append(("550", f"  $3{parent_id}$5g$a{''.join(parent_words)}"))
            for odds, control in ((0.03, "$5g"), (0.3, "")):
                other_id, other_words, _ = rng.choice(topics)
                if rng.random() < odds and other_id != parent_id:
                    fields.append(("550", f"  $3{other_id}{control}$a{''.join(other_words)}"))
        digits = [char for char in notation if char.isdigit()]
        if len(digits) < 3:
            notation += str(rng.randrange(1, 10))
        topics.append((record_id, words, notation))
        variants = (self._nouns.draw(2) for _ in range(rng.choice((1, 1, 2))))
        return "j", [
            *_heading("250", "  ", words),
            *(("450", f"  $a{''.join(variant)}") for variant in variants),
            *fields,
            ("690", f"  $a{notation}$v5"),
        ]

    def _place(self, _: str) -> tuple[str, list[Field]]:
        words = [*self._places.draw(), *self._given.draw(2), self.rng.choice("县镇村山河")]
        return "c", [*_heading("215", "  ", words), ("415", f"  $a{''.join(words[1:])}")]

    def _organization(self, _: str) -> tuple[str, list[Field]]:
        body = self.rng.choice(("研究所", "学会", "出版社", "公司", "大学", "委员会"))
        words = [*self._places.draw(), *self._nouns.draw(2), body]
        short = "".join(word[0] for word in words[:-1]) + body
        return "b", [*_heading("210", "02", words), ("410", f"02$5d$a{short}")]

    def _unique(self, head: list[str]) -> list[str]:
        """A new topical heading that often ends as its broader term does."""
        words = self._nouns.draw()
        words += head if self.rng.random() < 0.6 else self._nouns.draw()
        while "".join(words) in self._taken:
            words = self._nouns.draw() + words
        self._taken.add("".join(words))
        return words


def tag_of(field: Field) -> str:
    return field[0]


def _heading(tag: str, indicators: str, words: list[str]) -> list[Field]:
    reading = " ".join(map(_reading, words))
    return [(tag, f"{indicators}$a{''.join(words)}"), (tag, f"{indicators}$7ba$a{reading}")]


def iso2709(kind: str, fields: list[Field], status: str = "n") -> bytes:
    return _record(f"{status}x  {kind}", fields)


def _record(codes: str, fields: list[Field]) -> bytes:
    """`codes` are leader/05 to 09."""
    directory, data = b"", b""
    for tag, text in fields:
        field = text.replace("$", "\x1f").encode() + b"\x1e"
        directory += f"{tag}{len(field):04}{len(data):05}".encode()
        data += field
    base = 24 + len(directory) + 1
    leader = f"{base + len(data) + 1:05}{codes}22{base:05}   45  "
    return leader.encode() + directory + b"\x1e" + data + b"\x1d"


def write_corpus(path: Path, count: int, seed: int = 1) -> Corpus:
    corpus = Corpus(seed)
    with path.open("wb") as out:
        out.writelines(iso2709(*record) for record in corpus.records(count))
    return corpus


def write_works(path: Path, corpus: Corpus, count: int) -> None:
    with path.open("wb") as out:
        out.writelines(_record("nam0 ", fields) for fields in corpus.works(count))


if __name__ == "__main__":
    write_corpus(Path(sys.argv[2]), int(sys.argv[1]))
