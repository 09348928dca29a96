"""The service's types and properties."""

from collections.abc import Callable, Iterable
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
    labels = [one for one in record.concept.labels if one.lang.partition("-")[0] == "en"]
    return [one.text for one in labels if one.role in (Role.PREFERRED, Role.TRANSLATION)]


def _pinyin(index: Index, record: FullRecord) -> list[str]:
    label, person = display_label(record.concept.labels), record.concept.type is ConceptType.PERSON
    return (
        [index.analyzer.pinyin(label.text, reading=label.reading, person=person)] if label else []
    )


def _variants(index: Index, record: FullRecord) -> list[str]:
    return [one.text for one in record.concept.labels if one.role is Role.VARIANT]


def _class_numbers(index: Index, record: FullRecord) -> list[str]:
    own = [record.concept.notation] if record.concept.type is ConceptType.CLASS else []
    numbers = [one.number for one in record.classes]
    in_clc = [one for one in numbers if one.system == CLC]
    return own + [one.notation for one in in_clc or numbers]


def _linked(relation: Relation) -> ValueGetter:
    def values(index: Index, record: FullRecord) -> list[str | IdAndName]:
        edges = [edge for edge in record.edges if edge.relation is relation]
        concepts = index.summaries(edge.id for edge in edges if edge.id)
        return [
            IdAndName(edge.id, concepts[edge.id].label)
            if edge.id in concepts
            else edge.label or edge.uri
            for edge in edges
        ]

    return values


def _attribute(name: str) -> ValueGetter:
    return lambda index, record: [
        one.value for one in record.concept.attributes if one.name == name
    ]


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
