"""Sorts a file's concept schemes into the CLC, auxiliary tables and others, with metadata."""

import re
from collections import Counter
from collections.abc import Iterator
from urllib.parse import unquote

from authority.formats.rdf.exported_ids import exported_ids
from authority.formats.rdf.graph import RdfGraph, RdfNode
from authority.formats.rdf.labels import clean, labels_of, name_of
from authority.formats.rdf.statements import RESOURCE, iri_of, is_blank
from authority.formats.rdf.vocabulary import DECLARED_STATISTICS, SCHEME_KINDS, SCHEME_METADATA
from authority.formats.renaming import renaming
from authority.formats.schedule import NAMES_CLC
from authority.model import CLC, URN_PREFIX, Attribute, Scheme

AUXILIARY = "auxiliary-table"

# §4.5 suggests 2WorldRegionTable and I29Auxi as the names of auxiliary tables.
_AUXILIARY_NAME = re.compile(r"^\d[A-Za-z]+Tab(le|el)$|\dAuxi?$")
_AUXILIARY_TITLE = re.compile("[复仿]分表|地区表|时代表|民族表")
_TYPE_WORDS = {
    AUXILIARY: re.compile("auxiliary|附表|复分表", re.IGNORECASE),
    "main-table": re.compile("main.?table|主表", re.IGNORECASE),
    "classification": re.compile("classification|分类法|分类表", re.IGNORECASE),
    "thesaurus": re.compile("thesaurus|叙词表|主题词表", re.IGNORECASE),
}
_SCHEME_ID = re.compile(r"\w[\w.-]*")
_DESCRIPTIONS = ("dct:description", "skos:definition", "skos:scopeNote", "rdfs:comment")


def split_iri(iri: str) -> tuple[str, str]:
    """An IRI's namespace, and its last segment decoded."""
    iri = iri.rstrip("/#")
    cut = iri.rfind("#") + 1 or max(iri.rfind("/"), iri.rfind(":")) + 1
    return iri[:cut], unquote(iri[cut:])


def _exported_ids(nodes: list[RdfNode]) -> dict[str, str]:
    """By IRI, the IDs of those schemes that one of guifan's exports describes."""
    ids = {}
    for node in nodes:
        for scheme, local_id in exported_ids(node)[:1]:
            if not local_id and _SCHEME_ID.fullmatch(scheme):
                ids[node.subject] = scheme
    return ids


class ConceptSchemes:
    """Where the members of each of a file's concept schemes go."""

    def __init__(
        self, graph: RdfGraph, own: str, nodes: list[RdfNode], sizes: Counter[str]
    ) -> None:
        self._graph, self._own = graph, own
        self._nodes = {node.subject: node for node in nodes}
        self._ranked = sorted(self._nodes, key=lambda iri: -sizes[iri])
        self.titles = {iri: self._title(node) for iri, node in self._nodes.items()}
        self.kinds = {iri: self._kind(node) for iri, node in self._nodes.items()}
        self._exported_ids = _exported_ids(nodes)
        self.exported = self._exported_schemes()
        """The schemes of one of guifan's exports as they are to be loaded, by their IDs in it."""
        tables = [iri for iri in self._ranked if self._is_table(iri)]
        self.clc = [iri for iri in self._ranked if iri not in tables and self._is_clc(iri)]
        others = [iri for iri in self._ranked if iri not in tables and iri not in self.clc]
        self.main = ""
        """The concept scheme that describes the scheme being loaded."""
        if others and (sizes[others[0]] or len(others) == 1):
            self.main = others[0]
        self.tables: dict[str, Scheme] = {}
        taken: set[str] = set()
        for iri in sorted(tables):
            self.tables[iri] = self._table(iri, taken)

    def described(self, used: set[str]) -> Iterator[Scheme]:
        """The descriptions of those schemes that received concepts."""
        exported = {scheme.id: scheme for scheme in self.exported.values()}
        wholes = {scheme.part_of for scheme in exported.values() if scheme.id in used}
        yield from (scheme for scheme in exported.values() if scheme.id in used | wholes)
        used = used - exported.keys()
        wanted = used | {table.part_of for table in self.tables.values() if table.id in used}
        if self.clc and CLC in wanted:
            yield self._describe(self.clc[0], CLC, "classification")
        if self.main and self._own in wanted and not (self.clc and self._own == CLC):
            yield self._describe(self.main, self._own, self.kinds[self.main])
        yield from (table for table in self.tables.values() if table.id in used)

    def is_kept_apart(self, iri: str) -> bool:
        """Whether a concept scheme is loaded as a scheme, rather than with the others."""
        return (
            iri == self.main or iri in self.tables or iri in self.clc or iri in self._exported_ids
        )

    def _exported_schemes(self) -> dict[str, Scheme]:
        ids = self._exported_ids
        wholes = {}
        for iri, old in ids.items():
            stated = self._nodes[iri].resources("dct:isPartOf")
            wholes[old] = next((ids[whole] for whole in stated if whole in ids), "")
        names = renaming(wholes, self._own)
        schemes = {}
        for iri, old in ids.items():
            kind = name_of(self._nodes[iri], ("dct:type",))
            whole = names.get(wholes[old], wholes[old])
            schemes[old] = self._describe(iri, names.get(old, old), kind, whole)
        return schemes

    def _title(self, node: RdfNode) -> str:
        return name_of(node) or next((label.text for label in labels_of(self._graph, node)), "")

    def _kind(self, node: RdfNode) -> str:
        kinds = {SCHEME_KINDS.get(term) for term in self._graph.classes(node)}
        words = " ".join(value for value, _ in node.values.get("dct:type", ()))
        kinds |= {kind for kind, pattern in _TYPE_WORDS.items() if pattern.search(words)}
        if len(self._nodes) > 1 and (
            node.subject in self._graph.tables
            or "ckos:facetIdentity" in node.values
            or _AUXILIARY_NAME.search(split_iri(node.subject)[1])
            or _AUXILIARY_TITLE.search(self.titles[node.subject])
        ):
            return AUXILIARY
        return next((kind for kind in _TYPE_WORDS if kind in kinds), "")

    def _is_table(self, iri: str) -> bool:
        """An auxiliary table, or the classes that come with a thesaurus (§8.1)."""
        is_part = any(whole in self._nodes for whole in self._nodes[iri].resources("dct:isPartOf"))
        is_index = is_part and self.kinds[iri] == "classification" and not self._is_clc(iri)
        return is_index or self.kinds[iri] == AUXILIARY

    def _is_clc(self, iri: str) -> bool:
        return bool(NAMES_CLC.search(f"{self._name(iri)} {self.titles[iri]}"))

    def _name(self, iri: str) -> str:
        return self.titles[iri] if is_blank(iri) else split_iri(iri)[1]

    def _table(self, iri: str, taken: set[str]) -> Scheme:
        """Auxiliary tables reuse numbers (§4.1), so each is a scheme of its own."""
        wholes = self._nodes[iri].resources("dct:isPartOf")
        in_clc = any(map(NAMES_CLC.search, [iri, *wholes]))
        parent = self._own
        if in_clc or (self.clc and self.main not in wholes):
            parent = CLC
        name = re.sub(r"[^\w.]+", "-", self._name(iri)).strip("-.").lower()[:40] or "table"
        for whole in wholes:  # Its name may have its parent's in front already.
            name = name.removeprefix(f"{split_iri(whole)[1]}-")
        table = f"{parent}-{name}"
        if table in taken:
            table += f"-{len(taken)}"
        while table in taken:
            table += "-"
        taken.add(table)
        return self._describe(iri, table, self.kinds[iri], parent)

    def _describe(self, iri: str, scheme: str, kind: str, part_of: str = "") -> Scheme:
        node = self._nodes[iri]
        title = self.titles[iri]
        metadata = []
        for term, name in (SCHEME_METADATA | DECLARED_STATISTICS).items():
            if part_of and name == "isPartOf":
                continue
            for value, tag in node.values.get(term, ()):
                is_own_id = name == "identifier" and value.startswith(URN_PREFIX)
                if not is_own_id and (text := self._text(name, value, tag)):
                    metadata.append(Attribute(name, text))
        titles = [
            clean(text) for text, _ in node.literals("dct:title") + node.literals("skos:altLabel")
        ]
        metadata += [Attribute("alternative", text) for text in titles if text and text != title]
        uri = "" if is_blank(iri) or iri.startswith(URN_PREFIX) else iri
        return Scheme(
            id=scheme,
            title=title,
            uri=uri,
            kind=kind,
            description=name_of(node, _DESCRIPTIONS),
            part_of=part_of,
            metadata=tuple(dict.fromkeys(metadata)),
        )

    def _text(self, name: str, value: str, tag: str) -> str:
        if tag != RESOURCE:
            return clean(value)
        is_agent = name in ("creator", "contributor", "publisher", "rightsHolder")
        if is_agent or is_blank(value):
            return name_of(self._graph.node(value)) or iri_of(value)
        return value
