"""The classes and properties that are understood. Section numbers are those of CNKOS."""

import re
from functools import lru_cache

from authority.model import ConceptType, Relation, Role, Status

PREFIXES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "skosxl": "http://www.w3.org/2008/05/skos-xl#",
    "ckos": "http://nkos.lib.szu.edu.cn/2011/12/ckos#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dct": "http://purl.org/dc/terms/",
    "isothes": "http://purl.org/iso25964/skos-thes#",
    "vs": "http://www.w3.org/2003/06/sw-vocab-status/ns#",
}

CONCEPT_CLASSES = {  # §5.2. The second value keeps what the model's types do not tell apart.
    "skos:Concept": (None, ""),
    "ckos:PersonConcept": (ConceptType.PERSON, ""),
    "ckos:LocationConcept": (ConceptType.PLACE, ""),
    "ckos:OrganizationConcept": (ConceptType.ORGANIZATION, ""),
    "ckos:FamilyConcept": (ConceptType.FAMILY, ""),
    "ckos:TitleConcept": (ConceptType.TITLE, ""),
    "ckos:TimeConcept": (ConceptType.TIME, ""),
    "ckos:ResourceTypeConcept": (ConceptType.GENRE, ""),
    "ckos:MediaFormatConcept": (ConceptType.GENRE, "media-format"),
    "ckos:CompoundConcept": (None, "compound"),
    "ckos:GeneralConcept": (None, "general"),
    "ckos:NationalityConcept": (None, "nationality"),
    "ckos:LanguageConcept": (None, "language"),
}
CONCEPT_CLASS = "concept-class"
"""The attribute that holds that second value."""

COLLECTION_CLASSES = frozenset(
    {"skos:Collection", "skos:OrderedCollection", "isothes:ConceptGroup", "isothes:ThesaurusArray"}
)
SCHEME_CLASSES = frozenset({"skos:ConceptScheme", "ckos:Auxiliary"})

LABELS = {  # §6.2
    "skos:prefLabel": Role.PREFERRED,
    "skos:altLabel": Role.VARIANT,
    "skos:hiddenLabel": Role.HIDDEN,
    "skosxl:prefLabel": Role.PREFERRED,
    "skosxl:altLabel": Role.VARIANT,
    "skosxl:hiddenLabel": Role.HIDDEN,
}

LINKS = {
    # §9.2
    "skos:broader": (Relation.BROADER, ""),
    "skos:narrower": (Relation.NARROWER, ""),
    "skos:related": (Relation.RELATED, ""),
    "skos:semanticRelation": (Relation.RELATED, ""),
    # §11.2
    "skos:mappingRelation": (Relation.MAPPED, ""),
    "skos:exactMatch": (Relation.MAPPED, "exact"),
    "skos:closeMatch": (Relation.MAPPED, "close"),
    "skos:broadMatch": (Relation.MAPPED, "broad"),
    "skos:narrowMatch": (Relation.MAPPED, "narrow"),
    "skos:relatedMatch": (Relation.MAPPED, "related"),
    "ckos:nonCloseMatch": (Relation.MAPPED, "non-close"),
    "ckos:previousMatch": (Relation.PREDECESSOR, "previous-edition"),
    "owl:sameAs": (Relation.MAPPED, "exact"),
    # §7.2, §10.2, §12.2
    "ckos:altClassEntryOf": (Relation.SUCCESSOR, "alternative-class"),
    "ckos:useClassEntry": (Relation.SUCCESSOR, "discontinued-class"),
    "ckos:crossClassEntry": (Relation.RELATED, "cross-class"),
    "ckos:referenceClassEntry": (Relation.RELATED, "reference-class"),
    "ckos:imitateClassEntry": (Relation.RELATED, "divide-like"),
    "ckos:coordinationOf": (Relation.COMPONENT, ""),
    # §4.2
    "skos:member": (Relation.MEMBER, ""),
    "skos:memberList": (Relation.MEMBER, ""),
    # Dublin Core and ISO 25964
    "dct:isReplacedBy": (Relation.SUCCESSOR, ""),
    "dct:replaces": (Relation.PREDECESSOR, ""),
    "isothes:broaderGeneric": (Relation.BROADER, "generic"),
    "isothes:broaderPartitive": (Relation.BROADER, "partitive"),
    "isothes:broaderInstantial": (Relation.BROADER, "instance"),
    "isothes:narrowerGeneric": (Relation.NARROWER, "generic"),
    "isothes:narrowerPartitive": (Relation.NARROWER, "partitive"),
    "isothes:narrowerInstantial": (Relation.NARROWER, "instance"),
    "isothes:subGroup": (Relation.MEMBER, ""),
    "isothes:superGroup": (Relation.MEMBER_OF, ""),
}

TRANSITIVE = {
    "skos:broaderTransitive": (Relation.BROADER, ""),
    "skos:narrowerTransitive": (Relation.NARROWER, ""),
}
"""Inferred links (§9.5), which count only in a file that has no other hierarchy."""

NOTES = {  # §10.2
    "skos:note": "general",
    "skos:scopeNote": "scope",
    "skos:definition": "definition",
    "skos:historyNote": "history",
    "skos:changeNote": "change",
    "skos:editorialNote": "editorial",
    "skos:example": "example",
    "ckos:crossClassNote": "cross-class",
    "ckos:altClassNote": "alternative-class",
    "ckos:relatedClassNote": "related-class",
    "ckos:referenceNote": "reference-class",
    "ckos:classGuideNote": "class-guide",
    "ckos:combineNote": "subdivide",
    "ckos:imitateNote": "divide-like",
    "ckos:stopNote": "discontinued",
    "dct:bibliographicCitation": "source",
    "dct:description": "general",
    "rdfs:comment": "general",
}

ATTRIBUTES = {
    "ckos:topConcept": "top-term",  # §9.2
    "ckos:combineFrom": "subdivide-by",  # §10.2
    "ckos:facetIdentity": "facet-indicator",
    "ckos:classEntryType": "entry-type",  # §12.1
    "ckos:notationCommon": "notation-common",  # §12.4
    "ckos:notationBegin": "notation-begin",
    "ckos:notationEnd": "notation-end",
}
RESOURCE_ATTRIBUTES = frozenset({"top-term", "subdivide-by"})

ENTRY_TYPES = {  # §12.1.1: the code, and the name that may stand for it
    "alternative": ("y", "交替类目"),
    "discontinued": ("t", "停用类目"),
    "guide": ("z", "指示性类目"),
    "cross-listed": ("c", "交叉类目（等同）"),
}
PRINT_MARKS = {"alternative": "[]", "discontinued": "{}"}
"""CNKOS leaves these off a number (§8.5); the model has the number as printed."""

SUBSTITUTES = {  # Table 3: what pure SKOS says instead. Anything else in ckos: is left out.
    "ckos:crossClassNote": "skos:scopeNote",
    "ckos:altClassNote": "skos:scopeNote",
    "ckos:relatedClassNote": "skos:scopeNote",
    "ckos:referenceNote": "skos:scopeNote",
    "ckos:classGuideNote": "skos:scopeNote",
    "ckos:combineNote": "skos:note",
    "ckos:imitateNote": "skos:note",
    "ckos:stopNote": "skos:historyNote",
    "ckos:crossClassEntry": "skos:related",
    "ckos:referenceClassEntry": "skos:related",
    "ckos:imitateClassEntry": "skos:related",
    "ckos:nonCloseMatch": "skos:mappingRelation",
    # Dublin Core keeps the direction of these, which the table's SKOS loses.
    "ckos:useClassEntry": "dct:isReplacedBy",
    "ckos:altClassEntryOf": "dct:isReplacedBy",
    "ckos:previousMatch": "dct:replaces",
}

CLASS_SYSTEMS = {"*:CLC": "clc", "*:LCCAS": "lccas", "*:DDC": "ddc", "*:UDC": "udc", "*:LCC": "lcc"}
"""Class numbers as literals (§11.5): the property, or the datatype of `dct:subject`."""

STATUSES = {
    "deprecated": Status.DEPRECATED,
    "archaic": Status.DEPRECATED,
    "provisional": Status.PROVISIONAL,
    "proposed": Status.PROVISIONAL,
    "testing": Status.PROVISIONAL,
    "unstable": Status.PROVISIONAL,
    "referenced": Status.REFERENCED,
}

_DUBLIN_CORE_ELEMENTS = (
    "identifier", "alternative", "subject", "language", "creator", "contributor", "publisher",
    "rights", "rightsHolder", "issued", "relation", "replaces", "isReplacedBy", "isPartOf",
    "hasPart", "references", "isReferencedBy", "license", "created", "modified",
)  # fmt: skip
SCHEME_METADATA = {f"dct:{name}": name for name in _DUBLIN_CORE_ELEMENTS} | {
    "owl:versionInfo": "version",
    "ckos:facetIdentity": "facet-indicator",
}
"""The National Thesauri Warehouse's elements, and a few usual others."""

DECLARED_STATISTICS = {
    "*:totalConceptAmount": "declared-concepts",
    "*:topConceptAmount": "declared-top-concepts",
    "*:altLableAmount": "declared-variants",  # Spelled so in the metadata scheme.
    "*:altLabelAmount": "declared-variants",
    "*:relationAmount": "declared-relations",
    "*:level": "declared-levels",
}

SCHEME_KINDS = {
    "*:thesaurus": "thesaurus",
    "*:mainTable": "main-table",
    "*:classification": "classification",
    "*:auxiliaryTable": "auxiliary-table",
    "ckos:Auxiliary": "auxiliary-table",
}

_OTHERS = (
    "rdf:type", "rdf:value", "rdf:first", "rdf:rest", "rdfs:label", "rdfs:subClassOf",
    "rdfs:subPropertyOf", "owl:Ontology", "skos:inScheme", "skos:topConceptOf",
    "skos:hasTopConcept", "skos:notation", "ckos:notationSpan", "skosxl:literalForm",
    "skosxl:Label", "dct:title", "dct:source", "dct:type", "vs:term_status",
    "*:deprecated", "*:DeprecatedConcept", "*:DeprecatedClass", "*:hasStatus", "*:name",
)  # fmt: skip
"""A term that starts with `*:` is known by its name in any namespace."""

_TERMS = (
    *CONCEPT_CLASSES, *COLLECTION_CLASSES, *SCHEME_CLASSES, *LABELS, *LINKS, *TRANSITIVE, *NOTES,
    *ATTRIBUTES, *CLASS_SYSTEMS, *SCHEME_METADATA, *DECLARED_STATISTICS, *SCHEME_KINDS, *_OTHERS,
)  # fmt: skip
_KNOWN = {term.lower(): term for term in _TERMS}
_PREFIX_OF = {namespace: prefix for prefix, namespace in PREFIXES.items()}
# The standard's own examples write skos:nonCloseMatch and ckos:compoundConcept, and its title
# page has another namespace than its table 1. So near misses count.
_NEAR = (
    (re.compile(r"https?://www\.w3\.org/20\d\d/\d\d/skos(/core)?[#/]"), ("skos", "ckos")),
    (re.compile(r"https?://nkos\.lib\.szu\.edu\.cn/.*/cn?kos[#/]"), ("ckos", "skos")),
    (re.compile(r"https?://purl\.org/dc/(terms|elements/1\.1)/"), ("dct",)),
)
_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")


def _split(iri: str) -> tuple[str, str]:
    cut = max(iri.rfind("#"), iri.rfind("/")) + 1
    return iri[:cut], iri[cut:]


@lru_cache(maxsize=4096)
def compact(iri: str) -> str:
    """A class or property as Turtle writes it: `skos:broader`, or else `<http://…>`."""
    namespace, name = _split(iri)
    prefix = _PREFIX_OF.get(namespace)
    return f"{prefix}:{name}" if prefix and _NAME.fullmatch(name) else f"<{iri}>"


@lru_cache(maxsize=4096)
def expand(term: str) -> str:
    """The inverse of `compact`."""
    if term.startswith("<"):
        return term[1:-1]
    prefix, _, name = term.partition(":")
    return PREFIXES[prefix] + name


@lru_cache(maxsize=4096)
def known(iri: str) -> str:
    """The name that the tables here have for a class or property, or an empty string."""
    namespace, name = _split(iri)
    prefixes: tuple[str, ...] = (_PREFIX_OF.get(namespace, ""),)
    for pattern, near in _NEAR:
        if pattern.fullmatch(namespace):
            prefixes = near
    for prefix in (*prefixes, "*"):
        if term := _KNOWN.get(f"{prefix}:{name}".lower()):
            return term
    return ""
