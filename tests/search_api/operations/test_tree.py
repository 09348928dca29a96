import pytest

from authority.errors import NotFoundError, RequestError
from search_api.operations.tree import tree


def test_classes_are_in_schedule_order_with_their_counts(thesaurus):
    main_classes = [node.notation for node in tree(thesaurus, scheme="clc").items]
    assert "".join(main_classes) == "ABCDEFGHIJKNOPQRSTUVXZ"
    level = tree(thesaurus, parent="tp3")
    assert [(node.id, node.children, node.terms) for node in level.items] == [
        ("clc:TP31", 1, 1),
        ("clc:TP38", 0, 2),
    ]
    assert [step.notation for step in level.paths[0]] == ["T", "TP", "TP3"]


def test_the_terms_of_a_class(thesaurus):
    level = tree(thesaurus, parent="clc:TP38", terms=True)
    assert [node.label for node in level.items] == ["计算机", "微机"]
    assert level.total == level.parent.terms == 2


def test_a_concept_with_two_parents_is_under_both_and_shows_both_paths(thesaurus):
    for parent in ("t:微机", "t:便携设备"):
        assert [node.id for node in tree(thesaurus, parent=parent).items] == ["t:笔记本"]
    assert len(tree(thesaurus, parent="t:笔记本").paths) == 2


def test_offsets_and_cursors_give_the_same_pages(thesaurus):
    whole = tree(thesaurus, scheme="t")
    assert whole.next is None
    cursor = ""
    for offset in range(0, whole.total, 5):
        page = tree(thesaurus, scheme="t", limit=5, cursor=cursor)
        assert page == tree(thesaurus, scheme="t", limit=5, offset=offset)
        assert page.items == whole.items[offset : offset + 5]
        cursor = page.next
    assert cursor is None


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"scheme": "typo"}, NotFoundError, "no scheme"),
        ({"parent": "t:恐龙"}, NotFoundError, "No concept"),
        ({"cursor": "页"}, RequestError, "cursor must be"),
        ({"terms": True}, RequestError, "give the class as parent"),
    ],
)
def test_refusals(thesaurus, options, error, message):
    with pytest.raises(error, match=message):
        tree(thesaurus, **options)
