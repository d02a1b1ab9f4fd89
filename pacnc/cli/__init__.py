"""The `pacnc` command: arguments and printing, no logic."""

from .entry import main

__all__ = ["main"]
