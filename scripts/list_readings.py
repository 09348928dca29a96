"""Write analyzers/used_readings.txt. It needs `pip install pypinyin-dict`, which guifan does not.

Run it from the project's folder: `python -m scripts.list_readings`.
"""

from collections import defaultdict
from pathlib import Path

from pypinyin.phrases_dict import phrases_dict
from pypinyin_dict.pinyin_data import ktghz2013, kxhc1983

from analyzers.folding import is_everyday
from analyzers.syllables import readings_of, toneless

_HEADER = """\
# Everyday characters that have readings no longer in use, each with the readings that are.
# In use: the commonest, those of 现代汉语词典 (1983) and 通用规范汉字字典 (2013) as the Unihan
# database gives them, and those of pypinyin's phrases. Written by scripts/list_readings.py.
"""


def main() -> None:
    attested = defaultdict(set)
    for dictionary in (kxhc1983.pinyin_dict, ktghz2013.pinyin_dict):
        for code, readings in dictionary.items():
            attested[chr(code)].update(map(toneless, readings.split(",")))
    characters = sorted(filter(is_everyday, attested))
    for phrase, readings_by_character in phrases_dict.items():
        for character, readings in zip(phrase, readings_by_character, strict=False):
            attested[character].update(map(toneless, readings))
    lines = []
    for character in characters:
        commonest, *others = readings_of(character)
        used = [reading for reading in others if reading in attested[character]]
        if used != others:
            lines.append(" ".join([character, commonest, *used]) + "\n")
    Path("analyzers/used_readings.txt").write_text(_HEADER + "".join(lines), "utf-8")


if __name__ == "__main__":
    main()
