import io

import pytest

from authority.errors import SourceError
from authority.formats.base import ReadOptions, Source
from authority.formats.encoding import SAMPLE_SIZE, codec, decode, detect, open_text

SIMPLIFIED = "主题词,英文\n计算机,computer\n图书馆学,library science\n"
TRADITIONAL = "主題詞,英文\n電腦,computer\n圖書館學,library science\n"


def streamed(data, **options):
    with open_text(Source("a", lambda: io.BytesIO(data)), ReadOptions("t", **options)) as text:
        return text.read()


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((SIMPLIFIED, name) for name in ["utf-8", "utf-8-sig", "gbk", "utf-32"]),
        *((SIMPLIFIED, name) for name in ["utf-16", "utf-16-le", "utf-16-be"]),
        (TRADITIONAL, "big5"),
        (TRADITIONAL, "gbk"),
        (SIMPLIFIED + "𠮷䶮\n", "gb18030"),
        ("term\nWrocław\nHalévy\n", "utf-8"),
        ("term\nМосква\n", "utf-8"),
        ("term\nα-helix\n", "utf-8"),
    ],
)
def test_encodings_are_told_apart(text, encoding):
    decoded = decode(text.encode(encoding), "a")
    assert (decoded.text, decoded.guess.certain) == (text, True)
    assert streamed(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("text", "encoding"), [("鲁迅", "gbk"), ("αβ", "utf-8"), ("Halévy, Böldl", "cp1252")]
)
def test_little_evidence_gives_a_guess(text, encoding):
    decoded = decode(text.encode(encoding), "a")
    assert (decoded.text, decoded.guess.certain) == (text, False)


def test_cyrillic_is_not_surely_chinese():
    assert not detect("term\nРоза Сибири\nМаго Зедаба\nПоле Мира\n".encode("cp1251")).certain


def test_the_first_hanzi_may_come_late():
    text = "plain line\n" * (SAMPLE_SIZE // 4) + SIMPLIFIED
    assert streamed(text.encode("gbk")) == text


def test_one_bad_byte_does_not_change_the_encoding():
    data = SIMPLIFIED.encode().replace(b"computer", b"comp\xffter")
    assert detect(data).encoding == "utf-8"
    assert streamed(data) == SIMPLIFIED.replace("computer", "comp\ufffdter")
    with pytest.raises(SourceError, match="a, line 2: the bytes are not valid utf-8"):
        decode(data, "a")


def test_accented_letters_are_evidence_of_utf8_too():
    assert detect("鲁迅, Hsün, Halévy, Wrocław, Böldl".encode() + b"\xe9 ").encoding == "utf-8"


def test_a_named_encoding_wins_over_detection_but_not_over_a_mark():
    assert streamed("Москва".encode("cp1251"), encoding="cp1251") == "Москва"
    assert streamed(SIMPLIFIED.encode("utf-8-sig"), encoding="gbk") == SIMPLIFIED
    assert streamed("镕".encode("gbk"), encoding="GB2312") == "镕"


@pytest.mark.parametrize("name", ["klingon", "hex", ""])
def test_unknown_encodings(name):
    with pytest.raises(SourceError, match="Unknown encoding"):
        codec(name)
