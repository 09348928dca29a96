"""The words and phrases of a reader's sentence that name no subject. All are given folded."""

import re
from functools import cache

from analyzers.dictionaries import word_list


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


ABOUT = _words("关于 有关 涉及 讲 讲述 讲解 论述 介绍 about on concerning regarding")
"""These introduce the subject."""

EITHER = _words("或 或者 或是 还是 or")
CONJUNCTIONS = _words("和 与 及")
HOW_TO = _words("怎么 怎样 怎么样 如何 咋 想 想要 学")
WHICH = _words("的 什么 啥 哪些 哪本 一本 几本")

CRAFTS = _words("养 喂 种 钓 画 弹 修 做 煮 炒 烤 泡 酿 织")
"""Verbs whose object is the subject, when a reader asks how: 怎么养猫."""

SYLLABLES = _words("里 中 对 本 类 能")
"""Function words, but beside another lone character a part of some unknown or misspelt word."""

ALSO_SUBJECTS = _words("推荐 查询 查找 相关 需要")
"""Function words that also begin compounds: 推荐系统, 相关分析."""

FUNCTION_WORDS = (ABOUT | EITHER | CONJUNCTIONS | HOW_TO | WHICH | SYLLABLES) | _words(
    """
    之 跟 以及 还有 并且 在 对于 了 吗 呢 吧 啊 是 有 没有 有没有 有无 是否 从 到 都 也 还 很 最 更
    我 我们 你 你们 您 你好 您好 请 请问 请教 麻烦 求 要 我要 需要 帮 帮我 帮忙 给 给我 可以 能否
    找 查 看 借 读 写 做 用 搜 找找 看看 查查 想找 想看 想学 查找 查询 寻找 找到 借到 了解 知道 告诉
    推荐 一下 一些 一点 些 点 一个 几个 两本 几部 一部 几篇 所有 全部 哪 哪里 哪个 哪儿 为什么 谁
    这 那 这个 那个 这些 那些 相关 方面 等 等等 之类 谢谢 适合 好 好看 好用 好读 好书 最好 不错 最新
    值得 有趣 有意思 怎么办 什么样 让 一篇 正在 感兴趣 很感兴趣 有兴趣
    a an the of and in for to with by at from is are there any some all do does you have
    i me my we want need find show looking please related what which how
    could would should where why recommend good best latest something
    he de
    """
)

DOCUMENTS = _words(
    """
    书 本书 图书 书籍 书本 书目 文献 资料 著作 专著 论文 文章 读物 新书
    book books article articles paper papers publications materials
    """
)
"""What the reader wants to be handed, as in 电脑的书; but the subject in 图书的历史."""

TREATMENTS = _words("入门 基础 教程 教材 概论 导论 概述 简介 手册 指南 研究 技术 知识")
"""At the end of a query, these say how a subject is treated more than what it is."""

_READERS = "初学者|新手|零基础|[大中小]学生|[初高]中生|孩子|小孩|小朋友|儿童|老年?人|青少年"
_YEARS = r"(?:\d{4}年?[-~到至])?\d{4}年?(?:[以之]?[前后]|以来)?|最?近[\d几两三五十]*年来?|[今去]年"

FRAMES = re.compile(
    rf"""
    (?:[你我咱]们|[贵本]|学校)?的?(?:图书馆|馆)(?:里面?|[内中])?[还都]?
        (?:是否有|有没有|有关于|有无|有(?:什么|哪些)?|(?:能|可以)借到?)      # who is asked
  | 在图书馆里?(?:找到?|借到?|查)
  | (?:适合|给|供)(?![我你])\w{{1,8}}?(?:阅读|[看读])的                     # for whom
  | (?:适合|面向|写?给)(?:{_READERS})(?:学习|使用|[用学])?
  | (?:{_YEARS}|最[新近]|新)(?:出版|发表|发行|出)的?                        # when published
  | (?:想要?|怎[么样]|如何|打算|正在)(?:才能)?(?:自学|学[习好会]|研究|使用|制作|提高)
  | 有没有人 | 有人能 | 老师(?:让|要求?|叫)
  | 比较(?:好看?|不错)的?
  | \b(?:can|may)\ (?:you|i)\b | \bi(?:['’]m|\ am|(?:['’]d|\ would)\ like)\b | \bto\ learn\b
    """,
    re.VERBOSE,
)
"""Ways of asking, whose words may be subjects elsewhere: 图书馆 is one in 图书馆管理."""

_CLAUSE = r"[^\s的,，;；.。!！?？]"
REFUSALS = re.compile(
    rf"""
    除了?{_CLAUSE}+?[以之]?外
  | (?:不想?要|不想看|不包[括含]|除了)\s*(?:关于|有关)?(?:(?!只?要|还){_CLAUSE})+
  | (?<!{_CLAUSE}){_CLAUSE}+?(?:[以之]外的|除外)
  | \b(?:but\ )?(?:not|except|excluding)\ (?:(?:about|on|for|the)\ )*(?:(?!\ (?:and|or)\b)[^,;])+
    """,
    re.VERBOSE,
)
"""What the reader does not want, with the words that say so."""


def is_grammatical(word: str) -> bool:
    """Whether it is a pronoun, a preposition, a conjunction, a particle or an interjection."""
    return not word.isascii() and word in _closed_classes()


def is_pronoun(word: str) -> bool:
    return _closed_classes().get(word, "").startswith("r")


@cache
def _closed_classes() -> dict[str, str]:
    """Each such word with its tag in jieba's dictionary, whose other tags are too loose to use."""
    lines = word_list()
    tags = {}
    for tag in re.finditer(r" ([ru][a-z]?|[pcye])\n", lines):
        start = lines.rfind("\n", 0, tag.start()) + 1
        tags[lines[start : tag.start()].split()[0]] = tag[1]
    return tags
