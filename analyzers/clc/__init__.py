"""The Chinese Library Classification: the form of its numbers, and its main classes."""
