import pytest

from authority.errors import RequestError
from search_api.operations.browse import browse


def labels(page):
    return [line.label for line in page.items]


def test_see_references_are_interfiled_in_pinyin_order(thesaurus):
    page = browse(thesaurus, "dian", scheme="t", limit=3)
    assert [(line.label, line.see and line.see.label) for line in page.items] == [
        ("电脑", "计算机"),
        ("电算机", "计算机"),
        ("电子计算机", "计算机"),
    ]
    assert page.items[0].pinyin == "dian nao"


@pytest.mark.parametrize("query_text", ["键盘", "鍵盤", "jianpan", "jian pan", "JiànPán"])
def test_an_anchor_in_hanzi_or_pinyin(thesaurus, query_text):
    page = browse(thesaurus, query_text, before=2, scheme="t", limit=4)
    assert labels(page)[2:] == ["键盘", "旧称甲"]
    assert (page.anchor.position, page.anchor.found) == (2, True)


def test_an_absent_anchor_is_marked_where_it_would_fall(thesaurus):
    page = browse(thesaurus, "恐龙", before=1, scheme="t", limit=2)
    assert labels(page) == ["绝句", "历史"]
    assert (page.anchor.position, page.anchor.found) == (1, False)


@pytest.mark.parametrize(("query_text", "first"), [("jisuanjiw", "计算机网络"), ("jianp", "键盘")])
def test_unfinished_pinyin_falls_before_the_first_line_it_begins(thesaurus, query_text, first):
    page = browse(thesaurus, query_text, limit=1)
    assert (labels(page), page.anchor.found) == ([first], False)


def test_a_name_is_found_where_its_surname_files(thesaurus):
    assert labels(browse(thesaurus, "曾国藩", limit=1)) == ["曾国藩 (1811-1872)"]
    assert labels(browse(thesaurus, "z", type="person")) == ["曾国藩 (1811-1872)", "曾文正"]


def test_the_ends_of_the_list(thesaurus):
    first = browse(thesaurus, "0", before=3, limit=5)
    assert (first.previous, first.anchor.position, len(first.items)) == (None, 0, 5)
    past = browse(thesaurus, "zzz")
    assert (past.items, past.next, past.anchor.found) == ((), None, False)
    last = browse(thesaurus, cursor=past.previous, limit=3)
    assert (last.items, last.next) == (browse(thesaurus, limit=1000).items[-3:], None)


@pytest.mark.parametrize(("start", "before", "limit"), [("", 0, 9), ("ji", 3, 7), ("水", 8, 8)])
def test_cursors_neither_skip_nor_repeat(thesaurus, start, before, limit):
    def page_at(cursor):
        return browse(thesaurus, cursor=cursor, limit=limit)

    pages = [browse(thesaurus, start, before=before, limit=limit)]
    while pages[-1].next:
        pages.append(page_at(pages[-1].next))
    while pages[0].previous:
        pages.insert(0, page_at(pages[0].previous))
        assert page_at(pages[0].next).items[0] == pages[1].items[0]
    assert all(page.items for page in pages)
    listed = tuple(line for page in pages for line in page.items)
    assert listed == browse(thesaurus, limit=1000).items


@pytest.mark.parametrize(
    "options", [{"cursor": "!"}, {"cursor": "AAAA"}, {"limit": 0}, {"before": 21}, {"type": "x"}]
)
def test_refusals(thesaurus, options):
    with pytest.raises(RequestError, match=f"{next(iter(options))} must be"):
        browse(thesaurus, **options)
