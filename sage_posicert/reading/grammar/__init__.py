"""The one grammar of text: by hand, in LaTeX, and in the programs of other systems."""
