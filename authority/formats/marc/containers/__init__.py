"""The ways MARC records are packed into a file. None knows what a field means.

Each module's `read` cuts its file into records before it parses any, so that damage to one
record cannot reach the next.
"""
