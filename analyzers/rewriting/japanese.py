"""The two kana syllabaries, and the marks that repeat a character."""

import re
import unicodedata
from collections.abc import Iterator

from analyzers.folding import HANZI
from analyzers.rewriting.substitution import Substitution

BY_KANA = "kana"
BY_ITERATION_MARK = "iteration-mark"

_HIRAGANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1))) + "ゝゞ"
_KATAKANA = "".join(map(chr, range(ord("ァ"), ord("ヶ") + 1))) + "ヽヾ"
_TO_OTHER_KANA = (str.maketrans(_KATAKANA, _HIRAGANA), str.maketrans(_HIRAGANA, _KATAKANA))
_KANA_RUN = re.compile(f"[{_HIRAGANA}{_KATAKANA}][{_HIRAGANA}{_KATAKANA}ー・, ]*")
_DOUBLED = re.compile(rf"(?<=([{HANZI}]))\1")
_MARKED = re.compile(r"(?<=(\w))[々〻ゝゞヽヾ]")
_VOICED_MARKS = "ゞヾ"
_VOICING = "\u3099"


def japanese_substitutions(text: str) -> Iterator[Substitution]:
    for run in _KANA_RUN.finditer(text):
        for table in _TO_OTHER_KANA:
            if (other := run[0].translate(table)) != run[0]:
                yield Substitution(*run.span(), other, BY_KANA)
    for repeat in _DOUBLED.finditer(text):
        yield Substitution(*repeat.span(), "々", BY_ITERATION_MARK)
    for mark in _MARKED.finditer(text):
        repeated = unicodedata.normalize("NFD", mark[1])[0]
        if mark[0] in _VOICED_MARKS:
            repeated += _VOICING
        yield Substitution(*mark.span(), repeated, BY_ITERATION_MARK)
