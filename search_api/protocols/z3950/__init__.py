"""A Z39.50 server: Init, Search, Present, Scan, Delete and Close."""
