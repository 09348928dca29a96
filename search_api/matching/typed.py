"""What was typed, in the forms in which it is looked for."""

import re
from functools import cached_property

from analyzers.folding import fold, has_hanzi
from analyzers.lattice import Lattice, Spelling, Width, build, pinyin
from analyzers.readings import drop_tone_numbers, mark_umlauts
from analyzers.syllables import spell_umlaut
from analyzers.zhuyin import has_zhuyin, zhuyin_to_pinyin

QUOTED = re.compile('["“”＂「『]([^"“”＂「」『』]*)["“”＂」』]')
_CODE = re.compile(r"[\d:]")
_LETTER = re.compile("[a-z]")


class Typed:
    def __init__(self, text: str) -> None:
        self.text = text = text.strip()
        self.key = fold(text)
        self.hanzi = has_hanzi(self.key)
        self.quoted = QUOTED.fullmatch(text) is not None
        """Whether it is all one quoted phrase, to be matched only as written."""
        self.code_like = _CODE.search(text) is not None or text.isupper()
        """Whether it looks more like a class number or an ID than like a word."""
        self.zhuyin = has_zhuyin(text)
        self.spellings = (
            () if self.quoted else _spellings(zhuyin_to_pinyin(text) if self.zhuyin else text)
        )
        """The ways to take it as pinyin, wholly or in part; none if it has no Latin letter."""

    @property
    def by_sound(self) -> str:
        return "zhuyin" if self.zhuyin else "pinyin"

    @cached_property
    def syllables(self) -> list[Lattice]:
        """Its readings as whole syllables; there are some if it is plain pinyin."""
        return self.lattices(Width.SYLLABLES)

    def lattices(self, width: Width) -> list[Lattice]:
        lattices = (build(spelling, pinyin(width)) for spelling in self.spellings)
        return [lattice for lattice in lattices if lattice]


def _spellings(text: str) -> tuple[Spelling, ...]:
    # Both are kept, as the 3 of `mp3` or `li3d` may be no tone, and `nver` is nü'er.
    plain = Spelling.of(mark_umlauts(text))
    if not _LETTER.search(plain.units):
        return ()
    if spell_umlaut(drop_tone_numbers(plain.units)) == plain.units:
        return (plain,)
    toneless = drop_tone_numbers(" ".join(plain.runs))
    return tuple(dict.fromkeys((plain, Spelling.of(toneless), Spelling.of(spell_umlaut(toneless)))))
