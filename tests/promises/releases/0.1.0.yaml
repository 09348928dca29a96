# Written by tests/promises/snapshot.py. A release's snapshot is never edited.
GET /healthz:
  response: [status (string)]
  listed in: [OpenAPI]
GET /readyz:
  response: [status (string), generation (string), built (string)]
  listed in: [OpenAPI]
GET /metrics:
  listed in: [OpenAPI]
GET /api/v1/suggest:
  requires: [q]
  parameters: [q (string), limit (integer), scheme (array), type (array), lang (string)]
  defaults: [limit=10]
  type values: [topic, person, family, organization, meeting, place, title, name-title, genre, time, event,
    trademark, character, class, collection]
  response: [items (object array)]
  response.items[]: [id (string), label (string), scheme (string), type (string), status (string), notation
      (string), context (string), works (integer), match (null|object), via (null|object)]
  response.items[].type values: [topic, person, family, organization, meeting, place, title, name-title,
    genre, time, event, trademark, character, class, collection]
  response.items[].status values: [established, provisional, referenced, deprecated]
  response.items[].match: [label (string), role (string), by (string), ranges (array array), extent (string)]
  response.items[].via: [relation (string), id (string), label (string), depth (integer)]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/search:
  parameters: [sort (string), offset (integer), limit (integer), facets (array), facets (null), facet_limit
      (integer), lang (string), q (string), scheme (array), type (array), status (array), class (array),
    top (array), source (array), language (array), dynasty (array), narrower (string), broader (array),
    related (array)]
  defaults: [sort=relevance, offset=0, limit=20, facet_limit=10, narrower=0]
  sort values: [relevance, filing]
  facets values: ['', scheme, type, status, class, broader, related, top, source, language, dynasty]
  type values: [topic, person, family, organization, meeting, place, title, name-title, genre, time, event,
    trademark, character, class, collection]
  status values: [established, provisional, referenced, deprecated]
  response: [total (integer), items (object array), facets (object), more (string array), selected (object),
    class_path (object array), class_siblings (object array), exhaustive (boolean)]
  response.items[]: [id (string), label (string), scheme (string), type (string), status (string), notation
      (string), context (string), works (integer), match (null|object), via (null|object)]
  response.items[].type values: [topic, person, family, organization, meeting, place, title, name-title,
    genre, time, event, trademark, character, class, collection]
  response.items[].status values: [established, provisional, referenced, deprecated]
  response.items[].match: [label (string), role (string), by (string), ranges (array array), extent (string)]
  response.items[].via: [relation (string), id (string), label (string), depth (integer)]
  response.facets.*[]: [value (string), label (string), count (integer), notation (string), selected (boolean),
    children (integer)]
  response.selected.*[]: [value (string), label (string), count (integer), notation (string), selected
      (boolean), children (integer)]
  response.class_path[]: [id (string), label (string), notation (string), status (string)]
  response.class_path[].status values: [established, provisional, referenced, deprecated]
  response.class_siblings[]: [value (string), label (string), count (integer), notation (string), selected
      (boolean), children (integer)]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/facets/{name}:
  requires: [name]
  parameters: [name (string), find (string), offset (integer), limit (integer), lang (string), q (string),
    scheme (array), type (array), status (array), class (array), top (array), source (array), language
      (array), dynasty (array), narrower (string), broader (array), related (array)]
  defaults: [offset=0, limit=50, narrower=0]
  name values: [scheme, type, status, class, broader, related, top, source, language, dynasty]
  type values: [topic, person, family, organization, meeting, place, title, name-title, genre, time, event,
    trademark, character, class, collection]
  status values: [established, provisional, referenced, deprecated]
  response: [total (integer), items (object array), exhaustive (boolean)]
  response.items[]: [value (string), label (string), count (integer), notation (string), selected (boolean),
    children (integer)]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/concepts/{id:path}:
  requires: [id]
  parameters: [id (string), lang (string)]
  response: [id (string), label (string), scheme (string), type (string), status (string), uri (string),
    notation (string), context (string), labels (object array), broader (object array), narrower (object
      array), related (object array), mappings (object array), successors (object array), predecessors
      (object array), components (object array), compounds (object array), members (object array), member_of
      (object array), totals (object), paths (object array array), paths_truncated (boolean), classes
      (object array), notes (object array), sources (string array), identifiers (object), attributes (object),
    works (integer), fields (object), origin (null|object), original (null|object)]
  response.type values: [topic, person, family, organization, meeting, place, title, name-title, genre,
    time, event, trademark, character, class, collection]
  response.status values: [established, provisional, referenced, deprecated]
  response.labels[]: [text (string), role (string), lang (string), script (string), kind (string), pinyin
      (string)]
  response.labels[].role values: [preferred, variant, translation, hidden]
  response.broader[]: [id (string), label (string), notation (string), status (null|string), uri (string),
    kind (string)]
  response.broader[].status values: [established, provisional, referenced, deprecated]
  response.narrower[]: [id (string), label (string), notation (string), status (null|string), uri (string),
    kind (string)]
  response.narrower[].status values: [established, provisional, referenced, deprecated]
  response.related[]: [id (string), label (string), notation (string), status (null|string), uri (string),
    kind (string)]
  response.related[].status values: [established, provisional, referenced, deprecated]
  response.mappings[]: [id (string), label (string), notation (string), status (null|string), uri (string),
    kind (string)]
  response.mappings[].status values: [established, provisional, referenced, deprecated]
  response.successors[]: [id (string), label (string), notation (string), status (null|string), uri (string),
    kind (string)]
  response.successors[].status values: [established, provisional, referenced, deprecated]
  response.predecessors[]: [id (string), label (string), notation (string), status (null|string), uri
      (string), kind (string)]
  response.predecessors[].status values: [established, provisional, referenced, deprecated]
  response.components[]: [id (string), label (string), notation (string), status (null|string), uri (string),
    kind (string)]
  response.components[].status values: [established, provisional, referenced, deprecated]
  response.compounds[]: [id (string), label (string), notation (string), status (null|string), uri (string),
    kind (string)]
  response.compounds[].status values: [established, provisional, referenced, deprecated]
  response.members[]: [id (string), label (string), notation (string), status (null|string), uri (string),
    kind (string)]
  response.members[].status values: [established, provisional, referenced, deprecated]
  response.member_of[]: [id (string), label (string), notation (string), status (null|string), uri (string),
    kind (string)]
  response.member_of[].status values: [established, provisional, referenced, deprecated]
  response.paths[][]: [id (string), label (string), notation (string), status (string)]
  response.paths[][].status values: [established, provisional, referenced, deprecated]
  response.classes[]: [notation (string), end (string), system (string), kind (string), id (string), label
      (string), path (object array)]
  response.classes[].path[]: [id (string), label (string), notation (string), status (string)]
  response.classes[].path[].status values: [established, provisional, referenced, deprecated]
  response.notes[]: [text (string), kind (string), lang (string)]
  response.origin: [file (string), position (string)]
  response.original: [format (string), text (string)]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/expand:
  parameters: [limit (integer), format (string), field (string), class_field (string), word_field (string),
    both_scripts (boolean), lang (string), q (string), id (array), narrower (string), broader (string),
    related (string), mapped (string), related_from (string), scheme (array)]
  defaults: [limit=200, format=lucene, field=subject, both_scripts=false, narrower=2, broader=0, related=0,
    mapped=0, related_from=matches]
  format values: [lucene, elasticsearch, cql, ccl]
  related_from values: [matches, all]
  response: [matches (object array), concepts (object array), groups (object array), words (string array),
    either (string array array), ignored (string array), see_also (object array), truncated (boolean),
    query (object|string), omitted_terms (integer)]
  response.matches[]: [id (string), label (string), scheme (string), type (string), status (string), notation
      (string), context (string), works (integer), match (null|object), via (null|object)]
  response.matches[].type values: [topic, person, family, organization, meeting, place, title, name-title,
    genre, time, event, trademark, character, class, collection]
  response.matches[].status values: [established, provisional, referenced, deprecated]
  response.matches[].match: [label (string), role (string), by (string), ranges (array array), extent
      (string)]
  response.matches[].via: [relation (string), id (string), label (string), depth (integer)]
  response.concepts[]: [id (string), label (string), type (string), status (string), notation (string),
    relation (string), kind (string), depth (integer), weight (number), path (string array), labels (string
      array)]
  response.concepts[].type values: [topic, person, family, organization, meeting, place, title, name-title,
    genre, time, event, trademark, character, class, collection]
  response.concepts[].status values: [established, provisional, referenced, deprecated]
  response.concepts[].relation values: [self, narrower, broader, related, mapped]
  response.groups[]: [text (string), id (string), label (string), ambiguous (boolean), homonyms (object
      array), concepts (string array), alternatives (object array), compounds (object array array)]
  response.groups[].homonyms[]: [id (string), label (string), scheme (string), type (string), status (string),
    notation (string), context (string), works (integer), match (null|object), via (null|object)]
  response.groups[].homonyms[].type values: [topic, person, family, organization, meeting, place, title,
    name-title, genre, time, event, trademark, character, class, collection]
  response.groups[].homonyms[].status values: [established, provisional, referenced, deprecated]
  response.groups[].homonyms[].match: [label (string), role (string), by (string), ranges (array array),
    extent (string)]
  response.groups[].homonyms[].via: [relation (string), id (string), label (string), depth (integer)]
  response.groups[].alternatives[]: [text (string), weight (number), number (boolean)]
  response.see_also[]: [id (string), label (string), notation (string), status (string)]
  response.see_also[].status values: [established, provisional, referenced, deprecated]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/works:
  parameters: [max_concepts (integer), offset (integer), limit (integer), lang (string), q (string), id
      (array), narrower (string), broader (string), related (string), mapped (string), related_from (string),
    scheme (array)]
  defaults: [max_concepts=1000, offset=0, limit=20, narrower=2, broader=0, related=0, mapped=0, related_from=matches]
  related_from values: [matches, all]
  response: [total (integer), items (object array), matches (object array), words (string array), either
      (string array array), ignored (string array), truncated (boolean)]
  response.items[]: [id (string), title (string), creators (string array), publisher (string), year (string),
    isbn (string), subjects (string array), classes (string array), notes (string array), reasons (object
      array)]
  response.items[].reasons[]: [heading (string), by (string), id (string), label (string), relation (string),
    depth (integer), path (string array)]
  response.items[].reasons[].relation values: [self, narrower, broader, related, mapped]
  response.matches[]: [id (string), label (string), scheme (string), type (string), status (string), notation
      (string), context (string), works (integer), match (null|object), via (null|object)]
  response.matches[].type values: [topic, person, family, organization, meeting, place, title, name-title,
    genre, time, event, trademark, character, class, collection]
  response.matches[].status values: [established, provisional, referenced, deprecated]
  response.matches[].match: [label (string), role (string), by (string), ranges (array array), extent
      (string)]
  response.matches[].via: [relation (string), id (string), label (string), depth (integer)]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
POST /api/v1/resolve:
  requires: [body, body.headings]
  parameters: [lang (string), body.headings (array), body.scheme (string), body.scheme (array), body.scheme
      (null), body.type (string), body.type (array), body.type (null)]
  response: [items (object array)]
  response.items[]: [heading (string), status (string), candidates (object array), id (string), preferred
      (string), use (object array), together (boolean), parts (object array)]
  response.items[].status values: [authorized, variant, deprecated, ambiguous, unknown]
  response.items[].candidates[]: [id (string), label (string), scheme (string), type (string), status
      (string), notation (string), context (string), works (integer), match (null|object), via (null|object)]
  response.items[].candidates[].type values: [topic, person, family, organization, meeting, place, title,
    name-title, genre, time, event, trademark, character, class, collection]
  response.items[].candidates[].status values: [established, provisional, referenced, deprecated]
  response.items[].candidates[].match: [label (string), role (string), by (string), ranges (array array),
    extent (string)]
  response.items[].candidates[].via: [relation (string), id (string), label (string), depth (integer)]
  response.items[].use[]: [id (string), label (string), scheme (string), type (string), status (string),
    notation (string), context (string), works (integer), match (null|object), via (null|object)]
  response.items[].use[].type values: [topic, person, family, organization, meeting, place, title, name-title,
    genre, time, event, trademark, character, class, collection]
  response.items[].use[].status values: [established, provisional, referenced, deprecated]
  response.items[].use[].match: [label (string), role (string), by (string), ranges (array array), extent
      (string)]
  response.items[].use[].via: [relation (string), id (string), label (string), depth (integer)]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/tree:
  parameters: [scheme (array), parent (string), terms (boolean), offset (integer), limit (integer), cursor
      (string), lang (string)]
  defaults: [terms=false, offset=0, limit=100]
  response: [total (integer), items (object array), next (null|string), parent (null|object), paths (object
      array array)]
  response.items[]: [id (string), label (string), scheme (string), type (string), status (string), notation
      (string), children (integer), terms (integer), works (integer)]
  response.items[].type values: [topic, person, family, organization, meeting, place, title, name-title,
    genre, time, event, trademark, character, class, collection]
  response.items[].status values: [established, provisional, referenced, deprecated]
  response.parent: [id (string), label (string), scheme (string), type (string), status (string), notation
      (string), children (integer), terms (integer), works (integer)]
  response.parent.type values: [topic, person, family, organization, meeting, place, title, name-title,
    genre, time, event, trademark, character, class, collection]
  response.parent.status values: [established, provisional, referenced, deprecated]
  response.paths[][]: [id (string), label (string), notation (string), status (string)]
  response.paths[][].status values: [established, provisional, referenced, deprecated]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/browse:
  parameters: [from (string), before (integer), cursor (string), scheme (array), type (array), limit (integer),
    lang (string)]
  defaults: [before=0, limit=20]
  type values: [topic, person, family, organization, meeting, place, title, name-title, genre, time, event,
    trademark, character, class, collection]
  response: [items (object array), previous (null|string), next (null|string), anchor (null|object)]
  response.items[]: [label (string), pinyin (string), role (string), id (string), scheme (string), type
      (string), status (string), notation (string), context (string), works (integer), see (null|object)]
  response.items[].role values: [preferred, variant, translation, hidden]
  response.items[].type values: [topic, person, family, organization, meeting, place, title, name-title,
    genre, time, event, trademark, character, class, collection]
  response.items[].status values: [established, provisional, referenced, deprecated]
  response.items[].see: [id (string), label (string), notation (string), status (string)]
  response.items[].see.status values: [established, provisional, referenced, deprecated]
  response.anchor: [text (string), position (integer), found (boolean)]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/schemes:
  parameters: [lang (string)]
  response: [items (object array), works (integer), linked_works (integer), built (string)]
  response.items[]: [id (string), title (string), uri (string), kind (string), description (string), part_of
      (string), metadata (object), statistics (object)]
  response.items[].statistics: [concepts (integer), referenced (integer), deprecated (integer), collections
      (integer), top_concepts (integer), variants (integer), relations (integer), levels (integer), errors
      (integer), warnings (integer)]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/schemes/{id:path}:
  requires: [id]
  parameters: [id (string), lang (string)]
  response: [id (string), title (string), uri (string), kind (string), description (string), part_of (string),
    metadata (object), statistics (object)]
  response.statistics: [concepts (integer), referenced (integer), deprecated (integer), collections (integer),
    top_concepts (integer), variants (integer), relations (integer), levels (integer), errors (integer),
    warnings (integer)]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /api/v1/findings:
  parameters: [scheme (array), code (array), severity (array), record (array), offset (integer), limit
      (integer)]
  defaults: [offset=0, limit=100]
  severity values: [error, warning]
  response: [total (integer), items (object array), codes (object), severities (object)]
  response.items[]: [code (string), severity (string), message (string), record (string), file (string),
    position (string), skipped (boolean)]
  response.items[].severity values: [error, warning]
  error: [type (string), title (string), status (integer), detail (string)]
  listed in: [OpenAPI]
GET /openapi.json: {}
HEAD /openapi.json: {}
GET /sru: {}
POST /sru: {}
GET /sru/: {}
POST /sru/: {}
GET /sru/{scheme}: {}
POST /sru/{scheme}: {}
GET /reconcile/extend/properties:
  parameters: [type (string), limit (integer), limit (null)]
GET /reconcile/preview/{id:path}:
  requires: [id]
  parameters: [id (string)]
GET /reconcile/{scheme}/suggest/{kind}:
  requires: [kind, scheme]
  parameters: [kind (string), scheme (string), prefix (string), cursor (integer)]
  defaults: [cursor=0]
GET /reconcile/suggest/{kind}:
  requires: [kind]
  parameters: [kind (string), scheme (string), prefix (string), cursor (integer)]
  defaults: [cursor=0]
GET /reconcile/{scheme}:
  requires: [scheme]
  parameters: [scheme (string)]
POST /reconcile/{scheme}:
  requires: [scheme]
  parameters: [scheme (string)]
GET /reconcile/:
  parameters: [scheme (string)]
POST /reconcile/:
  parameters: [scheme (string)]
GET /reconcile:
  parameters: [scheme (string)]
POST /reconcile:
  parameters: [scheme (string)]
GET /concepts/{id:path}:
  requires: [id]
  parameters: [id (string), format (string), lang (string)]
GET /static/{name}:
  requires: [name]
  parameters: [name (string), v (string)]
GET /: {}
GET /search:
  parameters: [q (string), scheme (array), type (array), status (array), class (array), top (array), source
      (array), language (array), dynasty (array), narrower (string), broader (array), related (array)]
  defaults: [narrower=0]
  type values: [topic, person, family, organization, meeting, place, title, name-title, genre, time, event,
    trademark, character, class, collection]
  status values: [established, provisional, referenced, deprecated]
GET /search/{name}:
  requires: [name]
  parameters: [name (string), q (string), scheme (array), type (array), status (array), class (array),
    top (array), source (array), language (array), dynasty (array), narrower (string), broader (array),
    related (array)]
  defaults: [narrower=0]
  type values: [topic, person, family, organization, meeting, place, title, name-title, genre, time, event,
    trademark, character, class, collection]
  status values: [established, provisional, referenced, deprecated]
GET /search.csv:
  parameters: [q (string), scheme (array), type (array), status (array), class (array), top (array), source
      (array), language (array), dynasty (array), narrower (string), broader (array), related (array)]
  defaults: [narrower=0]
  type values: [topic, person, family, organization, meeting, place, title, name-title, genre, time, event,
    trademark, character, class, collection]
  status values: [established, provisional, referenced, deprecated]
GET /tree: {}
GET /browse: {}
GET /schemes: {}
GET /schemes/{id:path}:
  requires: [id]
  parameters: [id (string)]
GET /expand:
  parameters: [q (string), id (array), narrower (string), broader (string), related (string), mapped (string),
    related_from (string), scheme (array)]
  defaults: [narrower=2, broader=0, related=0, mapped=0, related_from=matches]
  related_from values: [matches, all]
GET /works:
  parameters: [q (string), id (array), narrower (string), broader (string), related (string), mapped (string),
    related_from (string), scheme (array)]
  defaults: [narrower=2, broader=0, related=0, mapped=0, related_from=matches]
  related_from values: [matches, all]
GET /resolve: {}
POST /resolve: {}
GET /docs: {}
answer to /:
  status and type: [200 text/html]
  reads: [lang]
answer to /search:
  status and type: [200 text/html]
  reads: [page, sort, lang]
answer to /search.csv?q=计算机:
  status and type: [200 text/csv]
  columns: [1 标识符, 2 标目, 3 类号, 4 词表, 5 类型, 6 状态, 7 说明, 8 命中的词, 9 检出途径]
  reads: [sort]
answer to /search/type:
  status and type: [200 text/html]
  reads: [page, find, lang]
answer to /expand?q=计算机:
  status and type: [200 text/html]
  reads: [limit, format, field, both_scripts, lang]
answer to /works?q=计算机:
  status and type: [200 text/html]
  reads: [page, lang]
answer to /tree:
  status and type: [200 text/html]
  reads: [parent, scheme, cursor, lang]
answer to /tree?parent=clc:TP18:
  status and type: [200 text/html]
  reads: [terms]
answer to /browse:
  status and type: [200 text/html]
  reads: [from, cursor, scheme, type, lang]
answer to /schemes:
  status and type: [200 text/html]
  reads: [page, code, severity, lang]
answer to /schemes/topics:
  status and type: [200 text/html]
  reads: [page, code, severity, lang]
answer to /resolve:
  status and type: [200 text/html]
  reads: [headings, lang]
answer to /resolve?headings=电脑:
  status and type: [200 text/html]
  reads: [scheme, format]
answer to /resolve?headings=电脑&format=csv:
  status and type: [200 text/csv]
  columns: [1 原标目, 2 核对结果, 3 应使用, 4 标识符, 5 候选]
answer to /concepts/clc:TP18:
  status and type: [200 text/html]
  reads: [lang]
  negotiates: [text/html, application/json, text/turtle, application/ld+json, application/rdf+xml, application/marcxml+xml]
answer to /concepts/clc:TP18?format=json:
  status and type: [200 application/json]
answer to /concepts/clc:TP18?format=turtle:
  status and type: [200 text/turtle]
answer to /concepts/clc:TP18?format=ttl:
  status and type: [200 text/turtle]
answer to /concepts/clc:TP18?format=jsonld:
  status and type: [200 application/ld+json]
answer to /concepts/clc:TP18?format=rdfxml:
  status and type: [200 application/rdf+xml]
answer to /concepts/clc:TP18?format=rdf:
  status and type: [200 application/rdf+xml]
answer to /concepts/clc:TP18?format=skos:
  status and type: [200 text/turtle]
answer to /concepts/clc:TP18?format=marcxml:
  status and type: [200 application/marcxml+xml]
answer to /concepts/clc:TP18?format=cnmarc-xml:
  status and type: [200 application/marcxml+xml]
answer to /concepts/clc:TP18?format=marc21-xml:
  status and type: [200 application/marcxml+xml]
answer to /sru:
  status and type: [200 text/xml]
  elements: [configInfo/default, configInfo/setting, configInfo/supports, databaseInfo/description, databaseInfo/title,
    explain/configInfo, explain/databaseInfo, explain/indexInfo, explain/schemaInfo, explain/serverInfo,
    explainResponse/record, index/map, index/title, indexInfo/index, indexInfo/set, map/name, record/recordData,
    record/recordSchema, record/recordXMLEscaping, recordData/explain, schema/title, schemaInfo/schema,
    serverInfo/database, serverInfo/host, serverInfo/port]
  reads: [operation, version, query, scanClause, x-pquery, x-pScanClause]
  indexes: [cql.serverChoice, cql.anywhere, cql.anyIndexes, cql.keywords, bath.any, local.heading, bath.name,
    dc.creator, dc.author, bath.personalName, bath.corporateName, bath.conferenceName, bath.geographicName,
    local.placeName, dc.subject, bath.subject, bath.topicalSubject, dc.title, bath.uniformTitle, local.classNumber,
    local.clc, rec.identifier, rec.id, dc.identifier, cql.allRecords]
answer to /sru?version=1.2&operation=searchRetrieve&query=计算机:
  status and type: [200 text/xml]
  elements: [datafield/subfield, record/controlfield, record/datafield, record/leader, record/recordData,
    record/recordPacking, record/recordPosition, record/recordSchema, recordData/record, records/record,
    searchRetrieveResponse/nextRecordPosition, searchRetrieveResponse/numberOfRecords, searchRetrieveResponse/records,
    searchRetrieveResponse/version]
  reads: [startRecord, maximumRecords, recordSchema, recordPacking, recordXMLEscaping, queryType, flavour]
answer to /sru?version=1.2&operation=scan&scanClause=计算机:
  status and type: [200 text/xml]
  elements: [scanResponse/terms, scanResponse/version, term/displayTerm, term/numberOfRecords, term/value,
    terms/term]
  reads: [maximumTerms, responsePosition]
answer to /reconcile:
  status and type: [200 application/json]
  fields: [batchSize, defaultTypes.id, defaultTypes.name, extend.propose_properties.service_path, extend.propose_properties.service_url,
    identifierSpace, name, preview.height, preview.url, preview.width, schemaSpace, serviceVersion, suggest.entity.service_path,
    suggest.entity.service_url, suggest.property.service_path, suggest.property.service_url, suggest.type.service_path,
    suggest.type.service_url, versions, view.url]
  reads: [queries, extend]
answer to /reconcile?queries={"q":{"query":"计算机"}}:
  status and type: [200 application/json]
  fields: [q.result.description, q.result.features.id, q.result.features.value, q.result.id, q.result.match,
    q.result.name, q.result.score, q.result.type.id, q.result.type.name]
  reads: [type, limit, properties]
answer to /reconcile?extend={"ids":["clc:TP18"],"properties":[{"id":"broader"}]}:
  status and type: [200 application/json]
  fields: [meta.id, meta.name, meta.type.id, meta.type.name, 'rows.clc:TP18.broader.id', 'rows.clc:TP18.broader.name']
answer to /reconcile/suggest/entity?prefix=计算机:
  status and type: [200 application/json]
  fields: [result.description, result.id, result.name, result.notable.id, result.notable.name]
answer to /reconcile/suggest/type:
  status and type: [200 application/json]
  fields: [result.id, result.name]
answer to /reconcile/suggest/property:
  status and type: [200 application/json]
  fields: [result.id, result.name]
answer to /reconcile/extend/properties:
  status and type: [200 application/json]
  fields: [properties.id, properties.name, type]
  IDs: [heading, english, pinyin, variants, broader, narrower, related, class, dynasty, scheme, uri]
answer to /reconcile/preview/clc:TP18:
  status and type: [200 text/html]
answer to /metrics:
  status and type: [200 text/plain]
  metrics: [guifan_concepts, guifan_concepts by scheme, guifan_index_built_timestamp_seconds, guifan_ready,
    guifan_request_duration_seconds_bucket, guifan_request_duration_seconds_bucket by le, guifan_request_duration_seconds_bucket
      by route, guifan_request_duration_seconds_count, guifan_request_duration_seconds_count by route,
    guifan_request_duration_seconds_sum, guifan_request_duration_seconds_sum by route, guifan_requests_total,
    guifan_requests_total by method, guifan_requests_total by route, guifan_requests_total by status,
    guifan_works]
answer to /static/lookup.js:
  status and type: [200 text/javascript]
  names: [guifan-lookup, guifan-select, scheme, type, limit, fill, id-name, heading-lang, server, name,
    value, placeholder, required, disabled, aria-label]
  CSS properties: [--guifan-accent, --guifan-active, --guifan-ink, --guifan-line, --guifan-muted, --guifan-paper]
command guifan:
  switches: [--version, -h, --help]
  options: [--data, --engine, --es-prefix, --es-shards, --es-replicas, --es-username, --es-ca-file, --es-timeout]
command guifan demo:
  options: [--host, --port, --data, --engine, --es-prefix, --es-shards, --es-replicas, --es-username,
    --es-ca-file, --es-timeout]
  defaults: [--host=127.0.0.1, --port=8000]
command guifan index:
  requires: [argument 1]
  arguments: [argument 1]
  switches: [--replace, --strict, --json]
  options: [--scheme, --format, --encoding, --tag, --data, --engine, --es-prefix, --es-shards, --es-replicas,
    --es-username, --es-ca-file, --es-timeout]
  repeatable: [argument 1, --tag]
command guifan serve:
  switches: [--quiet]
  options: [--host, --port, --workers, --cors, --root-path, --proxy, --marc-flavour, --data, --engine,
    --es-prefix, --es-shards, --es-replicas, --es-username, --es-ca-file, --es-timeout]
  repeatable: [--cors, --proxy]
  defaults: [--host=127.0.0.1, --port=8000, --workers=1, --marc-flavour=cnmarc]
  variables: [GUIFAN_MARC_FLAVOUR]
  --marc-flavour values: [cnmarc, marc21]
command guifan suggest:
  requires: [argument 1]
  arguments: [argument 1]
  switches: [--json]
  options: [--limit, --scheme, --type, --lang, --data, --engine, --es-prefix, --es-shards, --es-replicas,
    --es-username, --es-ca-file, --es-timeout]
  repeatable: [argument 1, --scheme, --type]
  defaults: [--limit=10]
command guifan search:
  arguments: [argument 1]
  switches: [--json]
  options: [--scheme, --type, --filter, --narrower, --broader, --related, --sort, --offset, --limit, --lang,
    --data, --engine, --es-prefix, --es-shards, --es-replicas, --es-username, --es-ca-file, --es-timeout]
  repeatable: [argument 1, --scheme, --type, --filter]
  defaults: [--narrower=0, --broader=0, --related=0, --sort=relevance, --offset=0, --limit=20]
  --sort values: [relevance, filing]
command guifan expand:
  arguments: [argument 1]
  switches: [--both-scripts, --json]
  options: [--id, --narrower, --broader, --related, --mapped, --related-from, --scheme, --limit, --format,
    --field, --class-field, --word-field, --lang, --data, --engine, --es-prefix, --es-shards, --es-replicas,
    --es-username, --es-ca-file, --es-timeout]
  repeatable: [argument 1, --id, --scheme]
  defaults: [--narrower=2, --broader=0, --related=0, --mapped=0, --related-from=matches, --limit=200,
    --format=lucene, --field=subject]
  --related-from values: [matches, all]
  --format values: [lucene, elasticsearch, cql, ccl]
command guifan show:
  requires: [argument 1]
  arguments: [argument 1]
  switches: [--json]
  options: [--lang, --data, --engine, --es-prefix, --es-shards, --es-replicas, --es-username, --es-ca-file,
    --es-timeout]
command guifan resolve:
  requires: [argument 1]
  arguments: [argument 1]
  switches: [--json]
  options: [--column, --encoding, --scheme, --type, --lang, --output, -o, --data, --engine, --es-prefix,
    --es-shards, --es-replicas, --es-username, --es-ca-file, --es-timeout]
  repeatable: [--scheme, --type]
command guifan works:
  requires: [argument 1]
  arguments: [argument 1]
  switches: [--replace, --strict, --json]
  options: [--format, --encoding, --data, --engine, --es-prefix, --es-shards, --es-replicas, --es-username,
    --es-ca-file, --es-timeout]
  repeatable: [argument 1]
command guifan readings:
  arguments: [argument 1]
  switches: [--clear, --json]
  options: [--data, --engine, --es-prefix, --es-shards, --es-replicas, --es-username, --es-ca-file, --es-timeout]
command guifan status:
  switches: [--json]
  options: [--data, --engine, --es-prefix, --es-shards, --es-replicas, --es-username, --es-ca-file, --es-timeout]
command guifan check:
  switches: [--json]
  options: [--scheme, --code, --severity, --format, --output, -o, --data, --engine, --es-prefix, --es-shards,
    --es-replicas, --es-username, --es-ca-file, --es-timeout]
  repeatable: [--scheme, --code]
  defaults: [--format=text]
  --severity values: [error, warning]
  --format values: [text, json, csv]
command guifan export:
  requires: [--format]
  options: [--format, --scheme, --base-uri, --output, -o, --data, --engine, --es-prefix, --es-shards,
    --es-replicas, --es-username, --es-ca-file, --es-timeout]
command guifan rebuild:
  switches: [--json]
  options: [--data, --engine, --es-prefix, --es-shards, --es-replicas, --es-username, --es-ca-file, --es-timeout]
command guifan remove:
  arguments: [argument 1]
  switches: [--works, --json]
  options: [--data, --engine, --es-prefix, --es-shards, --es-replicas, --es-username, --es-ca-file, --es-timeout]
environment:
  variables: [GUIFAN_DATA, GUIFAN_ENGINE, GUIFAN_ES_API_KEY, GUIFAN_ES_CA_FILE, GUIFAN_ES_PASSWORD, GUIFAN_ES_PREFIX,
    GUIFAN_ES_REPLICAS, GUIFAN_ES_SHARDS, GUIFAN_ES_TIMEOUT, GUIFAN_ES_USERNAME]
guifan.Authorities:
  requires: [settings]
  by position: [1 settings]
  by name: [settings]
guifan.Authorities.__enter__:
  returns: [object]
guifan.Authorities.__exit__:
  by position: [1 and more]
  returns: [None]
guifan.Authorities.close:
  returns: [None]
guifan.Authorities.expand:
  by position: [1 q]
  by name: [q, id, narrower, broader, related, mapped, related_from, scheme, limit, both_scripts, format,
    field, class_field, word_field, lang]
  defaults: [q='', id=(), narrower=2, broader=0, related=0, mapped=0, related_from='matches', scheme=(),
    limit=200, both_scripts=False, format='lucene', field='subject', class_field='', word_field='', lang='']
  narrower values: [all]
  broader values: [all]
  related values: [all]
  mapped values: [all]
  related_from values: [matches, all]
  format values: [lucene, elasticsearch, cql, ccl]
  returns: [object]
  result holds: [Expansion]
guifan.Authorities.index:
  by position: [1 and more]
  by name: [scheme, format, encoding, tags, replace, strict]
  defaults: [scheme=None, format=None, encoding=None, tags=None, replace=False, strict=False]
  returns: [object]
  result holds: [Summary]
guifan.Authorities.resolve:
  requires: [headings]
  by position: [1 headings]
  by name: [headings, scheme, type, lang]
  defaults: [scheme=(), type=(), lang='']
  returns: [object]
  result holds: [Resolutions]
guifan.Authorities.search:
  by position: [1 q]
  by name: [q, filters, narrower, broader, related, sort, offset, limit, lang]
  defaults: [q='', filters=None, narrower=0, broader=0, related=0, sort='relevance', offset=0, limit=20,
    lang='']
  narrower values: [all]
  broader values: [all]
  related values: [all]
  sort values: [relevance, filing]
  returns: [object]
  result holds: [Results]
guifan.Authorities.suggest:
  requires: [q]
  by position: [1 q]
  by name: [q, limit, scheme, type, lang]
  defaults: [limit=10, scheme=(), type=(), lang='']
  returns: [object]
  result holds: [Suggestions]
guifan.ClusterOptions:
  by position: [1 prefix, 2 shards, 3 replicas, 4 api_key, 5 username, 6 password, 7 ca_file, 8 timeout]
  by name: [prefix, shards, replicas, api_key, username, password, ca_file, timeout]
  defaults: [prefix='guifan', shards=1, replicas=None, api_key='', username='', password='', ca_file=None,
    timeout=5.0]
  self: [prefix (str), shards (int), replicas (None|int), api_key (str), username (str), password (str),
    ca_file (None|Path), timeout (float)]
guifan.ClusterOptions.from_environment:
  by position: [1 environment]
  by name: [environment]
  defaults: [environment=a mapping]
  returns: [object]
guifan.EngineError:
  caught as: [GuifanError, Exception]
guifan.ExpandedConcept:
  requires: [id, label, type, status, notation, relation, kind, depth, weight, path, labels]
  by position: [1 id, 2 label, 3 type, 4 status, 5 notation, 6 relation, 7 kind, 8 depth, 9 weight, 10
      path, 11 labels]
  by name: [id, label, type, status, notation, relation, kind, depth, weight, path, labels]
  self: [id (str), label (str), type (str), status (str), notation (str), relation (str), kind (str),
    depth (int), weight (float), path (tuple), labels (tuple)]
  self.type values: [topic, person, family, organization, meeting, place, title, name-title, genre, time,
    event, trademark, character, class, collection]
  self.status values: [established, provisional, referenced, deprecated]
  self.relation values: [self, narrower, broader, related, mapped]
guifan.Expansion:
  requires: [matches, concepts, groups, words, either, ignored, see_also, truncated, query, omitted_terms]
  by position: [1 matches, 2 concepts, 3 groups, 4 words, 5 either, 6 ignored, 7 see_also, 8 truncated,
    9 query, 10 omitted_terms]
  by name: [matches, concepts, groups, words, either, ignored, see_also, truncated, query, omitted_terms]
  self: [matches (tuple), concepts (tuple), groups (tuple), words (tuple), either (tuple), ignored (tuple),
    see_also (tuple), truncated (bool), query (dict|str), omitted_terms (int)]
  self.matches holds: [Hit]
  self.concepts holds: [ExpandedConcept]
  self.groups: [text (str), id (str), label (str), ambiguous (bool), homonyms (tuple), concepts (tuple),
    alternatives (tuple), compounds (tuple)]
  self.groups.homonyms holds: [Hit]
  self.groups.alternatives: [text (str), weight (float), number (bool)]
  self.see_also: [id (str), label (str), notation (str), status (str)]
  self.see_also.status values: [established, provisional, referenced, deprecated]
guifan.FacetValue:
  requires: [value, label, count, notation, selected, children]
  by position: [1 value, 2 label, 3 count, 4 notation, 5 selected, 6 children]
  by name: [value, label, count, notation, selected, children]
  self: [value (str), label (str), count (int), notation (str), selected (bool), children (int)]
guifan.GuifanError:
  caught as: [Exception]
guifan.Hit:
  requires: [id, label, scheme, type, status, notation, context, works]
  by position: [1 id, 2 label, 3 scheme, 4 type, 5 status, 6 notation, 7 context, 8 works, 9 match, 10
      via]
  by name: [id, label, scheme, type, status, notation, context, works, match, via]
  defaults: [match=None, via=None]
  self: [id (str), label (str), scheme (str), type (str), status (str), notation (str), context (str),
    works (int), match (None|object), via (None|object)]
  self.type values: [topic, person, family, organization, meeting, place, title, name-title, genre, time,
    event, trademark, character, class, collection]
  self.status values: [established, provisional, referenced, deprecated]
  self.match holds: [Match]
  self.via: [relation (str), id (str), label (str), depth (int)]
guifan.Match:
  requires: [label, role, by, ranges, extent]
  by position: [1 label, 2 role, 3 by, 4 ranges, 5 extent]
  by name: [label, role, by, ranges, extent]
  self: [label (str), role (str), by (str), ranges (tuple), extent (str)]
guifan.NotFoundError:
  caught as: [GuifanError, Exception]
guifan.NotIndexedError:
  caught as: [EngineError, GuifanError, Exception]
guifan.RequestError:
  caught as: [GuifanError, Exception]
guifan.Resolution:
  requires: [heading, status, candidates]
  by position: [1 heading, 2 status, 3 candidates, 4 id, 5 preferred, 6 use, 7 together, 8 parts]
  by name: [heading, status, candidates, id, preferred, use, together, parts]
  defaults: [id='', preferred='', use=(), together=False, parts=()]
  self: [heading (str), status (str), candidates (tuple), id (str), preferred (str), use (tuple), together
      (bool), parts (tuple)]
  self.status values: [authorized, variant, deprecated, ambiguous, unknown]
  self.candidates holds: [Hit]
  self.use holds: [Hit]
guifan.Resolutions:
  requires: [items]
  by position: [1 items]
  by name: [items]
  self: [items (tuple)]
  self.items holds: [Resolution]
guifan.Results:
  requires: [total, items, facets, more, selected, class_path, class_siblings, exhaustive]
  by position: [1 total, 2 items, 3 facets, 4 more, 5 selected, 6 class_path, 7 class_siblings, 8 exhaustive]
  by name: [total, items, facets, more, selected, class_path, class_siblings, exhaustive]
  self: [total (int), items (tuple), facets (dict), more (tuple), selected (dict), class_path (tuple),
    class_siblings (tuple), exhaustive (bool)]
  self.items holds: [Hit]
  self.facets holds: [FacetValue]
  self.selected holds: [FacetValue]
  self.class_path: [id (str), label (str), notation (str), status (str)]
  self.class_path.status values: [established, provisional, referenced, deprecated]
  self.class_siblings holds: [FacetValue]
guifan.SourceError:
  caught as: [GuifanError, Exception]
guifan.StoreError:
  caught as: [GuifanError, Exception]
guifan.Suggestions:
  requires: [items]
  by position: [1 items]
  by name: [items]
  self: [items (list)]
  self.items holds: [Hit]
guifan.Summary:
  by position: [1 schemes, 2 added, 3 updated, 4 unchanged, 5 removed, 6 skipped, 7 reasons, 8 guesses,
    9 findings, 10 concepts, 11 referenced, 12 works, 13 linked_works, 14 errors, 15 warnings, 16 generation,
    17 seconds]
  by name: [schemes, added, updated, unchanged, removed, skipped, reasons, guesses, findings, concepts,
    referenced, works, linked_works, errors, warnings, generation, seconds]
  defaults: [schemes=(), added=0, updated=0, unchanged=0, removed=0, skipped=0, reasons=<factory>, guesses=<factory>,
    findings=(), concepts=0, referenced=0, works=0, linked_works=0, errors=0, warnings=0, generation='',
    seconds=0.0]
  self: [schemes (tuple), added (int), updated (int), unchanged (int), removed (int), skipped (int), reasons
      (dict), guesses (dict), findings (tuple), concepts (int), referenced (int), works (int), linked_works
      (int), errors (int), warnings (int), generation (str), seconds (float)]
  self.findings: [code (str), message (str), severity (str), record (str), origin (object), skipped (bool)]
  self.findings.severity values: [error, warning]
  self.findings.origin: [file (str), position (str)]
guifan.Summary.doubts:
  returns: [Iterator]
guifan.Summary.outcome:
  returns: [Iterator]
guifan.__version__: {}
guifan.open:
  by position: [1 data]
  by name: [data, engine, cluster]
  defaults: [data=None, engine=None, cluster=None]
  returns: [object]
  result holds: [Authorities]
