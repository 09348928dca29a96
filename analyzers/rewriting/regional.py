"""The words of Taiwan and Hong Kong for those of the mainland, and the reverse, by OpenCC."""

from analyzers.folding import convert, fold, has_hanzi, to_simplified

BY_REGIONAL = "regional"

_REGIONS = ("tw", "hk")


def regional_wordings(text: str) -> list[str]:
    """The text in the words of each other region, whichever script it is typed in."""
    if not has_hanzi(text):
        return []
    simplified = to_simplified(text)
    wordings = []
    for region in _REGIONS:
        # OpenCC lists a region's words in that region's characters.
        for spelt in dict.fromkeys((text, convert(simplified, f"s2{region}"))):
            wordings.append(convert(spelt, f"{region}2sp"))
    wordings += [convert(simplified, f"s2{region}p") for region in _REGIONS]
    distinct = {fold(wording): wording for wording in wordings}
    distinct.pop(fold(text), None)
    distinct.pop(fold(simplified), None)
    return list(distinct.values())
