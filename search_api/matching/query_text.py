"""A query's text, analysed: its folded key, its pinyin spellings, and what it looks like."""

import re
from functools import cached_property

from analyzers.clc.notation import is_clc
from analyzers.folding import fold, has_hanzi
from analyzers.lattice import Lattice, Spelling, Width, build, pinyin
from analyzers.readings import drop_tone_numbers, mark_umlauts
from analyzers.syllables import LONGEST, spell_umlaut, syllables
from analyzers.zhuyin import has_zhuyin, zhuyin_to_pinyin

QUOTED = re.compile('["“”＂「『]([^"“”＂「」『』]*)["“”＂」』]')
_CODE = re.compile(r"[\d:]")
_LETTER = re.compile("[a-z]")
_BEFORE_A_TONE = re.compile("[a-z]+(?=[1-5])")


class QueryText:
    def __init__(self, text: str) -> None:
        self.text = text = text.strip()
        self.key = fold(text)
        self.hanzi = has_hanzi(self.key)
        self.quoted = QUOTED.fullmatch(text) is not None
        """Whether it is all one quoted phrase, to be matched only as written."""
        self.code_like = _CODE.search(text) is not None or text.isupper()
        """Whether it looks more like a class number or an ID than like a word."""
        self.class_number = self.code_like and not text.isalpha() and is_clc(text)
        """Whether it is a well-formed CLC number, with digits."""
        self.zhuyin = has_zhuyin(text)
        self.spellings: tuple[Spelling, ...] = ()
        """The ways to take it as pinyin, wholly or in part; none if it has no Latin letter."""
        if self.zhuyin:
            text = zhuyin_to_pinyin(text)
        if not self.quoted:
            self.spellings = _spellings(text)

    @property
    def by_sound(self) -> str:
        return "zhuyin" if self.zhuyin else "pinyin"

    @cached_property
    def syllables(self) -> list[Lattice]:
        """Its lattices of whole syllables. There are none unless it is plain pinyin."""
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
    toneless = " ".join(plain.runs)
    if all(map(_ends_a_syllable, _BEFORE_A_TONE.findall(spell_umlaut(toneless)))):
        toneless = drop_tone_numbers(toneless)
    return tuple(dict.fromkeys((plain, Spelling.of(toneless), Spelling.of(spell_umlaut(toneless)))))


def _ends_a_syllable(letters: str) -> bool:
    """Only a syllable has a tone: the 3 of `I3` is none. A final r may be the suffix 儿."""
    ends = (letters[-length:] for length in range(1, LONGEST + 1))
    return any(end in syllables() or end.removesuffix("r") in syllables() for end in ends)
