"""One file for each lemma. Its record has the ``tag`` of the file's name, with hyphens."""
