"""Following links between concepts: traversal, paths, successors and the class tree."""
