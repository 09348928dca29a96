"""Coded values and their names. Names are in Chinese, so that a facet has one value for each.

A language becomes its BCP 47 tag instead, like the language of a label.
"""

from collections.abc import Mapping
from functools import cache

from babel import Locale
from babel.core import get_global

DYNASTIES = {
    "01": "上古", "02": "夏", "03": "商", "04": "西周", "05": "春秋", "06": "战国", "07": "秦",
    "08": "汉", "09": "三国魏", "10": "三国蜀", "11": "三国吴", "12": "晋", "13": "十六国",
    "14": "南朝宋", "15": "南朝齐", "16": "南朝梁", "17": "南朝陈", "18": "北魏", "19": "西魏",
    "20": "北齐", "21": "北周", "22": "隋", "23": "唐", "24": "五代", "25": "宋", "26": "辽",
    "27": "西夏", "28": "金", "29": "元", "30": "明", "31": "清", "32": "民国",
}  # fmt: skip
"""CNMARC/A table A.2."""

DYNASTY_NAMES = {name: name for name in DYNASTIES.values()} | {
    "西汉": "汉", "东汉": "汉", "漢": "汉", "西晋": "晋", "东晋": "晋", "武周": "唐",
    "十国": "五代", "北宋": "宋", "南宋": "宋", "西辽": "辽", "南明": "明", "后金": "清",
}  # fmt: skip
"""The periods that the table counts under each dynasty, as they qualify a person's name."""

ETHNIC_GROUPS = {
    "HA": "汉族", "MG": "蒙古族", "HU": "回族", "ZA": "藏族", "UG": "维吾尔族", "MH": "苗族",
    "YI": "彝族", "ZH": "壮族", "BY": "布依族", "CS": "朝鲜族", "MA": "满族", "DO": "侗族",
    "YA": "瑶族", "BA": "白族", "TJ": "土家族", "HN": "哈尼族", "KZ": "哈萨克族", "DA": "傣族",
    "LI": "黎族", "LS": "傈僳族", "VA": "佤族", "SH": "畲族", "GS": "高山族", "LH": "拉祜族",
    "SU": "水族", "DX": "东乡族", "NX": "纳西族", "JP": "景颇族", "KG": "柯尔克孜族", "TU": "土族",
    "DU": "达斡尔族", "ML": "仫佬族", "QI": "羌族", "BL": "布朗族", "SL": "撒拉族", "MN": "毛南族",
    "GL": "仡佬族", "XB": "锡伯族", "AC": "阿昌族", "PM": "普米族", "TA": "塔吉克族", "NU": "怒族",
    "UZ": "乌孜别克族", "RS": "俄罗斯族", "EW": "鄂温克族", "DE": "德昂族", "BN": "保安族",
    "YG": "裕固族", "GI": "京族", "TT": "塔塔尔族", "DR": "独龙族", "OR": "鄂伦春族",
    "HZ": "赫哲族", "MB": "门巴族", "LB": "珞巴族", "JN": "基诺族",
}  # fmt: skip
"""GB/T 3304."""

UNDETERMINED = "und"
_NO_LANGUAGE = (UNDETERMINED, "mul", "zxx")
_CLDR_DEPARTURES = {"tgl": "tl", "twi": "tw", "aka": "ak", "guj": "gu"}
"""Where CLDR's aliases are not simply ISO 639-2 against ISO 639-1."""


def inverted(table: Mapping[str, str]) -> dict[str, str]:
    """From values to codes. Of several codes for a value, the first is taken."""
    return {name: code for code, name in reversed(list(table.items()))}


@cache
def language_tag(code: str) -> str:
    """`chi` → `zh`. Nothing for what is undetermined, or no code at all."""
    code = code.lower()
    if not (code.isascii() and code.isalpha() and len(code) in (2, 3)) or code in _NO_LANGUAGE:
        return ""
    return _two_letter_codes().get(code, code)


def language_code(tag: str) -> str:
    """`zh-Hans` → `chi`: the bibliographic code of ISO 639-2."""
    language = tag.partition("-")[0].lower()
    if len(language) == 3 and language.isascii() and language.isalpha():
        return language
    return _three_letter_codes().get(language, UNDETERMINED)


def country_name(code: str) -> str:
    """Nothing for field 102's codes for "unknown" and "several"."""
    code = code.upper()
    if code in ("XX", "ZZ"):
        return ""
    return country_names().get(code, code)


@cache
def country_names() -> Mapping[str, str]:
    return {code: name for code, name in Locale("zh").territories.items() if len(code) == 2}


@cache
def _two_letter_codes() -> dict[str, str]:
    aliases = get_global("language_aliases")
    found = {code: tag for code, tag in aliases.items() if len(code) == 3 and len(tag) == 2}
    return {
        code: tag for code, tag in found.items() if code not in _CLDR_DEPARTURES
    } | _CLDR_DEPARTURES


@cache
def _three_letter_codes() -> dict[str, str]:
    """CLDR lists retired codes first and bibliographic ones last."""
    return {tag: code for code, tag in _two_letter_codes().items()}
