"""The search for proofs. Nothing here is trusted: it may guess, round and use floats."""
