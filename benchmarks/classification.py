"""How often /classify offers the cataloguer's class, beside a linear SVM on TF-IDF.

python -m benchmarks.classification --data FOLDER CATALOGUES

FOLDER has the CLC indexed and no works; it is copied, not changed. A fifth of each catalogue is
held out, and the rest is loaded for /classify and given to the SVM to train on. The SVM needs
`pip install ".[bench]"`.
"""

import argparse
import random
import re
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path
from statistics import mean

from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.svm import LinearSVC

from analyzers.clc.notation import normalize
from authority.model import Work
from authority.records import WorkRecord
from benchmarks.catalogues import CATALOGUES, read_catalogue
from benchmarks.tables import markdown_table
from engines.connect import open_engine
from indexer.pipeline import Indexer
from search_api.core.index import Index
from search_api.operations.classify import classify

LENGTHS = (3, 4)
_TRIES = 5

Offers = Sequence[Sequence[str]]
"""For each held-out work, the numbers offered for it, in order."""


def start_of(number: str, length: int) -> str:
    return re.sub("[^A-Z0-9]", "", normalize(number))[:length]


def agreement(works: Sequence[Work], offers: Offers, length: int) -> float:
    """How often a work's number starts as one of the first five distinct starts offered."""

    def agrees(work: Work, offered: Iterable[str]) -> bool:
        starts = list(dict.fromkeys(start_of(number, length) for number in offered))
        return start_of(work.classes[0].notation, length) in starts[:_TRIES]

    return mean(map(agrees, works, offers))


def svm_offers(known: Sequence[Work], held_out: Sequence[Work], length: int) -> Offers:
    known = [work for work in known if work.classes]
    vectorizer = TfidfVectorizer(analyzer="char", ngram_range=(1, 3))
    titles = vectorizer.fit_transform(work.title for work in known)
    starts = [start_of(work.classes[0].notation, length) for work in known]
    model = LinearSVC(random_state=0).fit(titles, starts)
    scores = model.decision_function(vectorizer.transform(work.title for work in held_out))
    return [list(model.classes_[row.argsort()[::-1][:_TRIES]]) for row in scores]


def offers_of(index: Index, held_out: Sequence[Work], *, abstracts: bool = False) -> Offers:
    offers = []
    for work in held_out:
        abstract = " ".join(note.text for note in work.notes) if abstracts else ""
        suggested = classify(index, work.title, abstract=abstract)
        offers.append([suggestion.notation for suggestion in suggested.classes])
    return offers


def measure(data: Path, catalogue: list[Work], seed: int) -> dict[str, str]:
    """Each method's figure at three characters, with that at four in brackets."""
    random.Random(seed).shuffle(catalogue)
    fifth = len(catalogue) // 5
    known, held_out = catalogue[fifth:], [work for work in catalogue[:fifth] if work.classes]
    offers = {}
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copytree(data, Path(folder) / "data"))
        with closing(open_engine(None, copy)) as engine:
            offers["/classify, no works loaded"] = offers_of(Index(engine.snapshot()), held_out)
            Indexer(copy, engine).add_works(map(WorkRecord, known))
            index = Index(engine.snapshot())
            offers["/classify"] = offers_of(index, held_out)
            offers["/classify, with any abstract"] = offers_of(index, held_out, abstracts=True)
    figures = {
        method: [agreement(held_out, offered, length) for length in LENGTHS]
        for method, offered in offers.items()
    }
    figures["Linear SVM"] = [
        agreement(held_out, svm_offers(known, held_out, length), length) for length in LENGTHS
    ]
    cells = {method: f"{three:.1%} ({four:.1%})" for method, (three, four) in figures.items()}
    return {"Held out": f"{len(held_out):,}", **cells}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("catalogues", type=Path)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    columns = [
        measure(arguments.data, read_catalogue(arguments.catalogues / file), arguments.seed)
        for file in CATALOGUES.values()
    ]
    rows = [[method, *(column[method] for column in columns)] for method in columns[0]]
    print(markdown_table(["", *CATALOGUES], rows))


if __name__ == "__main__":
    main()
