"""The command line. A command imports what it needs when it runs, so that `--help` is quick."""

from guifan.cli.program import main

__all__ = ["main"]
