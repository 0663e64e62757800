"""Numbers for the eye: in full if they are short, and else to a few digits."""

from __future__ import annotations

from ..kernel.fields import accurate_ball
from ..runtime.sagemath import QQ, ZZ, Number, RealBall
from .notation import LATEX

_LONGEST_NUMBER = 40  # characters; a longer number is given to a few digits


def leading_digits(x: Number, digits: int = 6) -> tuple[str, int]:
    """Return the first digits `d.ddd` of a number or a ball, with its sign, and its exponent."""
    middle = (x if isinstance(x, RealBall) else accurate_ball(x, 128)).mid()
    if not (size := abs(middle)):
        return "0." + "0" * (digits - 1), 0
    exponent = int(size.log10().floor())
    while (head := (size * ZZ(10) ** (digits - 1 - exponent)).round()) >= 10**digits:
        exponent += 1
    text = str(head)
    return f"{'-' if middle < 0 else ''}{text[0]}.{text[1:]}", exponent


def is_short(x: Number) -> bool:
    """Say whether ``x`` is a rational number that can be given in full within a line of text."""
    if isinstance(x, RealBall) or not x.is_rational():
        return False
    q = QQ(x)
    return bool(q.numerator().ndigits() + q.denominator().ndigits() <= _LONGEST_NUMBER)


def number(x: Number) -> str:
    """Return a short rational in full. Any other number is rounded, and ends in a question mark."""
    if is_short(x):
        return str(QQ(x))
    digits, exponent = leading_digits(x)
    if -4 <= exponent < 5:
        return f"{float(f'{digits}e{exponent}'):.{5 - exponent}f}?"
    return f"{digits}?e{exponent}"


def value(x: Number) -> str:
    """Return ``= x`` if that is short, and else its first digits."""
    if is_short(x):
        return f"= {LATEX.number(QQ(x))}"
    digits, exponent = leading_digits(x)
    return rf"\approx {digits}" + (rf" \cdot 10^{{{exponent}}}" if exponent else "")
