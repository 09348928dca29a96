"""The words of a reader's sentence that name no subject. All are given folded."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


ABOUT = _words("关于 有关 涉及 讲 讲述 讲解 论述 介绍 about on concerning regarding")
"""These introduce the subject."""

FUNCTION_WORDS = ABOUT | _words(
    """
    的 之 和 与 及 或 跟 以及 或者 还有 并且 在 里 中 对 对于 了 吗 呢 吧 啊 是 有 没有 有没有
    我 我们 你 你们 请 请问 想 想要 要 我要 需要 帮 帮我 帮忙 给 给我 能 可以 找 查 看 借 读
    找找 看看 想找 想看 查找 查询 寻找 找到 了解 推荐 一下 一些 一点 些 一本 几本 本 所有 全部
    什么 哪些 哪里 怎么 怎样 如何 这 那 这个 那个 这些 那些 相关 方面 等 等等 之类 类 谢谢
    a an the of and or in for to with by at from is are there any some all do does you have
    i me my we want need find show looking please related what which how
    he de
    """
)

DOCUMENTS = _words(
    """
    书 本书 图书 书籍 书本 书目 文献 资料 著作 专著 论文 文章 读物
    book books article articles paper papers publications materials
    """
)
"""What the reader wants to be handed, as in 电脑的书; but the subject in 图书的历史."""
