"""One file for each lemma, with the name that it has in the kernel."""
