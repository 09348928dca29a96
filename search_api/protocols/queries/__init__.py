"""What SRU and Z39.50 share: query languages, indexes, scanning and diagnostics."""
