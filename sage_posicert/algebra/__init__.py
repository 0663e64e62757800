"""Untrusted: new sequences from old ones, by closure, guessing and shortening."""
