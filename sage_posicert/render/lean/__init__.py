"""
Proofs for Lean 4. None of this is trusted: Lean checks the file that comes out.

The lemmas in ``lemmas/`` have the form "if this finite check passes, the step holds". A proof is
those that it needs, then the data of a certificate, with the checks left to Lean's kernel.
"""
