"""Recurrences, numbers and initial values as people write them."""
