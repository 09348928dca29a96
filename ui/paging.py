"""Numbered pages of a long list."""

from dataclasses import dataclass
from math import ceil

from engines.protocol import MAX_WINDOW

_NEIGHBOURS = 2


@dataclass(frozen=True, slots=True)
class Paging:
    page: int
    size: int

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.size

    def last(self, total: int) -> int:
        pages = min(ceil(total / self.size), MAX_WINDOW // self.size)
        return max(1, pages)

    def stops_short(self, total: int) -> bool:
        """Whether this is the last page that can be reached, though the list goes on."""
        return self.page == self.last(total) and self.offset + self.size < total

    def numbers(self, total: int) -> list[int | None]:
        """The first page, the last, and those round this one, with `None` for each gap."""
        last = self.last(total)
        near = range(max(1, self.page - _NEIGHBOURS), min(last, self.page + _NEIGHBOURS) + 1)
        numbers: list[int | None] = []
        previous = 0
        for number in sorted({1, *near, last}):
            if number > previous + 1:
                numbers.append(None)
            numbers.append(number)
            previous = number
        return numbers
