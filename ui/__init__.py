"""The pages, their static files and the lookup widget."""
