"""Measurements. Run them from the top of the repository, with nothing else running."""
