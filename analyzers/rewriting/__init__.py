"""Other ways to write what was typed. Labels are never rewritten: only a query is."""
