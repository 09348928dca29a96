# guifan on Elasticsearch. docs/elasticsearch.md has the variables to set.

x-guifan: &guifan
  build: .
  init: true
  environment:
    GUIFAN_BASE_URL: ${GUIFAN_BASE_URL:-}
    GUIFAN_ENGINE: http://elasticsearch:9200
    GUIFAN_ES_USERNAME: elastic
    GUIFAN_ES_PASSWORD: ${ELASTIC_PASSWORD:?set ELASTIC_PASSWORD, for instance in .env}
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  elasticsearch:
    image: elasticsearch:8.19.4
    environment:
      discovery.type: single-node
      xpack.security.enabled: "true"
      ELASTIC_PASSWORD: ${ELASTIC_PASSWORD:?set ELASTIC_PASSWORD, for instance in .env}
      ES_JAVA_OPTS: -Xms${ELASTIC_HEAP:-1g} -Xmx${ELASTIC_HEAP:-1g}
    volumes:
      - index:/usr/share/elasticsearch/data
    networks: [cluster]
    healthcheck:
      test:
        - CMD-SHELL
        - >-
          curl --fail --silent --user "elastic:$$ELASTIC_PASSWORD"
          "http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s"
      interval: 10s
      timeout: 10s
      retries: 12
      start_period: 60s
    restart: unless-stopped

  # Runs once. Unchanged records cost no writing, so it may run at every start.
  # The sources are the scheme's whole content, so the sample goes when they are set.
  indexer:
    <<: *guifan
    command: [index, /sources, --replace, --scheme, "${GUIFAN_SCHEME:-sample}"]
    volumes:
      - store:/data
      - ${GUIFAN_SOURCES:-./guifan/sample/topics}:/sources:ro
    networks: [cluster]
    healthcheck:
      disable: true
    depends_on:
      elasticsearch:
        condition: service_healthy
    restart: "no"

  # Does not wait for the indexer: it serves the last index meanwhile, and finds the new one itself.
  api:
    <<: *guifan
    ports:
      - ${GUIFAN_LISTEN:-127.0.0.1:8000}:8000
    networks: [cluster, default]
    read_only: true
    tmpfs: [/tmp]
    depends_on:
      elasticsearch:
        condition: service_healthy
    restart: unless-stopped

networks:
  cluster:
    internal: true

volumes:
  index:
  store:
