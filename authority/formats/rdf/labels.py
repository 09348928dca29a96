"""From literals and their language tags to labels, readings and plain text."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache

from msgspec.structs import replace

from analyzers.folding import has_hanzi
from authority.formats.rdf.graph import RdfGraph, RdfNode
from authority.formats.rdf.statements import RESOURCE
from authority.formats.rdf.vocabulary import LABELS
from authority.model import Label, Role

PINYIN = "pinyin"
ROMAN_NAME = "@zh-Latn-x-name"
"""How an export tags a romanised label. Plain zh-Latn would make it the heading's reading."""
MAX_MATCHED_READINGS = 100
"""With more readings than this, a concept's are not each tried against each of its labels."""

_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
_CHINESE = frozenset({"zh", "zho", "chi", "cmn"})
_SCRIPT_OF_REGION = {"CN": "Hans", "SG": "Hans", "TW": "Hant", "HK": "Hant", "MO": "Hant"}
_NAMES = ("dct:title", "skos:prefLabel", "rdfs:label", "*:name")


def clean(text: str) -> str:
    if not text.isprintable():
        text = _CONTROLS.sub("", text)
    return unicodedata.normalize("NFC", text).strip()


@lru_cache(maxsize=1024)
def language_of(tag: str) -> tuple[str, str]:
    """The language and script of a statement's tag. The language of a reading is `PINYIN`."""
    if not tag.startswith("@"):
        return "", ""
    language, *rest = re.split("[-_]", tag[1:].lower())
    if language == PINYIN or (language in _CHINESE and (PINYIN in rest or rest == ["latn"])):
        return PINYIN, ""
    script = ""
    if rest and len(rest[0]) == 4 and rest[0].isalpha():
        script = rest.pop(0).title()
    rest = [part.upper() if len(part) == 2 else part for part in rest]
    if language in _CHINESE:
        return "zh", script or _SCRIPT_OF_REGION.get("".join(rest[:1]), "")
    if language == "und":
        return "", script
    return "-".join([language, *rest]), script


def preference(tag: str) -> int:
    """Sorts Chinese first, then untagged text, then English."""
    return {"zh": 0, "": 1, "en": 2}.get(language_of(tag)[0].partition("-")[0], 3)


def name_of(node: RdfNode, terms: tuple[str, ...] = _NAMES) -> str:
    """One text for a resource that is not a concept: a scheme, an agent, a link's target."""
    names = []
    for term in terms:
        names += [(text, tag) for text, tag in node.literals(term) if text.strip()]
    text, _ = min(names, key=lambda name: preference(name[1]), default=("", ""))
    return clean(text)


def labels_of(graph: RdfGraph, node: RdfNode) -> tuple[Label, ...]:
    labels: dict[tuple[str, str, str], Label] = {}
    readings: list[str] = []
    literals = sorted(_literals(graph, node), key=_label_order)
    has_heading = any(
        role is Role.PREFERRED and not _is_romanised(tag) for role, _, tag in literals
    )
    for role, value, tag in literals:
        if not (text := " ".join(clean(value).split("\n"))):
            continue
        lang, script = language_of(tag)
        if lang == PINYIN:
            readings.append(text)
            continue
        if has_heading and role is Role.PREFERRED and _is_romanised(tag):
            role = Role.VARIANT
        labels.setdefault((text, lang, script), Label(text, role, lang, script))
    named = sorted(labels.values(), key=lambda label: label.role is not Role.PREFERRED)
    named = _with_translations(named)
    if readings:
        named = _with_readings(named, list(dict.fromkeys(readings)))
    return tuple(named)


def _is_romanised(tag: str) -> bool:
    """Chinese in pinyin, Wade-Giles and the like."""
    return language_of(tag) in ((PINYIN, ""), ("zh", "Latn")) and tag.lower() != ROMAN_NAME.lower()


def _label_order(literal: tuple[Role, str, str]) -> tuple[bool, int]:
    role, _, tag = literal
    return role is not Role.PREFERRED, preference(tag)


def _literals(graph: RdfGraph, node: RdfNode) -> Iterator[tuple[Role, str, str]]:
    for term, role in LABELS.items():
        for value, tag in node.values.get(term, ()):
            if tag == RESOURCE:
                for text, language in graph.node(value).literals("skosxl:literalForm"):
                    yield role, text, language
            else:
                yield role, value, tag
    if "skos:prefLabel" not in node.values and "skosxl:prefLabel" not in node.values:
        # A deprecated MADS authority is a variant, and has only a variant's label.
        plain = node.literals("rdfs:label") or node.literals("dct:title")
        for value, tag in plain or node.literals("skosxl:literalForm"):
            yield Role.PREFERRED, value, tag


def _with_translations(labels: list[Label]) -> list[Label]:
    """CNKOS §6.1: an alternative label in a language without a preferred one is a translation."""
    if len(labels) < 2:
        return labels
    headed = {_language(label) for label in labels if label.role is Role.PREFERRED}
    if not headed or "" in headed:
        return labels
    for index, label in enumerate(labels):
        is_foreign = label.lang and _language(label) not in headed
        if (
            label.role is Role.VARIANT
            and is_foreign
            and (label.lang, label.script) != ("zh", "Latn")
        ):
            labels[index] = replace(label, role=Role.TRANSLATION)
    return labels


def _language(label: Label) -> str:
    language = label.lang.partition("-")[0]
    if not language and has_hanzi(label.text):
        return "zh"
    return language


def _with_readings(labels: list[Label], readings: list[str]) -> list[Label]:
    """§6.5: a lone reading is the heading's. Several go to the labels that can be read so."""
    unread = [
        index
        for index, label in enumerate(labels)
        if _language(label) == "zh" and has_hanzi(label.text)
    ]
    for reading in readings:
        candidates: Iterable[int] = ()
        if 1 < len(readings) <= MAX_MATCHED_READINGS:
            candidates = (index for index in unread if _can_read(labels[index].text, reading))
        elif reading == readings[0]:
            candidates = unread
        index = next(iter(candidates), None)
        if index is None:
            labels.append(Label(reading, Role.VARIANT if labels else Role.PREFERRED, "zh", "Latn"))
        else:
            labels[index] = replace(labels[index], reading=reading)
            unread.remove(index)
    return labels


def _can_read(text: str, reading: str) -> bool:
    from analyzers.analyzer import analyzer_for  # Few files need the dictionaries.

    return analyzer_for().can_read(text, reading)
