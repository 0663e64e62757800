"""
Unrolling a recurrence: exact terms, balls around them, and signs.

A far term comes by binary splitting. Once exact states are long, signs come from balls: precise
ones leap from block to block, and rough ones step through a block. Where they fail, the block is
computed exactly. Only a few states are kept, at geometrically spaced indices.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from ..runtime.deadline import tick
from ..runtime.sagemath import QQ, ZZ, Number, RealBallField
from .fields import accurate_ball, ball, sign
from .steps import State, Step

__all__ = ["Orbit", "Step"]

_BLOCK = 256  # steps
_LONG = 6000  # bits of an exact state for each of its entries, from which balls are quicker
_ROUGH = 256, 2**14  # the least and the most bits that the balls within a block may lose
_SPARE_BITS = 1024  # of a direction, so that forms in it can be evaluated


class _Memory:
    """The last state that was seen, and a few earlier ones. Each begins with its index."""

    def __init__(self, first: Any) -> None:
        self.first, self._kept, self._last, self._due = first[0], [first], first, first[0] + 16

    def note(self, state: Any) -> None:
        self._last = state
        if (n := state[0]) >= self._due:
            self._kept.append(state)
            self._due = n + max(16, (n - self.first) // 3)

    def before(self, n: int) -> Any:
        """Return the latest state at ``n`` or earlier."""
        kept = next(state for state in reversed(self._kept) if state[0] <= n)
        return self._last if kept[0] < self._last[0] <= n else kept


class Orbit:
    """The states `U_n` from ``first`` on, with the least sign among the ``watched`` coordinates."""

    def __init__(self, step: Step, first: int, values: Sequence[Number], watched: int) -> None:
        scale = step.field.one()
        if step.field is QQ:
            scale = ZZ.one()
            for x in values:
                scale = scale.lcm(x.denominator())
            values = [(x * scale).numerator() for x in values]
        self._step, self._first, self._watched = step, first, watched
        self._exact = _Memory((first, list(values), scale))
        self._value: tuple[int, list[Number]] = first - 1, []
        self._signs = bytearray()  # sign + 1
        self._precise: _Memory | None = None  # pairs of n and balls around U_n
        self._precision, self._loss, self._bits_per_step = 2**13, _ROUGH[0], 0.0

    def _states(self, a: int) -> Iterator[State]:
        """Yield the exact states from ``a`` on."""
        step, note = self._step, self._exact.note
        state = self._exact.before(a)
        if a - state[0] > 512 * step.width**2:
            state = step.leap(state[0], state[1], state[2], a)
        while True:
            note(state)
            if state[0] >= a:
                yield state
            if not state[0] % 8:
                tick()
            state = step(*state)

    def values(self, a: int, b: int) -> Iterator[list[Number]]:
        """Yield the watched coordinates of `U_n` for `a \\le n < b`."""
        for _, (n, w, scale) in zip(range(a, b), self._states(a)):
            if self._value[0] != n:  # the gcd in a far term is too slow to be repeated
                self._value = n, [x / scale for x in w[: self._watched]]
            yield self._value[1].copy()

    def balls(self, a: int, b: int, bits: int) -> Iterator[list[Any]]:
        """Yield the same in balls, each exact or with at least ``bits`` correct bits."""
        for n in range(a, b, _BLOCK):
            end = min(n + _BLOCK, b)
            if self._is_long(n) and (
                block := self._roughly(n, bits, partial(self._block, n, end, bits))
            ):
                yield from block
                continue
            for _, (_, w, scale) in zip(range(n, end), self._states(n)):
                bottom = accurate_ball(scale, bits + 8)
                yield [accurate_ball(x, bits + 8) / bottom for x in w[: self._watched]]

    def direction(self, n: int, exact: bool = False) -> list[Any]:
        """Return a positive multiple of `U_n`; its entries may be balls unless ``exact``."""
        if n == self._first:
            return list(self._exact.before(n)[1])
        if not exact and self._is_long(n):
            return self._enclosure(n, _SPARE_BITS)
        return next(self._states(n))[1]

    def signs(self, a: int, b: int) -> bytes:
        """Return one byte, the sign plus 1, for each `a \\le n < b`."""
        while self._first + len(self._signs) < b:
            self._scan(b)
        return bytes(self._signs[a - self._first : max(a, b) - self._first])

    def _is_long(self, n: int) -> bool:
        """Say whether balls have taken over by ``n``."""
        while self._precise is None and self._first + len(self._signs) + _BLOCK < n:
            self._scan(n)
        return self._precise is not None and self._precise.first <= n

    def _scan(self, stop: int) -> None:
        """Find the signs of one more block, or at least up to ``stop``."""
        n, watched = self._first + len(self._signs), self._watched
        if self._precise and (found := self._roughly(n, 2, partial(self._block_signs, n))):
            signs = found
        else:
            states = zip(range(n, min(stop, n + _BLOCK)), self._states(n))
            signs = [min(map(sign, w[:watched])) + 1 for _, (_, w, _) in states]
        self._signs[n - self._first : n - self._first + len(signs)] = signs
        n += len(signs) - 1
        if self._precise is None and n > self._first + 64:
            _, w, scale = next(self._states(n))
            if (bits := _size([*w, scale])) > _LONG * self._step.width:
                self._bits_per_step = bits / (n - self._first)
                self._precise = _Memory((n, self._exact_in_balls(n, self._precision)))

    def _exact_in_balls(self, n: int, precision: int) -> list[Any]:
        _, w, scale = next(self._states(n))
        return [ball(x, precision) / ball(scale, precision) for x in w]

    def _enclosure(self, n: int, bits: int) -> list[Any]:
        """Return balls of ``bits`` bits around `U_n`, from leaps that are precise enough."""
        while (memory := self._precise) is not None:
            k, U = memory.before(n)
            while k < n and _accuracy(U) >= bits:
                end = min(n, k + _BLOCK)
                k, U = end, self._step.leap_in_balls(k, U, end)
                memory.note((k, U))
            if _accuracy(U) >= bits:
                return list(map(RealBallField(bits), U))
            if self._precision > self._bits_per_step * (n - self._first):
                break
            self._precision *= 4
            first = memory.first
            self._precise = _Memory((first, self._exact_in_balls(first, self._precision)))
        return self._exact_in_balls(n, bits)

    def _roughly(self, n: int, bits: int, walk: Callable[[list[Any]], Any]) -> Any:
        """Return what ``walk`` makes of the roughest balls around `U_n` that serve it, if any."""
        while True:
            tick()
            result = walk(self._enclosure(n, -(-(bits + self._loss) // 64) * 64))
            if result is not None or self._loss >= _ROUGH[1]:
                return result
            self._loss *= 2

    def _block(self, a: int, b: int, bits: int, U: list[Any]) -> list[list[Any]] | None:
        """Return the watched coordinates from `U_a` on, if they have so many correct bits."""
        block = [U[: self._watched]]
        for n in range(a, b - 1):
            U = self._step.in_balls(n, U)
            block.append(U[: self._watched])
        return block if all(x.accuracy() >= bits for watched in block for x in watched) else None

    def _block_signs(self, n: int, U: list[Any]) -> list[int] | None:
        if self._step.is_plain and any(not x.contains_zero() for x in U):
            return self._step.signs(n, n + _BLOCK, U)
        block, zero = self._block(n, n + _BLOCK, 2, U), U[0].parent().zero()
        return None if block is None else [min((x > zero) + (x >= zero) for x in V) for V in block]


def _accuracy(U: Sequence[Any]) -> int:
    """Return the correct bits of the norm of a vector of balls."""
    norm: Any = sum(map(abs, U))
    return int(norm.accuracy())


def _size(numbers: Sequence[Number]) -> int:
    """
    Return the bits that the longest number takes; field elements count for their slow arithmetic.
    """
    if numbers[0].parent() is ZZ:
        return int(max(x.nbits() for x in numbers))
    return int(
        16 * max(c.numerator().nbits() + c.denominator().nbits() for x in numbers for c in x.list())
    )
