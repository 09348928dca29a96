"""The store's tables, as the steps that lead from an empty file to each format."""

import sqlite3

# Each BLOB is the JSON of the value that its column is named for.
_FORMAT_1 = """
CREATE TABLE meta (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE schemes (id TEXT PRIMARY KEY, scheme BLOB NOT NULL);
CREATE TABLE records (
    arrival INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE,
    concept BLOB NOT NULL, origin BLOB NOT NULL, original BLOB NOT NULL
);
CREATE TABLE works (
    arrival INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE,
    work BLOB NOT NULL, origin BLOB NOT NULL, original BLOB NOT NULL
);
CREATE TABLE findings (
    id TEXT PRIMARY KEY, scheme TEXT NOT NULL, record TEXT NOT NULL, file TEXT NOT NULL,
    finding BLOB NOT NULL
)
"""

# It only adds tables, so the content, and with it the index, stays as it is.
_FORMAT_2 = """
CREATE TABLE revisions (
    number INTEGER PRIMARY KEY AUTOINCREMENT, revision BLOB NOT NULL, former_lexicon TEXT
);
CREATE TABLE changes (id TEXT PRIMARY KEY, change BLOB NOT NULL);
CREATE TABLE former_schemes (
    revision INTEGER NOT NULL, id TEXT NOT NULL, arrival INTEGER, scheme BLOB,
    PRIMARY KEY (revision, id)
) WITHOUT ROWID;
CREATE TABLE former_records (
    revision INTEGER NOT NULL, id TEXT NOT NULL, arrival INTEGER,
    concept BLOB, origin BLOB, original BLOB,
    PRIMARY KEY (revision, id)
) WITHOUT ROWID;
CREATE TABLE former_works (
    revision INTEGER NOT NULL, id TEXT NOT NULL, arrival INTEGER,
    work BLOB, origin BLOB, original BLOB,
    PRIMARY KEY (revision, id)
) WITHOUT ROWID;
CREATE TABLE former_findings (
    revision INTEGER NOT NULL, id TEXT NOT NULL, arrival INTEGER,
    scheme TEXT, record TEXT, file TEXT, finding BLOB,
    PRIMARY KEY (revision, id)
) WITHOUT ROWID
"""

_STEPS = (_FORMAT_1, _FORMAT_2)

FORMAT = len(_STEPS)
"""A lasting promise: every later release opens a store of this format, or of an earlier one."""


def format_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def migrate(db: sqlite3.Connection) -> None:
    """Bring the tables to the present format, as part of the caller's transaction."""
    steps = _STEPS[format_of(db) :]
    for step in steps:
        # Not `executescript`, which would commit.
        for statement in step.split(";"):
            db.execute(statement)
    if steps:
        db.execute(f"PRAGMA user_version = {FORMAT}")
