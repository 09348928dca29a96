"""Tables of terms, classes or books: CSV, workbooks, HTML and JSON."""
