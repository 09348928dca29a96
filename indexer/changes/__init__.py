"""Works out what an edit of the store changes, in terms that a cataloguer uses."""
