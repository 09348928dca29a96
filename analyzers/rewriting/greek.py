"""Greek letters, and their names in Latin letters and in hanzi."""

import re
from collections.abc import Iterator

from analyzers.rewriting.substitution import Substitution

BY_GREEK = "greek"

_LETTERS = """
α:alpha:阿尔法:阿耳法 β:beta:贝塔:倍他 γ:gamma:伽马:伽玛:加马 δ:delta:德尔塔:德耳塔
ε:epsilon:艾普西隆:伊普西龙 ζ:zeta:泽塔 η:eta:伊塔 θ:theta:西塔 ι:iota:约塔 κ:kappa:卡帕
λ:lambda:拉姆达:兰姆达:兰布达 μ:mu:缪 ν:nu ξ:xi:克西 ο:omicron:奥密克戎 π:pi:派 ρ:rho
σ:sigma:西格玛:西格马 τ:tau υ:upsilon:宇普西隆 φ:phi χ:chi ψ:psi:普西 ω:omega:欧米伽:欧米茄:奥米伽
"""
_FORMS = {form: letter.split(":") for letter in _LETTERS.split() for form in letter.split(":")}
"""For each way to write a letter, all the ways."""
_SHORTEST_UNMISTAKABLE_NAME = 4


def _pattern(form: str) -> str:
    """Short names are also syllables or common characters, so they must stand apart or first."""
    if not form.isascii():
        is_one_hanzi = len(form) == 1 and form.upper() == form
        return f"^{form}(?=.)" if is_one_hanzi else form
    if len(form) < _SHORTEST_UNMISTAKABLE_NAME:
        return f"^{form}(?=[^a-z0-9 ']| [a-z]{{4}}| [^a-z])"
    return f"(?<![a-z]){form}"


_FORM = re.compile("|".join(map(_pattern, _FORMS)), re.IGNORECASE)
_ANY_FORM = re.compile("|".join(_FORMS))
"""Many times quicker, as each of its branches begins with a plain character."""


def greek_substitutions(text: str) -> Iterator[Substitution]:
    if not _ANY_FORM.search(text.casefold()):
        return
    for found in _FORM.finditer(text):
        typed = found[0].casefold()
        for form in _FORMS.get(typed, ()):
            if form != typed:
                yield Substitution(*found.span(), form, BY_GREEK)
