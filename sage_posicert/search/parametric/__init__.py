"""The search for an induction that serves all values of a parameter."""
