"""The model of authority data, and the formats it is read from and written to."""
