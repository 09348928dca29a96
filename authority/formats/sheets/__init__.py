"""Spreadsheets with a term on each row: CSV, TSV and xlsx."""
