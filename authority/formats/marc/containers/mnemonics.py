"""The names in braces by which MARCMaker text spells characters: `{dollar}`, `{acute}e`."""

import html.entities
import re

_SYNTAX = {"dollar": "$", "lcub": "{", "rcub": "}", "bsol": "\\"}
_SPACING = {
    "Lstrok": "Ł", "Ostrok": "Ø", "Dstrok": "Đ", "THORN": "Þ", "AElig": "Æ", "OElig": "Œ",
    "softsign": "ʹ", "middot": "·", "flat": "♭", "reg": "®", "plusmn": "±", "Ohorn": "Ơ",
    "Uhorn": "Ư", "mlrhring": "ʼ", "mllhring": "ʻ", "lstrok": "ł", "ostrok": "ø", "dstrok": "đ",
    "thorn": "þ", "aelig": "æ", "oelig": "œ", "hardsign": "ʺ", "inodot": "ı", "pound": "£",
    "eth": "ð", "ohorn": "ơ", "uhorn": "ư", "deg": "°", "scriptl": "ℓ", "phono": "℗",
    "copy": "©", "sharp": "♯", "iquest": "¿", "iexcl": "¡", "eszett": "ß", "euro": "€",
}  # fmt: skip
_COMBINING = {
    "hooka": "\u0309", "grave": "\u0300", "acute": "\u0301", "circ": "\u0302",
    "tilde": "\u0303", "macr": "\u0304", "breve": "\u0306", "dot": "\u0307", "uml": "\u0308",
    "caron": "\u030c", "ring": "\u030a", "llig": "\ufe20", "rlig": "\ufe21",
    "rcommaa": "\u0315", "dblac": "\u030b", "candra": "\u0310", "cedil": "\u0327",
    "ogon": "\u0328", "dotb": "\u0323", "dbldotb": "\u0324", "ringb": "\u0325",
    "dblunder": "\u0333", "under": "\u0332", "commab": "\u0326", "rcedil": "\u031c",
    "breveb": "\u032e", "ldbltil": "\ufe22", "rdbltil": "\ufe23", "commaa": "\u0313",
}  # fmt: skip
"""As in MARC-8, these stand before their letter."""

_MNEMONIC = re.compile(r"\{(U\+[0-9A-F]{4,5}|\w{2,10})\}")
_MARKED = re.compile(r"((?:\{(?:" + "|".join(_COMBINING) + r")\}){1,8})(\{\w+\}|[^\x1f])")


def expand(text: str) -> str:
    """An unknown name stays as it is written."""
    if "{" not in text:
        return text
    return _MNEMONIC.sub(_character, _MARKED.sub(r"\2\1", text))


def _character(match: re.Match[str]) -> str:
    name = match[1]
    if name.startswith("U+"):
        point = int(name[2:], 16)
        return match[0] if 0xD800 <= point <= 0xDFFF else chr(point)
    known = _SYNTAX.get(name) or _SPACING.get(name) or _COMBINING.get(name)
    if known:
        return known
    # MarcEdit adds the accented letters of HTML: {eacute}.
    letter = html.entities.html5.get(f"{name};", "")
    return letter if letter.isalpha() else match[0]
