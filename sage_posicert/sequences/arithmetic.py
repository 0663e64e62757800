"""Sequences as values: the closure properties of P-finite sequences."""

from __future__ import annotations


class Arithmetic:
    """The operations of ``PFiniteSequence``."""
