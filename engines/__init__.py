"""The index schema, a small query tree, the `Engine` protocol and its adapters."""
