"""All that ``verify()`` relies on, and nothing else."""
