"""The `rdcore` command."""

from rdcore._cli.commands import main

__all__ = ["main"]
