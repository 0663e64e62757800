"""What a user touches: thin wrappers of kernel values, and the ``prove_`` functions."""
