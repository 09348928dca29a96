"""Resolves the links between the store's records, and keeps them up to date."""
