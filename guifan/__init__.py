"""guifan: full-text and faceted search for library authority data, Chinese first."""
