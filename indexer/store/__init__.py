"""The store: every record as it was read, in one SQLite file."""
