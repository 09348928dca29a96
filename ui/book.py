"""A book on the workbench, which lives in the page's address."""

from analyzers.clc.explanation import ClassNumberExplanation
from analyzers.clc.notation import dotted
from analyzers.messages import Message
from authority.errors import RequestError
from search_api.operations.cataloguing import join_subject, split_subject
from ui.urls import URL


class Book:
    """The subjects and classes in an address, and the addresses of each change to them."""

    def __init__(self, url: URL, focus: str = "") -> None:
        self.url, self.focus = url, focus

    def __str__(self) -> str:
        return f"{self.url}#{self.focus}"

    def with_subject(self, subject: str) -> "Book":
        subjects = [*self.url.all("subject"), subject]
        return Book(self.url.with_values("subject", subjects), f"subdivision-{len(subjects)}")

    def with_class(self, number: str) -> "Book":
        numbers = list(dict.fromkeys([*self.url.all("class"), number]))
        url = self.url.changed(find=None).with_values("class", numbers)
        return Book(url, f"class-{numbers.index(number) + 1}")

    def with_class_at(self, position: int, number: str) -> "Book":
        """Positions count from 1. An empty value removes what is there."""
        focus = f"class-{position}" if number else "new-class"
        return self._replaced("class", position, number, focus)

    def without_last_part(self, position: int, number: ClassNumberExplanation) -> "Book":
        shorter = dotted("".join(part.notation for part in number.parts[:-1]))
        if len(number.parts) == 2:
            shorter = number.parts[0].id.partition(":")[2]
        return self.with_class_at(position, shorter)

    def without_subject(self, position: int) -> "Book":
        return self._replaced("subject", position, "", "new-subject")

    def with_subject_raised(self, position: int) -> "Book":
        subjects = list(self.url.all("subject"))
        subjects.insert(position - 2, subjects.pop(position - 1))
        return Book(self.url.with_values("subject", subjects), f"subdivision-{position - 1}")

    def with_subdivision(self, position: int, code: str, text: str) -> "Book":
        return self._with_elements(position, [*self._elements(position), (code, text)])

    def with_element(self, position: int, place: int, text: str) -> "Book":
        """The heading is at place 0. An empty text removes a subdivision."""
        elements = self._elements(position)
        elements[place] = (elements[place][0], text)
        return self._with_elements(position, [element for element in elements if element[1]])

    def with_element_moved(self, position: int, place: int, step: int) -> "Book":
        elements = self._elements(position)
        elements.insert(place + step, elements.pop(place))
        return Book(
            self._with_elements(position, elements).url, f"element-{position}-{place + step}"
        )

    def value_at(self, name: str, position: int) -> str:
        values = self.url.all(name)
        if position > len(values):
            raise RequestError(
                Message(
                    "There is no {name} {position} in the address.", name=name, position=position
                )
            )
        return values[position - 1]

    def _elements(self, position: int) -> list[tuple[str, str]]:
        return split_subject(self.value_at("subject", position))

    def _with_elements(self, position: int, elements: list[tuple[str, str]]) -> "Book":
        return self._replaced(
            "subject", position, join_subject(elements), f"subdivision-{position}"
        )

    def _replaced(self, name: str, position: int, value: str, focus: str) -> "Book":
        values = list(self.url.all(name))
        values[position - 1] = value
        return Book(self.url.with_values(name, values), focus)
