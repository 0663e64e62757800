"""The command ``posicert``."""

from .commands import main

__all__ = ["main"]
