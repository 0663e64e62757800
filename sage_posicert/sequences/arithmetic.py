"""Sequences as values: the closure properties of P-finite sequences."""

from __future__ import annotations

from .base import RecurrentSequence


class Arithmetic(RecurrentSequence):
    """The operations of ``PFiniteSequence``."""
