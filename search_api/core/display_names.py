"""What coded values are called, in Chinese and in English."""

from functools import cache
from typing import NamedTuple

from babel import Locale

from analyzers.messages.catalogue import code_names
from authority.formats.marc.codes import language_tag


class Wording(NamedTuple):
    chinese: str
    english: str

    def of(self, lang: str) -> str:
        """Chinese by default; English stands in for every other language."""
        if lang.partition("-")[0].lower() in ("", "zh"):
            return self.chinese
        return self.english


TYPES = {code: Wording(*names) for code, names in code_names()["type"].items()}
STATUSES = {code: Wording(*names) for code, names in code_names()["status"].items()}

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
