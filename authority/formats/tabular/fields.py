"""The fields of a flat record, which are a note's properties and a spreadsheet's columns."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache

from analyzers.folding import fold, fold_spaced
from analyzers.messages.catalogue import chinese_name
from authority.model import ConceptType, Relation, Role, Status

FlatRecord = dict[str, list[str]]
"""A flat record: the values of each field, under the field's own name."""

NAMES = {
    "id": "编号 记录号 控制号 标识号 identifier",
    "scheme": "附表代码",
    "term": "主题词 叙词 标目 正式主题词 优选词 规范名称 名称 heading descriptor prefLabel "
    "preferred-term label name",
    "pinyin": "拼音 汉语拼音",
    "english": "英文 英文名称 英译名 英文译名 英语",
    "translations": "译名 translation",
    "synonyms": "同义词 代 代项 非正式主题词 非优选词 入口词 UF used-for use-for synonym variants "
    "altLabel",
    "aliases": "别名 alias",
    "hidden": "隐藏词 hiddenLabel",
    "broadterms": "上位词 属 属项 BT broader broader-term broader-terms broadterm",
    "narrowerterms": "下位词 分 分项 NT narrower narrower-term narrower-terms narrowerterm",
    "relatedterms": "相关词 参 参项 RT related related-term related-terms relatedterm",
    "use": "用 用项",
    "subpages": "成员 members",
    "categories": "分类号 分类 中图分类 中图分类号 中图法 CLC category class classes",
    "sources": "来源 source",
    "type": "类型",
    "status": "状态",
    "top": "是否族首词",
    "notation": "类号",
    "uri": "",
    "note": "附注 备注 notes",
    "scope note": "注释 范围注释 SN",
    "definition": "定义 释义",
    "dynasty": "朝代",
    "language": "语种",
    "field": "领域",
    "country": "国别",
    "ethnic-group": "民族",
}
"""Each field's other names, in the order of export. They are folded as labels are."""

DERIVED = frozenset({"族", "族项", "族首词", "tt", "topterm", "topterms"})
"""Columns that say only what the hierarchy does."""

SYMBOLS = {
    "Y": "use",
    "D": "synonyms",
    "S": "broadterms",
    "F": "narrowerterms",
    "Z": "",
    "C": "relatedterms",
}
"""The letters of GB 13190 for 用, 代, 属, 分, 族 and 参. 族 follows from the hierarchy."""

LABELS = {
    "term": Role.PREFERRED,
    "english": Role.TRANSLATION,
    "translations": Role.TRANSLATION,
    "synonyms": Role.VARIANT,
    "aliases": Role.VARIANT,
    "hidden": Role.HIDDEN,
}
LINKS = {
    "broadterms": (Relation.BROADER, ""),
    "narrowerterms": (Relation.NARROWER, ""),
    "relatedterms": (Relation.RELATED, ""),
    "successors": (Relation.SUCCESSOR, ""),
    "predecessors": (Relation.PREDECESSOR, ""),
    "components": (Relation.COMPONENT, ""),
    "compounds": (Relation.COMPOUND, ""),
    "subpages": (Relation.MEMBER, ""),
    "member of": (Relation.MEMBER_OF, ""),
    "mapped": (Relation.MAPPED, ""),
    "exact match": (Relation.MAPPED, "exact"),
    "close match": (Relation.MAPPED, "close"),
    "broad match": (Relation.MAPPED, "broad"),
    "narrow match": (Relation.MAPPED, "narrow"),
    "related match": (Relation.MAPPED, "related"),
}
NOTES = {"note": "general", "scope note": "scope", "definition": "definition"}
ATTRIBUTES = ("dynasty", "language", "field", "country", "ethnic-group")

SINGLE = frozenset({"id", "scheme", "term", "pinyin", "type", "status", "top", "notation", "uri"})
"""The fields that hold one value."""

_TYPE_NAMES = {
    ConceptType.TOPIC: "term subject concept 主题 主题词 普通主题 普通主题词",
    ConceptType.PERSON: "人名 人物 个人 个人名称",
    ConceptType.FAMILY: "家族 家族名称",
    ConceptType.ORGANIZATION: "organisation 机构 团体 机构名称 团体名称",
    ConceptType.MEETING: "会议 会议名称",
    ConceptType.PLACE: "地名 地点 地理名称",
    ConceptType.TITLE: "题名 统一题名 作品",
    ConceptType.GENRE: "体裁 形式",
    ConceptType.TIME: "时间 时代 年代",
    ConceptType.EVENT: "事件",
    ConceptType.CLASS: "类目",
}
TYPES = {kind.value: kind for kind in ConceptType} | {
    name: kind for kind, names in _TYPE_NAMES.items() for name in names.split()
}
TYPES |= {chinese_name("type", kind): kind for kind in ConceptType}
STATUSES = {status.value: status for status in Status} | {
    "正式": Status.ESTABLISHED,
    "临时": Status.PROVISIONAL,
    "暂定": Status.PROVISIONAL,
    "停用": Status.DEPRECATED,
    "废弃": Status.DEPRECATED,
}
STATUSES |= {chinese_name("status", status): status for status in Status}
_VALUE_NAMES: dict[str, Mapping[str, str]] = {
    "type": TYPES,
    "status": STATUSES,
    "top": {"是": "true"},
}

_QUALIFIED = re.compile(r"(note|attribute|identifier|categories):(.+)")
_LANGUAGE = re.compile(r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*")


@cache
def _fields() -> dict[str, str]:
    return {fold(field): field for field in LINKS} | {
        fold(name): field for field, others in NAMES.items() for name in (field, *others.split())
    }


@lru_cache(maxsize=4096)
def field_named(name: str) -> str | None:
    """The field that a property or a column stands for.

    A field may carry a language (`synonyms@en`) or a kind (`note:history`, `categories:ddc`).
    """
    if _QUALIFIED.fullmatch(name):
        return name
    name = unicodedata.normalize("NFKC", name).strip(" *:\ufeff")
    base, _, lang = name.partition("@")
    if _LANGUAGE.fullmatch(lang):
        field = _fields().get(fold(base))
        if field in LABELS or field in NOTES:
            return f"{field}@{lang}"
        return None
    if field := _fields().get(fold(name)):
        return field
    # Behind a prefix (汉表-上位词), numbered (同义词2), or named twice over (上位词 (BT)).
    last = name.rpartition("-")[2]
    if not last.isascii() and fold(last) in _fields():
        return _fields()[fold(last)]
    fields = {_fields().get(fold(word)) for word in re.findall(r"[^\W\d]+", name)}
    return fields.pop() if len(fields) == 1 else None


def is_derived(name: str) -> bool:
    """Named once or twice over: 族首词 (TT)."""
    words = re.findall(r"[^\W\d]+", fold_spaced(name).replace("top term", "topterm"))
    return bool(words) and DERIVED.issuperset(words)


def is_note_field(field: str) -> bool:
    return field.startswith("note:") or field.partition("@")[0] in NOTES


def chinese_header(field: str) -> str:
    """A header that is read as this field: the first Chinese one, if it has any."""
    base, at_sign, lang = field.partition("@")
    names = (name for name in NAMES.get(base, "").split() if not name.isascii())
    return next(names, base) + at_sign + lang


def chinese_value(field: str, value: str) -> str:
    """Likewise for a type, a status or a yes. Any other value stays as it is."""
    for name, meaning in _VALUE_NAMES.get(field, {}).items():
        if meaning == value and not name.isascii():
            return name
    return value
