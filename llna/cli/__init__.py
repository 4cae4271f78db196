"""The `llna` command line."""

from llna.cli.entry import main

__all__ = ["main"]
