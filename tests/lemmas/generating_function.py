"""Forgeries of the lemma generating-function."""
