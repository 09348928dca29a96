"""From sources to a published index: store, link, check, flatten, publish."""
