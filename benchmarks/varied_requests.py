"""Seeded suggest, search, expand and resolve requests, made from the labels of a vocabulary."""

import json
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks import wire
from benchmarks.typing_manners import MANNERS, full_pinyin

_SENTENCES = (
    "关于{}和{}的书",
    "{} {}",
    "{}或{}",
    "{}在{}中的应用",
    "我想找{}方面的资料",
    "books about {} and {}",
    '"{}"',
)
_QUALIFIED = ("{} ({})", "{}（{}）", "{}({})")
_SEPARATORS = ("—", "--", "-", " -- ", "－", "——")
_DEPTHS = (0, 1, 2, "all")

_OPTIONS: dict[str, dict[str, Sequence[object]]] = {
    "suggest": {"limit": (1, 5, 20)},
    "search": {
        "sort": ("filing",),
        "limit": (5, 50),
        "offset": (3, 20),
        "narrower": _DEPTHS,
        "broader": _DEPTHS,
        "related": (1,),
        "facet_limit": (3, 30),
    },
    "expand": {
        "narrower": _DEPTHS,
        "broader": _DEPTHS,
        "related": (1, 2),
        "mapped": (1,),
        "related_from": ("all",),
        "limit": (5, 50),
        "format": ("elasticsearch", "cql", "ccl"),
        "both_scripts": ("true",),
        "class_field": ("clc",),
    },
    "resolve": {},
}
_OPTION_SHARE = 0.2
"""How often each option is given."""


@dataclass(frozen=True)
class Request:
    operation: str
    kind: str
    """How its text was made from the labels."""
    text: str
    options: dict[str, Any]

    def encode(self) -> bytes:
        path = f"/api/v1/{self.operation}"
        if self.operation != "resolve":
            return wire.get(path, q=self.text, **self.options)
        body = {"headings": [self.text], **self.options}
        if language := body.pop("lang", ""):
            path += f"?lang={language}"
        return wire.post(path, body)

    def __str__(self) -> str:
        options = [f"{name}={value}" for name, value in self.options.items()]
        return " ".join([self.operation, repr(self.text), *options, f"({self.kind})"])


def read_concepts(export: Path) -> list[dict[str, Any]]:
    """The concepts with labels in a JSON Lines export, in an order that the export does not set."""
    concepts = []
    with export.open(encoding="utf-8") as lines:
        for line in lines:
            concept = json.loads(line).get("concept")
            if concept and concept["labels"]:
                concepts.append(concept)
    return sorted(concepts, key=_concept_id)


def _concept_id(concept: dict[str, Any]) -> str:
    return f"{concept['scheme']}:{concept['local_id']}"


class RequestGenerator:
    """Draws a scheme first, so that a large classification does not crowd out a thesaurus."""

    def __init__(self, concepts: Sequence[dict[str, Any]], seed: int) -> None:
        self._random = random.Random(seed)
        self._concepts: dict[str, list[dict[str, Any]]] = {}
        self._labels: dict[str, list[str]] = {}
        self._notations: list[str] = []
        self._english: list[str] = []
        self._qualified: list[str] = []
        for concept in concepts:
            self._add(concept)

        self._kinds: dict[str, Callable[[], str | None]] = {
            "label": self._label,
            "prefix": lambda: self._prefix(self._label()),
            "pinyin prefix": lambda: self._prefix(full_pinyin(self._label())),
            "mistyped": self._mistyped,
            "ID": lambda: _concept_id(self._concept()),
            "class number": lambda: self._any_of(self._notations),
            "unlisted class number": self._unlisted_number,
            "English": lambda: self._any_of(self._english),
            "English, other number": self._other_number,
            "qualified": lambda: self._any_of(self._qualified),
            "without its qualifier": self._unqualified,
            "with another qualifier": lambda: self._fill(_QUALIFIED),
            "subdivided": self._subdivided,
            "sentence": lambda: self._fill(_SENTENCES),
        }

    def requests(self, operations: Sequence[str], count: int) -> list[Request]:
        return [self._request(operations[number % len(operations)]) for number in range(count)]

    def _add(self, concept: dict[str, Any]) -> None:
        self._concepts.setdefault(concept["scheme"], []).append(concept)
        if concept.get("notation"):
            self._notations.append(concept["notation"])
        texts = [label["text"] for label in concept["labels"]]
        # A term that is only linked to has no record of its own, but can be searched for.
        texts += [link["label"] for link in concept.get("links", ()) if link.get("label")]
        self._labels.setdefault(concept["scheme"], []).extend(texts)
        for text in texts:
            if text.isascii():
                self._english.append(text)
            if text.endswith((")", "）")):
                self._qualified.append(text)

    def _request(self, operation: str) -> Request:
        text = None
        while not text:
            kind = self._random.choice([*self._kinds, *MANNERS])
            text = MANNERS[kind](self._label()) if kind in MANNERS else self._kinds[kind]()
        return Request(operation=operation, kind=kind, text=text, options=self._options(operation))

    def _options(self, operation: str) -> dict[str, Any]:
        concept = self._concept()
        choices = {**_OPTIONS[operation], "lang": ("en",), "scheme": (concept["scheme"],)}
        if operation != "expand":
            choices["type"] = (concept.get("type", "topic"),)
        options = {}
        for name, values in choices.items():
            if self._random.random() < _OPTION_SHARE:
                options[name] = self._random.choice(values)
        return options

    def _concept(self) -> dict[str, Any]:
        scheme = self._random.choice(list(self._concepts))
        return self._random.choice(self._concepts[scheme])

    def _label(self) -> str:
        scheme = self._random.choice(list(self._labels))
        return self._random.choice(self._labels[scheme])

    def _any_of(self, texts: Sequence[str]) -> str:
        return self._random.choice(texts) if texts else ""

    def _prefix(self, text: str) -> str:
        return text[: self._random.randint(1, max(len(text) - 1, 1))]

    def _mistyped(self) -> str:
        characters = list(self._label())
        characters[self._random.randrange(len(characters))] = self._random.choice(self._label())
        return "".join(characters)

    def _unlisted_number(self) -> str:
        notation = self._any_of(self._notations)
        if not notation:
            return ""
        return notation + self._random.choice(("9", ".99", "-43", "(2)"))

    def _other_number(self) -> str:
        label = self._any_of(self._english)
        if not label or label.endswith("s"):
            return label.removesuffix("s")
        return label + "s"

    def _unqualified(self) -> str:
        label = self._any_of(self._qualified).replace("（", "(")
        return label.partition("(")[0].strip()

    def _subdivided(self) -> str:
        parts = [self._label() for _ in range(self._random.choice((2, 2, 3)))]
        return self._random.choice(_SEPARATORS).join(parts)

    def _fill(self, templates: Sequence[str]) -> str:
        return self._random.choice(templates).format(self._label(), self._label())
