"""How well a reader's words find classes and works, beside a plain BM25 keyword search.

python -m benchmarks.retrieval --data FOLDER CATALOGUES

FOLDER has the CLC indexed, and the works of CATALOGUES/books.csv and papers.csv.gz.
"""

import argparse
import csv
import random
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from statistics import mean

from analyzers.clc.notation import normalize
from analyzers.folding import fold
from authority.model import Work
from benchmarks.catalogues import CATALOGUES, read_catalogue
from benchmarks.tables import markdown_table
from engines.connect import open_engine
from search_api.core.index import Index
from search_api.operations.search import search
from search_api.operations.works import works

FURTHER_QUERIES = Path(__file__).with_name("subject-queries.tsv")
"""Model-written and model-labelled."""

_DEPTH = 100

Finder = Callable[[str, int], list[str]]
"""Gives the IDs of the first so many works for a query."""
Subjects = Sequence[tuple[str, str]]


class KeywordSearch:
    """SQLite's BM25 over jieba's words in titles, keywords and abstracts. Any word may match."""

    def __init__(self, index: Index, catalogue: Sequence[Work]) -> None:
        self._analyzer = index.analyzer
        self._db = sqlite3.connect(":memory:")
        self._db.execute("CREATE VIRTUAL TABLE works USING fts5(id UNINDEXED, text)")
        for work in catalogue:
            texts = [work.title, *(part.text for part in (*work.subjects, *work.notes))]
            words = " ".join(self._words(" ".join(texts)))
            self._db.execute("INSERT INTO works VALUES (?, ?)", (work.id, words))

    def _words(self, text: str) -> list[str]:
        return [word for word in map(fold, self._analyzer.words(text)) if word]

    def find(self, query: str, limit: int) -> list[str]:
        any_word = " OR ".join(f'"{word}"' for word in self._words(query))
        if not any_word:
            return []
        statement = "SELECT id FROM works WHERE works MATCH ? ORDER BY rank LIMIT ?"
        return [key for (key,) in self._db.execute(statement, (any_word, limit))]


def read_subjects(path: Path) -> Subjects:
    with path.open(encoding="utf-8", newline="") as file:
        return [(row["query"], row["class"]) for row in csv.DictReader(file, delimiter="\t")]


def first_classes(index: Index, query: str, scheme: Sequence[str] = ()) -> list[str]:
    hits = search(index, query, filters={"scheme": scheme}, limit=5, facets=()).items
    return [normalize(hit.notation) for hit in hits if hit.scheme == "clc"]


def subject_finds_class(index: Index, subjects: Subjects) -> float:
    return mean(number in first_classes(index, query) for query, number in subjects)


def title_finds_class(index: Index, books: Sequence[Work]) -> float:
    def agrees(book: Work) -> bool:
        starts = {number[:2] for number in first_classes(index, book.title, ["clc"])}
        return normalize(book.classes[0].notation)[:2] in starts

    return mean(map(agrees, books))


def keyword_finds_papers(find: Finder, papers_by_keyword: dict[str, set[str]]) -> float:
    found = [papers & set(find(keyword, _DEPTH)) for keyword, papers in papers_by_keyword.items()]
    reachable = [min(len(papers), _DEPTH) for papers in papers_by_keyword.values()]
    return sum(map(len, found)) / sum(reachable)


def title_finds_work(find: Finder, sample: Sequence[Work]) -> float:
    return mean(work.id in find(work.title, 3) for work in sample)


def by_class(find: Finder, subjects: Subjects, catalogue: Sequence[Work]) -> tuple[float, float]:
    """Precision at 10 and recall at 100, where a work is relevant if it is in the query's class.

    Works without a class number cannot be judged, and are passed over.
    """
    numbers = {
        work.id: tuple(normalize(number.notation) for number in work.classes)
        for work in catalogue
        if work.classes
    }
    precisions, recalls = [], []
    for query, wanted in subjects:
        relevant = {key for key in numbers if any(own.startswith(wanted) for own in numbers[key])}
        if relevant:
            judged = [key for key in find(query, 3 * _DEPTH) if key in numbers]
            precisions.append(len(relevant.intersection(judged[:10])) / min(len(relevant), 10))
            recalls.append(len(relevant.intersection(judged[:_DEPTH])) / min(len(relevant), _DEPTH))
    return mean(precisions), mean(recalls)


def report(index: Index, folder: Path, size: int, seed: int) -> str:
    chance = random.Random(seed)
    books = read_catalogue(folder / CATALOGUES["books"])
    catalogue = books + read_catalogue(folder / CATALOGUES["papers"])
    subjects, further = (
        read_subjects(folder / "subject-queries.tsv"),
        read_subjects(FURTHER_QUERIES),
    )
    papers_by_keyword = defaultdict(set)
    for work in catalogue:
        for subject in work.subjects:
            papers_by_keyword[subject.text].add(work.id)
    keywords = chance.sample(sorted(papers_by_keyword), min(size, len(papers_by_keyword)))
    sampled_keywords = {keyword: papers_by_keyword[keyword] for keyword in keywords}
    titles = chance.sample(catalogue, min(size, len(catalogue)))
    sampled_books = chance.sample(books, min(size, len(books)))

    def finder(**options: object) -> Finder:
        def find(query: str, limit: int) -> list[str]:
            found = works(index, query, limit=limit, facet_limit=0, **options)
            return [work.id for work in found.items]

        return find

    finders = {
        "/works": finder(),
        "/works, no narrower terms or classes": finder(narrower=0),
        "BM25": KeywordSearch(index, catalogue).find,
    }
    works_rows = []
    for name, find in finders.items():
        figures = [
            keyword_finds_papers(find, sampled_keywords),
            title_finds_work(find, titles),
            *by_class(find, [*subjects, *further], catalogue),
        ]
        works_rows.append([name, *(f"{figure:.1%}" for figure in figures)])
    search_rows = [
        [
            "A subject has its class",
            str(len(subjects)),
            f"{subject_finds_class(index, subjects):.1%}",
        ],
        [
            "The same, further subjects",
            str(len(further)),
            f"{subject_finds_class(index, further):.1%}",
        ],
        [
            "A title has a class that starts as its own",
            f"{len(sampled_books):,}",
            f"{title_finds_class(index, sampled_books):.1%}",
        ],
    ]
    works_header = ["", "by keyword", "by title", "precision at 10", "recall by class"]
    search_header = ["/search, in the first five", "queries", "found"]
    tables = markdown_table(search_header, search_rows), markdown_table(works_header, works_rows)
    return "\n\n".join(tables)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catalogues", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--sample", type=int, default=1_000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with closing(open_engine(None, arguments.data)) as engine:
        index = Index(engine.snapshot())
        print(report(index, arguments.catalogues, arguments.sample, arguments.seed))


if __name__ == "__main__":
    main()
