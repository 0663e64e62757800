"""How a derivation says that a definition is beyond it."""


class NotPFinite(ValueError):
    """A definition is outside the class for which a recurrence can be derived."""
