"""From a type-1 query to the tree that CQL is parsed into."""

from collections.abc import Callable
from dataclasses import dataclass

from search_api.protocols.queries import bib1, cql
from search_api.protocols.z3950.ber import Choice, Fields
from search_api.protocols.z3950.diagnostics import Bib1Error, Condition

BIB1 = "1.2.840.10003.3.1"
_LARGEST_NUMBER = 2**63


@dataclass(frozen=True, slots=True)
class QueryReader:
    read_text: Callable[[bytes], str]
    query_of_set: Callable[[bytes], cql.ParseTree]

    def query(self, query: Choice) -> cql.ParseTree:
        kind, fields = query
        if kind is None:
            raise Bib1Error(Condition.QUERY_TYPE, "Send a type-1 query.")
        return self._tree(fields["rpn"], fields["attributeSet"])

    def clause(self, operand: Fields, attribute_set: str) -> cql.Clause:
        attributes = {}
        for attribute in operand["attributes"]:
            own_set = attribute.get("attributeSet", attribute_set)
            if own_set != BIB1:
                raise Bib1Error(Condition.ATTRIBUTE_SET, own_set)
            attribute_type = self._text(attribute["type"])
            if attribute_type not in bib1.TYPES:
                raise Bib1Error(Condition.ATTRIBUTE_TYPE, attribute_type)
            attributes[attribute_type] = self._attribute_value(attribute["value"])
        kind, term = operand["term"]
        if kind is None:
            raise Bib1Error(Condition.TERM_TYPE)
        return bib1.clause(self._text(term), attributes)

    def _tree(self, rpn: Choice, attribute_set: str) -> cql.ParseTree:
        kind, value = rpn
        if kind == "operation":
            operator, _ = value["operator"]
            if operator is None:
                raise Bib1Error(Condition.OPERATOR, "prox")
            left = self._tree(value["left"], attribute_set)
            return cql.joined(operator, left, self._tree(value["right"], attribute_set))
        kind, operand = value
        if kind == "term":
            return self.clause(operand, attribute_set)
        if kind == "resultSet":
            return self.query_of_set(operand)
        raise Bib1Error(Condition.RESULT_ATTRIBUTES)

    def _attribute_value(self, value: Choice) -> str:
        """A complex value lists alternatives, of which the first is taken."""
        kind, content = value
        if kind == "numeric":
            return self._text(content)
        if not content["list"]:
            raise Bib1Error(Condition.MALFORMED_QUERY, "An attribute has no value.")
        _, first = content["list"][0]
        return self._text(first)

    def _text(self, value: int | bytes) -> str:
        if not isinstance(value, int):
            return self.read_text(value)
        if abs(value) > _LARGEST_NUMBER:
            raise Bib1Error(Condition.MALFORMED_QUERY, "A number is too large.")
        return str(value)
