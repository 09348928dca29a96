"""What the columns of a vocabulary are called, beyond the names that notes share."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from analyzers.folding import fold
from authority.formats.sheets.header import IGNORE, FieldSet
from authority.formats.tabular import fields
from authority.formats.tabular.entries import PARENT

LEVEL = "level"
"""A row's depth. `level 2` is the column of the second level's terms; `notation 2`, numbers."""
RELATION = "relation"
TARGET = "target"

_CAPTIONS = "类名 类目 类目名称 类别名称 分类名称 学科名称 行业名称 caption class-name"
_SUBJECTS = "主题词 叙词 正式主题词 正式叙词 标目 descriptor heading"
_PERSONS = "姓名 人名"
_VAGUE = "name label 名称"
"""Head the terms of a vocabulary, but also a column of much else."""
_NAMES = {
    "term": f"{_CAPTIONS} {_PERSONS} 中文名 中文名称 中文 术语 规范词 款目词 正式叙词",
    "english": "原文 英文名",
    "synonyms": "不用 异名 别称 又名",
    "broadterms": "广义词 上位类 上位概念",
    "narrowerterms": "狭义词 下位类 下位概念",
    "relatedterms": "参见 关联词 see-also",
    "use": "见 see",
    "notation": "代码 编码 code 学科代码 行业代码 分类代码 类目代码 类别代码 分类编码 区划代码 "
    "行政区划代码 class-number class-code",
    "scope note": "注释文字 说明 范围注",
    "attribute:url": "网址 URL",
    "categories:ddc": "DDC Dewey 杜威分类号",
    "categories:ncsclt": "类号八版 类号2007版 类号2007年版",
    PARENT: "parent-id pid parent-code parent-notation broader-id 父级 父类 父节点 父ID 父级ID "
    "父级代码 父级编码 父代码 上级 上级ID 上级代码 上级编码 上级编号 上级类目 上位类号 上级分类号",
    LEVEL: "depth 级别 层级 层次 等级 级次",
    RELATION: "relationship relation-type relationship-type 关系 关系类型 词间关系 参照符号 关系符",
    TARGET: "target-term object 关系词 目标词 参照词",
    IGNORE: "序号 No",
}
_LEVEL_WORDS = {"门类": 1, "大类": 2, "中类": 3, "小类": 4, "细类": 5}
_NUMERALS = ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"]
_LEVEL_NAME = re.compile(
    r"(?:第?([0-9]{1,2}|[一二三四五六七八九十]{1,2})[级层]|(?:level|lv|l|tier|category)([0-9]{1,2})"
    r"|([门大中小细]类))(?:类目|分类|类别|类|学科|主题词|主题|目录|行业|词)?"
    r"(?:名称|名|name|(代码|编码|类号|号|code))?"
)
_WITH_LANGUAGE = re.compile(r"(.+)[ _.(\[-]([a-z]{2}(?:-[A-Za-z]{2,4})?)[)\]]?")
_NAMESPACE = re.compile(r"(?:skos|skosxl|rdfs|ckos):")


@cache
def _folded(names: str) -> frozenset[str]:
    return frozenset(map(fold, names.split()))


@lru_cache(maxsize=4096)
def field_named(name: str) -> str | None:
    if len(name) > 200:
        return None
    if prefix := _NAMESPACE.match(name):
        name = name[prefix.end() :]
    key = fold(name)
    if "@" not in name:
        for field, others in _NAMES.items():
            if key == fold(field) or key in _folded(others):
                return field
    if fields.is_derived(name):
        return IGNORE
    if level := _LEVEL_NAME.fullmatch(key):
        depth = depth_named(level[1] or level[2] or level[3])
        return f"notation {depth}" if level[4] else f"{LEVEL} {depth}"
    if re.fullmatch("notation [0-9]{1,2}", name):
        return name
    return fields.field_named(name) or _with_language(name)


def _with_language(name: str) -> str | None:
    """`label_fi` and `prefLabel (de)` are `label@fi` and `prefLabel@de`."""
    found = _WITH_LANGUAGE.fullmatch(name)
    if not found or found[2] in ("id", "no"):
        return None
    language = "zh" if found[2] == "cn" else found[2]
    return fields.field_named(f"{found[1].strip()}@{language}")


def depth_named(text: str) -> int | None:
    """The depth that `2`, `二级`, `level 2` or `大类` stands for."""
    word = fold(text).removeprefix("第").removeprefix("level").removeprefix("l").rstrip("级层")
    if word.isdecimal() and len(word) <= 2:
        return int(word)
    if word in _NUMERALS:
        return _NUMERALS.index(word) + 1
    return _LEVEL_WORDS.get(word)


def relation_named(name: str) -> str | None:
    """The field that a relation's name or symbol stands for: BT, 属, S or 属(S)."""
    words = fold(name).upper()
    if words in fields.SYMBOLS:
        return fields.SYMBOLS[words] or IGNORE
    bare = name.replace("（", "(").partition("(")[0]
    if len(words) > 1 and words[-1] in fields.SYMBOLS and not words[:-1].isascii():
        bare = words[:-1]
    elif len(words) > 1 and words[0] in fields.SYMBOLS and not words[1].isascii():
        bare = words[1:]
    return field_named(name) or field_named(bare)


def is_caption(name: str) -> bool:
    return fold(name) in _folded(_CAPTIONS)


def is_subject(name: str) -> bool:
    return fold(name) in _folded(_SUBJECTS)


def is_person(name: str) -> bool:
    return fold(name) in _folded(_PERSONS)


def is_vague(name: str) -> bool:
    return fold(name) in _folded(_VAGUE)


def is_term(field: str | None) -> bool:
    """Whether a column holds headings: in any language, or of any level."""
    return field is not None and (field == "term" or field.startswith(("term@", f"{LEVEL} ")))


def _of_header(names: Sequence[str]) -> list[str | None]:
    found = [field_named(name) for name in names]
    # Letters are the symbols of GB 13190 only beside terms, and where no other letter is.
    letters = {name.upper() for name in names if len(name) == 1 and name.isascii()}
    if any(map(is_term, found)):
        for index, name in enumerate(names):
            if not found[index] and (len(name) > 1 or letters <= fields.SYMBOLS.keys()):
                found[index] = relation_named(name)
    # Beside 主题词, a column such as 类名 or 中文名 says something else.
    plain = [fields.field_named(name) == "term" and not is_vague(name) for name in names]
    if any(plain):
        for index, name in enumerate(names):
            if found[index] == "term" and not fields.field_named(name):
                found[index] = None
    return found


def _may_be_a_value(name: str) -> bool:
    """A row of data may give its type, its language or its level by such a word."""
    return fold(name) in ("人名", "类目", "术语", "中文") or depth_named(name) is not None


def _score(names: Sequence[str]) -> int:
    found = [field_named(name) for name in names]
    known = set(found) - {None, IGNORE}
    terms = [name for name, field in zip(names, found, strict=True) if is_term(field)]
    sure = [name for name in terms if not is_vague(name) and not _may_be_a_value(name)]
    if len(known) < 2 and not sure:
        return 0
    return len(known) + (1000 if terms else 0)


FIELDS = FieldSet(
    offered=(
        *fields.NAMES,
        PARENT,
        LEVEL,
        "level 1",
        "level 2",
        "level 3",
        RELATION,
        TARGET,
        IGNORE,
    ),
    named=field_named,
    of_header=_of_header,
    score=_score,
    single=fields.SINGLE | {LEVEL, RELATION, TARGET},
)
