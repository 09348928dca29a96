"""Instruction phrases (UNIMARC's `$0`, MARC 21's `$i`), for what the formats have no code for."""

import re
from functools import lru_cache
from typing import NamedTuple

from authority.formats.marc.record import Flavour
from authority.model import Link, Relation

MAX_KIND_LENGTH = 40


class InstructionPhrase(NamedTuple):
    chinese: str
    english: str

    def of(self, flavour: Flavour) -> str:
        return self.chinese if flavour is Flavour.CNMARC else self.english


RELATIONS = {
    (Relation.SUCCESSOR, ""): InstructionPhrase("改用", "Use instead"),
    (Relation.PREDECESSOR, ""): InstructionPhrase("取代", "Replaces"),
    (Relation.COMPONENT, ""): InstructionPhrase("组配用", "Use in combination"),
    (Relation.COMPOUND, ""): InstructionPhrase("组代", "Used in combination for"),
    (Relation.MEMBER, ""): InstructionPhrase("集合成员", "Collection member"),
    (Relation.MEMBER_OF, ""): InstructionPhrase("所属集合", "In collection"),
    (Relation.MAPPED, ""): InstructionPhrase("映射", "Mapped to"),
    (Relation.MAPPED, "exact"): InstructionPhrase("精确匹配", "Exact match"),
    (Relation.MAPPED, "close"): InstructionPhrase("近似匹配", "Close match"),
    (Relation.MAPPED, "broad"): InstructionPhrase("上位匹配", "Broad match"),
    (Relation.MAPPED, "narrow"): InstructionPhrase("下位匹配", "Narrow match"),
    (Relation.MAPPED, "related"): InstructionPhrase("相关匹配", "Related match"),
}

TRANSLATION = "translation"
"""Not a kind of label but its role, where no difference of language shows it."""

KINDS = {
    TRANSLATION: "译名",
    "courtesy-name": "字",
    "art-name": "号",
    "posthumous-name": "谥号",
    "pen-name": "笔名",
    "real-name": "本名",
    "acronym": "简称",
    "former-heading": "原检索点",
}

_RELATION_OF = {text.lower(): key for key, phrase in RELATIONS.items() for text in phrase}
_KIND_OF = {text: kind for kind, text in KINDS.items()}
_WORD = re.compile(r"[^\W_]+")


def relation_of(phrase: str) -> tuple[Relation, str]:
    return _RELATION_OF.get(phrase.rstrip(" :：").lower()) or (Relation.RELATED, kind_of(phrase))


@lru_cache(maxsize=1024)
def kind_of(phrase: str) -> str:
    """`Founder:` → `founder`. A sentence, or a phrase with a date, names no kind."""
    kind = "-".join(_WORD.findall(phrase.lower()))
    if len(kind) > MAX_KIND_LENGTH or any(char.isdigit() for char in kind):
        return ""
    return _KIND_OF.get(kind, kind)


def phrase_for(kind: str, flavour: Flavour) -> str:
    english = kind.replace("-", " ").capitalize()
    return InstructionPhrase(KINDS.get(kind, english), english).of(flavour)


def phrase_for_link(link: Link, flavour: Flavour) -> str:
    phrase = RELATIONS.get((link.relation, link.kind)) or RELATIONS.get((link.relation, ""))
    if phrase:
        return phrase.of(flavour)
    return phrase_for(link.kind, flavour)
