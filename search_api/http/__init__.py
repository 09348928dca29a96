"""The HTTP interface: thin routes over the search functions, and what a server needs round them."""
