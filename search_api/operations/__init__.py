"""One module or folder for each thing that a caller can ask."""
