"""What coded values are called, in Chinese and in English."""

from functools import cache
from typing import NamedTuple

from babel import Locale

from authority.formats.marc.codes import language_tag
from authority.model import ConceptType, Status


class Wording(NamedTuple):
    chinese: str
    english: str

    def of(self, lang: str) -> str:
        """Chinese by default; English stands in for every other language."""
        if lang.partition("-")[0].lower() in ("", "zh"):
            return self.chinese
        return self.english


TYPES: dict[str, Wording] = {
    ConceptType.TOPIC: Wording("论题", "Topic"),
    ConceptType.PERSON: Wording("个人", "Person"),
    ConceptType.FAMILY: Wording("家族", "Family"),
    ConceptType.ORGANIZATION: Wording("团体", "Organization"),
    ConceptType.MEETING: Wording("会议", "Meeting"),
    ConceptType.PLACE: Wording("地名", "Place"),
    ConceptType.TITLE: Wording("题名", "Title"),
    ConceptType.NAME_TITLE: Wording("名称/题名", "Name and title"),
    ConceptType.GENRE: Wording("形式/体裁", "Form or genre"),
    ConceptType.TIME: Wording("时代", "Period"),
    ConceptType.EVENT: Wording("事件", "Event"),
    ConceptType.TRADEMARK: Wording("商标", "Trademark"),
    ConceptType.CHARACTER: Wording("虚构角色", "Character"),
    ConceptType.CLASS: Wording("类目", "Class"),
    ConceptType.COLLECTION: Wording("集合", "Collection"),
}

STATUSES: dict[str, Wording] = {
    Status.ESTABLISHED: Wording("正式", "Established"),
    Status.PROVISIONAL: Wording("暂定", "Provisional"),
    Status.REFERENCED: Wording("仅被引用", "Referenced only"),
    Status.DEPRECATED: Wording("已停用", "Deprecated"),
}

_LIBRARY_USAGE = {"zh": "汉语", "ko": "朝鲜语"}
"""Where Chinese library catalogues differ from CLDR, which has 中文 and 韩语."""


def language_name(code: str, lang: str = "") -> str:
    """The name of an ISO 639-1, 639-2/B or 639-2/T language. An unknown code is shown as itself."""
    chinese, english = _language_names()
    language, _, variety = code.partition("-")
    tag = language_tag(language) or language
    if tag not in chinese:
        return code
    name = Wording(chinese[tag], english.get(tag, code)).of(lang)
    return f"{name} ({variety})" if variety else name


@cache
def _language_names() -> tuple[dict[str, str], dict[str, str]]:
    chinese = dict(Locale("zh").languages) | _LIBRARY_USAGE
    return chinese, dict(Locale("en").languages)
