"""The embedded engine: tantivy, in process, with a folder for each generation."""
