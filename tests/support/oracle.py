"""Expansion and facet counts by brute force, sharing no code with the product."""

from collections import Counter, defaultdict
from itertools import pairwise


class Graph:
    def __init__(self):
        self.nodes = set()
        self.links = {name: defaultdict(set) for name in ("narrower", "broader", "related")}

    def add_narrower(self, upper, lower):
        self.nodes |= {upper, lower}
        if upper != lower:
            self.links["narrower"][upper].add(lower)
            self.links["broader"][lower].add(upper)

    def add_related(self, node, other):
        self.nodes |= {node, other}
        if node != other:
            self.links["related"][node].add(other)
            self.links["related"][other].add(node)

    def distances(self, starts, relation, depth="all"):
        """The least number of links to each node within `depth` of the starts."""
        found = dict.fromkeys(starts, 0)
        for level in range(1, len(self.nodes) + 1 if depth == "all" else depth + 1):
            new = {end for node in found for end in self.links[relation][node]} - found.keys()
            if not new:
                break
            found |= dict.fromkeys(new, level)
        return found

    def expansion(self, starts, **depths):
        nearest = {}
        for relation, depth in depths.items():
            for node, distance in self.distances(starts, relation, depth).items():
                nearest[node] = min(distance, nearest.get(node, distance))
        return nearest

    def facet_values(self, name, node):
        if name == "related":
            return self.links["related"][node]
        above = self.distances([node], "broader").keys() - {node}
        return above if name == "broader" else {up for up in above if not self.links["broader"][up]}

    def filtered(self, nodes, filters):
        return {
            node
            for node in nodes
            if all(self.facet_values(name, node) & set(any_of) for name, any_of in filters.items())
        }

    def facet(self, name, nodes, filters):
        """Values and counts, the commonest first, with every filter applied but its own."""
        others = {other: values for other, values in filters.items() if other != name}
        hits = self.filtered(nodes, others)
        counts = Counter(value for node in hits for value in self.facet_values(name, node))
        return sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))

    def follows(self, path, relation):
        return all(b in self.links[relation][a] for a, b in pairwise(path))
