"""SRU 1.1, 1.2 and 2.0, over GET, form POST and SOAP."""
