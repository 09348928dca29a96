"""The measures of the retrieval benchmark, on cases small enough to count by eye."""

from authority.model import ClassNumber, Work
from benchmarks.retrieval import KeywordSearch, by_class, keyword_finds_papers, title_finds_work

CATALOGUE = [
    Work("a", "美国通史", classes=(ClassNumber("K712.0"),)),
    Work("b", "独立战争", classes=(ClassNumber("K712.41"),)),
    Work("c", "美国经济", classes=(ClassNumber("F171.2"),)),
    Work("d", "美国游记"),
]


def test_the_keyword_search_finds_words_and_not_classes(sample_index):
    find = KeywordSearch(sample_index, CATALOGUE).find
    assert title_finds_work(find, CATALOGUE) == 1
    assert by_class(find, [("美国", "K712")], CATALOGUE) == (0.5, 0.5)
    assert keyword_finds_papers(find, {"美国": {"a", "b", "d"}, "法国": {"c"}}) == 0.5
