from authority.model import Concept, ConceptType, Label, Link, Relation, Role, Status
from tests.support.rdf import write


def concept(heading, *variants, **fields):
    labels = (Label(heading), *(Label(text, Role.VARIANT) for text in variants))
    return Concept("v", heading, labels, **fields)


def lines(*concepts):
    return write("synonyms", concepts)[0].decode().splitlines()


def test_a_concepts_labels_are_equivalent():
    assert lines(concept("计算机", "电脑", "电脑")) == ["计算机, 电脑"]


def test_the_syntax_is_escaped():
    assert lines(concept("#1", "Lu, Xun", "a=>b", "民政\\中国", "two\nlines", "???")) == [
        r"\#1, Lu\, Xun, a\=>b, 民政\\中国, two lines"
    ]


def test_a_deprecated_heading_leads_one_way():
    successor = Link(Relation.SUCCESSOR, label="计算机")
    parts = (Link(Relation.COMPONENT, label="唐诗"), Link(Relation.COMPONENT, label="评论"))
    assert lines(
        concept("电算机", status=Status.DEPRECATED, links=(successor,)),
        concept("唐诗评论", status=Status.DEPRECATED, links=parts),
    ) == ["电算机 => 计算机, 电算机", "唐诗评论 => 唐诗 评论, 唐诗评论"]


def test_what_gives_no_rule_is_counted():
    data, losses = write(
        "synonyms", [concept("甲"), concept("其他", "Other", type=ConceptType.CLASS)]
    )
    assert (data, sorted(losses.values())) == (b"", [1, 1])
