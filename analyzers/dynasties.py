"""The dynasties and nationalities that Chinese catalogues put before a name: (唐)李白, (美)卡森."""

_DYNASTIES = """
夏 商 周 西周 东周 春秋 战国 先秦 秦 汉 西汉 东汉 三国 魏 蜀 吴 三国魏 三国蜀 三国吴 晋 西晋 东晋
十六国 南北朝 南朝 南朝宋 南朝齐 南朝梁 南朝陈 齐 梁 陈 北朝 北魏 东魏 西魏 北齐 北周 隋 唐 五代
后梁 后唐 后晋 后汉 后周 南唐 前蜀 后蜀 宋 北宋 南宋 辽 西夏 金 元 明 清 民国
"""
_COUNTRIES = "美 英 法 德 俄 韩 泰"
_SHORTENED = {"日本": "日", "苏联": "苏", "意大利": "意", "加拿大": "加", "澳大利亚": "澳"}

DYNASTIES = {name + end: name for name in _DYNASTIES.split() for end in ("", "代", "朝")}
"""Each way to write a dynasty, with its shortest: 唐代 and 唐朝 are 唐."""

ORIGINS = {
    **DYNASTIES,
    **{name + end: name for name in _COUNTRIES.split() for end in ("", "国")},
    **{name: short for full, short in _SHORTENED.items() for name in (full, short)},
}
"""The same for dynasties and countries. Any other country is compared as it is written."""
