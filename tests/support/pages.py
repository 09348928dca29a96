"""A page as a client without JavaScript reads it."""

from html.parser import HTMLParser


class Page(HTMLParser):
    def __init__(self, response):
        super().__init__()
        self.status = response.status_code
        self.elements = []
        self.links = []
        self._pieces = []
        self._link = None
        self.feed(response.text)
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        if tag == "a":
            self._link = (dict(attributes)["href"], len(self._pieces))

    def handle_endtag(self, tag):
        if tag == "a":
            url, start = self._link
            self.links.append((" ".join("".join(self._pieces[start:]).split()), url))

    def handle_data(self, data):
        self._pieces.append(data)

    def link(self, start):
        """Where the first link whose text starts so leads."""
        found = [url for text, url in self.links if text.startswith(start)]
        assert found, f"no link {start!r} among {[text for text, _ in self.links]}"
        return found[0]

    def values(self, *names):
        return [given[name] for _, given in self.elements for name in names if name in given]
