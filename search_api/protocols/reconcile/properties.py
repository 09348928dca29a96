"""The reconciliation service's types and properties, and how a property's values are read."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from authority.model import CLC, ConceptType, Relation, Role, display_label
from engines.payloads import FullRecord
from search_api.core import display_names
from search_api.core.index import Index

ANY_TYPE = "concept"

TYPES = {
    ANY_TYPE: "任何标目 Any heading",
    **{code: f"{name.chinese} {name.english}" for code, name in display_names.TYPES.items()},
}


@dataclass(frozen=True, slots=True)
class IdAndName:
    """A type, a property or an entity, as the specification refers to one."""

    id: str
    name: str


def type_named(id: str) -> IdAndName:
    return IdAndName(id, TYPES.get(id, id))


ValueGetter = Callable[[Index, FullRecord], Iterable[str | IdAndName]]


@dataclass(frozen=True, slots=True)
class Property:
    name: str
    values: ValueGetter
    links: bool = False
    """Whether its values are entities, which can be extended in their turn."""


def _english(index: Index, record: FullRecord) -> list[str]:
    labels = [label for label in record.concept.labels if label.lang.partition("-")[0] == "en"]
    return [label.text for label in labels if label.role in (Role.PREFERRED, Role.TRANSLATION)]


def _pinyin(index: Index, record: FullRecord) -> list[str]:
    label = display_label(record.concept.labels)
    if label is None:
        return []
    person = record.concept.type is ConceptType.PERSON
    return [index.analyzer.pinyin(label.text, reading=label.reading, person=person)]


def _variants(index: Index, record: FullRecord) -> list[str]:
    return [label.text for label in record.concept.labels if label.role is Role.VARIANT]


def _class_numbers(index: Index, record: FullRecord) -> list[str]:
    numbers = [assignment.number for assignment in record.classes]
    in_clc = [number for number in numbers if number.system == CLC]
    notations = [number.notation for number in in_clc or numbers]
    if record.concept.type is ConceptType.CLASS:
        return [record.concept.notation, *notations]
    return notations


def _linked(relation: Relation) -> ValueGetter:
    def values(index: Index, record: FullRecord) -> Iterator[str | IdAndName]:
        edges = [edge for edge in record.edges if edge.relation is relation]
        concepts = index.summaries(edge.id for edge in edges if edge.id)
        for edge in edges:
            if edge.id in concepts:
                yield IdAndName(edge.id, concepts[edge.id].label)
            else:
                yield edge.label or edge.uri

    return values


def _attribute(name: str) -> ValueGetter:
    def values(index: Index, record: FullRecord) -> list[str]:
        attributes = record.concept.attributes
        return [attribute.value for attribute in attributes if attribute.name == name]

    return values


PROPERTIES = {
    "heading": Property("标目 Heading", lambda index, record: [record.concept.heading]),
    "english": Property("英文 English", _english),
    "pinyin": Property("拼音 Pinyin", _pinyin),
    "variants": Property("同义词 Variants", _variants),
    "broader": Property("上位词 Broader terms", _linked(Relation.BROADER), links=True),
    "narrower": Property("下位词 Narrower terms", _linked(Relation.NARROWER), links=True),
    "related": Property("相关词 Related terms", _linked(Relation.RELATED), links=True),
    "class": Property("分类号 Class number", _class_numbers),
    "dynasty": Property("朝代 Dynasty", _attribute("dynasty")),
    "scheme": Property("词表 Scheme", lambda index, record: [record.concept.scheme]),
    "uri": Property("URI", lambda index, record: [record.concept.uri]),
}


def values_of(index: Index, record: FullRecord, id: str) -> list[str | IdAndName]:
    return list(dict.fromkeys(filter(None, PROPERTIES[id].values(index, record))))
