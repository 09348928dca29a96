"""Changes that a server makes in the background: uploads, tasks, and the process for each."""
