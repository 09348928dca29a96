"""One value of the `language` facet for a language, however its source spells it."""

from functools import cache, lru_cache

from authority.formats.marc.codes import language_names, language_tag

_OTHER_NAMES = {"汉语": "zh", "汉文": "zh", "朝鲜语": "ko"}
"""Names that Chinese catalogues use and CLDR does not."""


@lru_cache(maxsize=1024)
def language_of(text: str) -> str:
    """`zh` for `zh-Hans`, `chi`, 中文 and 汉语. A name that is not known stays as it is."""
    if not text.isascii():
        return _tags().get(text) or _tags().get(text.replace("文", "语"), text)
    code = text.partition("-")[0]
    return language_tag(code) if len(code) <= 3 else text


@cache
def _tags() -> dict[str, str]:
    return {name: tag.partition("_")[0] for tag, name in language_names().items()} | _OTHER_NAMES
