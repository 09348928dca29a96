"""What the records say of one another, worked out from the store and kept up to date with it."""
