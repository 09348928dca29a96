"""The HTTP interface: thin routes over the operations, with middleware, errors and metrics."""
