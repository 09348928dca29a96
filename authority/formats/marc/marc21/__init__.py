"""The MARC 21 Format for Authority Data."""
