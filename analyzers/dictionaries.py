"""The dictionaries that jieba and pypinyin ship, read from their files.

Importing either package and building its tables would cost every process a second or two.
"""

from importlib.util import find_spec
from pathlib import Path

import msgspec


def word_list() -> str:
    """jieba's lines of a word, its frequency and its part of speech."""
    return _file_of("jieba", "dict.txt").read_text("utf-8")


def character_readings() -> dict[int, str]:
    """For each code point, its readings with tone marks, separated by commas."""
    content = _file_of("pypinyin", "pinyin_dict.json").read_bytes()
    return msgspec.json.decode(content, type=dict[int, str])


def phrase_readings() -> dict[str, msgspec.Raw]:
    """For each phrase, JSON that lists the readings of each of its characters, with tone marks."""
    content = _file_of("pypinyin", "phrases_dict.json").read_bytes()
    return msgspec.json.decode(content, type=dict[str, msgspec.Raw])


def _file_of(package: str, name: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {package!r}", name=package)
    return Path(spec.origin).with_name(name)
