"""From what was typed to the concepts that match it, in order, each with its reason."""
