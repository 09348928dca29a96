"""Linked concepts and works, checked and turned into the engine's documents."""
