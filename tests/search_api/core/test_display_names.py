import pytest

from search_api.core.display_names import language_name


@pytest.mark.parametrize(
    ("codes", "chinese", "english"),
    [
        ("zh chi zho", "汉语", "Chinese"),
        ("ko kor", "朝鲜语", "Korean"),
        ("bo tib bod", "藏语", "Tibetan"),
        ("de ger deu", "德语", "German"),
        ("cs cze ces", "捷克语", "Czech"),
        ("za zha", "壮语", "Zhuang"),
        ("mnc", "满语", "Manchu"),
        ("mul", "多语种", "Multiple languages"),
    ],
)
def test_a_language_is_named_by_any_of_its_codes(codes, chinese, english):
    for code in codes.split():
        assert language_name(code) == language_name(code, "zh-Hans") == chinese
        assert language_name(code, "en") == english


@pytest.mark.parametrize("code", ["qqq", "QQ", "文言", "not a code", ""])
def test_an_unknown_code_is_shown_as_itself(code):
    assert language_name(code) == language_name(code, "en") == code
