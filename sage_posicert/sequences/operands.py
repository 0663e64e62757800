def as_sequence(*a): pass
