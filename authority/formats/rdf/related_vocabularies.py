"""MADS/RDF, FAST, schema.org and OBO, in the terms of SKOS that mean the same."""

from authority.formats.rdf.vocabulary import PREFIXES, known
from authority.model import ConceptType

MADS = "http://www.loc.gov/mads/rdf/v1#"
_FAST_FACET = "http://id.worldcat.org/fast/ontology/1.0/#facet-"
_OBO = "http://www.geneontology.org/formats/oboInOwl#"
_SCHEMA_ORG = ("http://schema.org/", "https://schema.org/")
_FOAF = "http://xmlns.com/foaf/0.1/"

LC_CONTEXT = {
    **{name: PREFIXES[name] for name in ("rdf", "rdfs", "owl", "xsd", "skos", "skosxl")},
    "madsrdf": MADS,
    "dcterms": PREFIXES["dct"],
    "bf": "http://id.loc.gov/ontologies/bibframe/",
    "bflc": "http://id.loc.gov/ontologies/bflc/",
    "identifiers": "http://id.loc.gov/vocabulary/identifiers/",
    "lcc": "http://id.loc.gov/ontologies/lcc#",
    "ri": "http://id.loc.gov/ontologies/RecordInfo#",
}
"""Stands for the JSON-LD context that id.loc.gov's downloads name by its address."""

_MADS_TERMS = {
    "Authority": "skos:Concept",
    "DeprecatedAuthority": "mads:DeprecatedAuthority",
    "MADSScheme": "skos:ConceptScheme",
    "isMemberOfMADSScheme": "skos:inScheme",
    "isTopMemberOfMADSScheme": "skos:topConceptOf",
    "hasTopMemberOfMADSScheme": "skos:hasTopConcept",
    "authoritativeLabel": "skos:prefLabel",
    "hasVariant": "skosxl:altLabel",
    "hasEarlierEstablishedForm": "skosxl:altLabel",
    "hasHiddenVariant": "skosxl:hiddenLabel",
    "variantLabel": "skosxl:literalForm",
    "deprecatedLabel": "skosxl:literalForm",
    "hiddenLabel": "skosxl:literalForm",
    "componentList": "mads:componentList",
    "classification": "*:LCC",
    "code": "skos:notation",
    "hasBroaderAuthority": "skos:broader",
    "hasNarrowerAuthority": "skos:narrower",
    "hasReciprocalAuthority": "skos:related",
    "hasRelatedAuthority": "skos:related",
    "hasLaterEstablishedForm": "skos:related",
    "see": "skos:related",
    "useInstead": "dct:isReplacedBy",
    "useFor": "dct:replaces",
    "hasExactExternalAuthority": "skos:exactMatch",
    "hasCloseExternalAuthority": "skos:closeMatch",
    "hasBroaderExternalAuthority": "skos:broadMatch",
    "hasNarrowerExternalAuthority": "skos:narrowMatch",
    "hasReciprocalExternalAuthority": "skos:relatedMatch",
    "note": "skos:note",
    "scopeNote": "skos:scopeNote",
    "definitionNote": "skos:definition",
    "historyNote": "skos:historyNote",
    "changeNote": "skos:changeNote",
    "deletionNote": "skos:changeNote",
    "editorialNote": "skos:editorialNote",
    "exampleNote": "skos:example",
    "hasSource": "dct:bibliographicCitation",
    "citationSource": "rdf:value",
    "citation-source": "rdf:value",
}

_EQUIVALENTS = {
    **{MADS + name: term for name, term in _MADS_TERMS.items()},
    **{f"{namespace}sameAs": "owl:sameAs" for namespace in _SCHEMA_ORG},
    f"{_OBO}hasExactSynonym": "skos:altLabel",
    f"{_OBO}hasRelatedSynonym": "skos:hiddenLabel",
    "http://purl.obolibrary.org/obo/IAO_0000115": "skos:definition",
    "http://purl.obolibrary.org/obo/IAO_0100001": "dct:isReplacedBy",
    PREFIXES["owl"] + "Class": "owl:Class",
    PREFIXES["rdfs"] + "Class": "owl:Class",
}
"""By IRI. They are only read so: an export writes the original statements back beside SKOS."""

_MADS_TYPES = {
    "Topic": ConceptType.TOPIC,
    "Occupation": ConceptType.TOPIC,
    "PersonalName": ConceptType.PERSON,
    "FamilyName": ConceptType.FAMILY,
    "CorporateName": ConceptType.ORGANIZATION,
    "ConferenceName": ConceptType.MEETING,
    "Title": ConceptType.TITLE,
    "NameTitle": ConceptType.NAME_TITLE,
    "GenreForm": ConceptType.GENRE,
    "Temporal": ConceptType.TIME,
    **dict.fromkeys(
        ("Geographic", "HierarchicalGeographic", "Continent", "Country", "Region", "Province"),
        ConceptType.PLACE,
    ),
    **dict.fromkeys(
        ("State", "Territory", "County", "City", "CitySection", "Island", "Area"), ConceptType.PLACE
    ),
}
_FAST_TYPES = {
    "Topical": ConceptType.TOPIC,
    "Personal": ConceptType.PERSON,
    "Corporate": ConceptType.ORGANIZATION,
    "Meeting": ConceptType.MEETING,
    "Event": ConceptType.EVENT,
    "Geographic": ConceptType.PLACE,
    "Title": ConceptType.TITLE,
    "FormGenre": ConceptType.GENRE,
    "Chronological": ConceptType.TIME,
}
_THING_TYPES = {
    "Person": ConceptType.PERSON,
    "Organization": ConceptType.ORGANIZATION,
    "Place": ConceptType.PLACE,
    "Event": ConceptType.EVENT,
}

MADS_TYPES = {MADS + name: type_ for name, type_ in _MADS_TYPES.items()}
TYPES = {
    **MADS_TYPES,
    **{_FAST_FACET + name: type_ for name, type_ in _FAST_TYPES.items()},
    **{
        namespace + name: type_
        for namespace in (*_SCHEMA_ORG, _FOAF)
        for name, type_ in _THING_TYPES.items()
    },
}
"""By the IRI of a class or of one of FAST's facets, which are concept schemes."""


def understood(iri: str) -> str:
    """The known term that a class or a property is read as, or an empty string."""
    return _EQUIVALENTS.get(iri) or known(iri)
