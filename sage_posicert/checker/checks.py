"""How a certificate is rejected."""

from __future__ import annotations

from typing import Any

Json = Any
LIMIT = 10**7  # on every index


class Rejected(Exception):
    """A hypothesis does not hold."""


class Unclear(Rejected):
    """A computation cannot show what it should. Another may be tried."""


def require(condition: Any, what: str) -> None:
    if not condition:
        raise Rejected(what)
