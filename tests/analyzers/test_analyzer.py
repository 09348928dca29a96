import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analyzers.analyzer import Analyzer, analyzer_for
from analyzers.filing import filing_key
from analyzers.folding import fold
from analyzers.lexicon import parse_lexicon
from analyzers.zhuyin import zhuyin_to_pinyin

analyzer = analyzer_for()


@pytest.mark.parametrize(
    ("text", "pinyin"),
    [
        ("銀行", "yin hang"),
        ("会计", "kuai ji"),
        ("重庆", "chong qing"),
        ("乾隆", "qian long"),
        ("旅游策略", "lü you ce lüe"),
        ("X射线", "X she xian"),
        ("《红楼梦》", "《hong lou meng》"),
        ("Logic", ""),
    ],
)
def test_likeliest_reading(text, pinyin):
    assert analyzer.pinyin(text) == pinyin


@pytest.mark.parametrize(
    ("name", "pinyin"),
    [
        ("曾国藩", "zeng guo fan"),
        ("解縉", "xie jin"),
        ("尉迟恭", "yu chi gong"),
        ("单于", "chan yu"),
    ],
)
def test_a_person_has_a_surname_reading(name, pinyin):
    assert analyzer.pinyin(name, person=True) == pinyin


@pytest.mark.parametrize("supplied", ["yue si", "Yuesi", "yuè sì", "yue4 si4", "YUE-SI"])
def test_a_possible_supplied_reading_comes_first(supplied):
    assert analyzer.analyze("乐思", reading=supplied).readings == ("yue si", "le si")


def test_an_impossible_supplied_reading_is_kept_second():
    assert analyzer.analyze("物理", reading="wu ma").readings == ("wu li", "wu ma")
    assert not analyzer.can_read("物理", "wu ma")


@pytest.mark.parametrize(
    ("text", "supplied"),
    [
        (".NET技术", ".NET ji shu"),
        ("3D打印", "da yin"),
        ("鲁迅 (1881-1936)", "Lu Xun"),
        ("吕布", "lu bu"),
    ],
)
def test_supplied_readings_as_cataloguers_write_them(text, supplied):
    assert analyzer.can_read(text, supplied)


def test_words_start_inside_compounds():
    assert analyzer.analyze("物理化学").starts == (2,)
    assert analyzer.analyze("中华人民共和国").starts == (2, 4)


@given(st.text("物理化學𠮷䶮\uf900㈱Aé\u0301ß½ ，-1"), st.text("wulihx1ü '"), st.booleans())
def test_any_label_has_a_syllable_for_each_unit(text, reading, person):
    analyzed = analyzer.analyze(text, reading=reading, person=person)
    assert analyzed.key == fold(text)
    assert all(len(pinyin.split()) == len(analyzed.key) for pinyin in analyzed.readings)
    assert all(0 < start < len(analyzed.key) for start in analyzed.starts)
    assert "".join(analyzer.words(text)) == text
    assert bool(analyzer.pinyin(text)) == bool(analyzed.readings)


def test_a_lexicon_adds_words_and_readings():
    own = Analyzer(parse_lexicon("# ours\n乐思 yuè sī\n云原生 30 n\n"))
    assert own.pinyin("乐思学院") == "yue si xue yuan"
    assert own.words("云原生应用") == ["云原生", "应用"]


@pytest.mark.parametrize("line", ["乐思 yao", "乐思 yue si si", "hello he lo"])
def test_a_bad_lexicon_line_is_named(line):
    with pytest.raises(ValueError, match="line 2"):
        parse_lexicon(f"云原生\n{line}")


def test_filing_is_character_by_character():
    filed = ["3D打印", "64位", "李白", "李清照", "利率", "Logic", "西安", "西藏", "先秦", "曾国藩"]
    keys = [filing_key(analyzer.analyze(text, person=text == "曾国藩")) for text in filed]
    assert keys == sorted(set(keys))
    assert filing_key(analyzer.analyze("Logic.")) == filing_key(analyzer.analyze("Logic"))


@pytest.mark.parametrize(
    ("typed", "pinyin"),
    [
        ("ㄨˋㄌㄧˇ", "wu li"),
        ("ㄌㄩˇㄧㄡˊ", "lv you"),
        ("ㄓㄨㄥㄍ", "zhong g"),
        ("ㄓㄕˋ", "zhi shi"),
    ],
)
def test_zhuyin_becomes_pinyin(typed, pinyin):
    assert zhuyin_to_pinyin(typed).strip() == pinyin


def test_loading_is_silent_and_leaves_no_cache(tmp_path, monkeypatch):
    for name in ("TMPDIR", "TEMP", "TMP"):
        monkeypatch.setenv(name, str(tmp_path))
    script = "from analyzers.analyzer import analyzer_for; analyzer_for().warm()"
    done = subprocess.run([sys.executable, "-Wall", "-c", script], capture_output=True, check=True)
    assert (done.stdout, done.stderr, list(tmp_path.iterdir())) == (b"", b"", [])
