"""Thesaurus terms and classes kept as Obsidian notes, one record a file."""
