"""Each lemma in words, in a file with the name that it has in the kernel."""
