"""The Elasticsearch engine, on core features only."""
