"""A string that remembers the template and the values that it was made from."""

from enum import Enum
from string import Formatter
from typing import Any, NamedTuple, Self, TypeAlias

from analyzers.messages.catalogue import chinese_name, chinese_quotation, chinese_templates

Value: TypeAlias = str | int | float | tuple[str, ...]
"""A string may be a `Message`. A tuple holds the items of a joined list."""

# The templates of the messages that the catalogue does not word: see `phrases`.
CODED = "<coded>"
JOINED = "<joined>"
QUOTED = "<quoted>"


class _Punctuation(NamedTuple):
    english: str
    chinese: str


class Separator(Enum):
    """What stands between the items of a list. The names are stored with findings."""

    LIST = _Punctuation(", ", "、")
    COMMA = _Punctuation(", ", "，")
    SEMICOLON = _Punctuation("; ", "；")
    COLON = _Punctuation(": ", "：")
    PLUS = _Punctuation("+", "+")
    DOT = _Punctuation(" · ", " · ")
    SENTENCE = _Punctuation(" ", "")
    SPACE = _Punctuation(" ", " ")
    CELL = _Punctuation("  ", "  ")
    LINE = _Punctuation("\n", "\n")


class Message(str):
    """As a string it is the English. `template`, in `str.format`'s syntax, is its catalogue key.

    An f-string, `+` or `str.join` gives a plain string, which has no Chinese. Pass a message as
    a value of another, or use `joined`. msgspec encodes only plain strings: use `in_language`.
    """

    template: str
    values: dict[str, Value]

    def __new__(cls, template: str, /, **values: object) -> Self:
        kept = {name: _value(value) for name, value in values.items()}
        return cls.restore(template.format(**kept), template, kept)

    @classmethod
    def restore(cls, english: str, template: str, values: dict[str, Value]) -> Self:
        message = super().__new__(cls, english)
        message.template, message.values = template, values
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return self.restore, (str(self), self.template, self.values)


def as_message(subject: object) -> str:
    """The text of an error, a finding, a summary or a string, keeping its Chinese if it has any."""
    if isinstance(subject, Message):
        return subject
    if method := getattr(subject, "as_message", None):
        message: str = method()
        return message
    if isinstance(subject, BaseException) and len(subject.args) == 1:
        (message,) = subject.args
        if isinstance(message, Message):
            return message
    return str(subject)


def is_chinese(lang: str) -> bool:
    """Whether a language tag or a locale's name is Chinese: `zh`, `zh-Hans`, `zh_CN.UTF-8`."""
    return lang.lower().replace("_", "-").replace(".", "-").partition("-")[0] == "zh"


def in_language(subject: object, lang: str) -> str:
    """An error, finding, summary or message as a plain string: Chinese for `zh`, else English."""
    message = as_message(subject)
    if isinstance(message, Message) and is_chinese(lang):
        return _in_chinese(message)
    return str(message)


def has_chinese(message: str) -> bool:
    """False for a plain string, and for a stored message that has since been reworded."""
    if not isinstance(message, Message):
        return False
    return message.template in (CODED, JOINED) or message.template in chinese_templates()


def _value(value: object) -> Value:
    if isinstance(value, int | float) and not isinstance(value, bool | Enum):
        return value
    return as_message(value)


def _in_chinese(message: Message) -> str:
    values: dict[str, Any] = message.values
    if message.template == CODED:
        return chinese_name(values["group"], values["code"])
    if message.template == QUOTED:
        return chinese_quotation(str(message))
    if message.template == JOINED:
        separator = Separator[values["separator"]].value.chinese
        return separator.join(in_language(item, "zh") for item in values["items"])
    template = chinese_templates().get(message.template)
    if template is None:
        return str(message)
    return _ChineseFormatter().vformat(template, (), values)


class _ChineseFormatter(Formatter):
    def convert_field(self, value: object, conversion: str | None) -> object:
        if isinstance(value, Message):
            value = _in_chinese(value)
        if conversion == "r" and isinstance(value, str):
            return f"“{repr(value)[1:-1]}”"
        return value
