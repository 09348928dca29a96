"""The web pages, their static files and the lookup widget."""
