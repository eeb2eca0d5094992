"""Exact numbers: fractions, and pairs a + bM in which M is a symbol larger than any number."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import lcm

ZERO = Fraction(0)
ONE = Fraction(1)


class WithM:
    """plain + m·M with m ≠ 0, compared by m first. Build one with `with_m`."""

    __slots__ = ("m", "plain")

    def __init__(self, plain: Fraction, m: Fraction) -> None:
        self.plain = plain
        self.m = m

    def __add__(self, other: Value | int) -> Value:
        plain, m = parts(other)
        return with_m(self.plain + plain, self.m + m)

    __radd__ = __add__

    def __neg__(self) -> WithM:
        return WithM(-self.plain, -self.m)

    def __sub__(self, other: Value | int) -> Value:
        return self + -other

    def __rsub__(self, other: Value | int) -> Value:
        return -self + other

    def __mul__(self, factor: Value | int) -> Value:
        if isinstance(factor, WithM):
            raise TypeError("M times M has no meaning in a tableau")
        return with_m(self.plain * factor, self.m * factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Fraction | int) -> Value:
        return WithM(self.plain / divisor, self.m / divisor)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, WithM) and parts(self) == parts(other)

    def __hash__(self) -> int:
        return hash(parts(self))

    def __lt__(self, other: Value | int) -> bool:
        return _rank(self) < _rank(other)

    def __le__(self, other: Value | int) -> bool:
        return _rank(self) <= _rank(other)

    def __gt__(self, other: Value | int) -> bool:
        return _rank(self) > _rank(other)

    def __ge__(self, other: Value | int) -> bool:
        return _rank(self) >= _rank(other)

    def __repr__(self) -> str:
        return exact(self)


Value = Fraction | WithM

M = WithM(ZERO, ONE)


def with_m(plain: Fraction, m: Fraction) -> Value:
    return WithM(plain, m) if m else plain


def parts(value: Value | int) -> tuple[Fraction, Fraction]:
    """The plain part and the multiple of M."""
    if isinstance(value, WithM):
        return value.plain, value.m
    return (Fraction(value) if isinstance(value, int) else value), ZERO


def plain(value: Value) -> Fraction:
    return value.plain if isinstance(value, WithM) else value


def _rank(value: Value | int) -> tuple[Fraction, Fraction]:
    constant, m = parts(value)
    return m, constant


def size(value: Value) -> Value:
    return -value if value < 0 else value


def total(values: Iterable[Value]) -> Value:
    result: Value = ZERO
    for value in values:
        result = result + value
    return result


def common_denominator(values: Iterable[Fraction]) -> int:
    return lcm(*(value.denominator for value in values))


def digits(whole: int) -> str:
    # str() refuses integers of more than 4,300 digits; Decimal does not.
    return str(whole) if whole.bit_length() < 10_000 else format(Decimal(whole), "f")


def exact(value: Value, symbol: str = "M") -> str:
    """`-7/2`, `3+2M`, `1/3-4M/3`."""
    if isinstance(value, WithM):
        top, bottom = abs(value.m).as_integer_ratio()
        multiple = ("" if top == 1 else digits(top)) + symbol + ("" if bottom == 1 else "/" + digits(bottom))
        return _joined(exact(value.plain) if value.plain else "", value.m, multiple)
    if value.denominator == 1:
        return digits(value.numerator)
    return f"{digits(value.numerator)}/{digits(value.denominator)}"


def rounded(value: Value, places: int, symbol: str = "M") -> str:
    """The decimal to so many places, halves away from zero as done by hand. Whole numbers stay whole."""
    if isinstance(value, WithM):
        multiple = ("" if abs(value.m) == 1 else rounded(abs(value.m), places)) + symbol
        return _joined(rounded(value.plain, places) if value.plain else "", value.m, multiple)
    if value.denominator == 1:
        return digits(value.numerator)
    figures = digits(int(abs(value) * 10**places + Fraction(1, 2))).rjust(places + 1, "0")
    return ("-" if value < 0 else "") + (f"{figures[:-places]}.{figures[-places:]}" if places else figures)


def _joined(constant: str, m: Fraction, multiple: str) -> str:
    return constant + ("-" if m < 0 else "+" if constant else "") + multiple


def decimal_places(value: Fraction) -> int | None:
    """How many places write this number exactly, or None if its decimal never ends."""
    rest = value.denominator
    twos = (rest & -rest).bit_length() - 1
    rest >>= twos
    fives = 0
    while rest % 5 == 0:
        rest //= 5
        fives += 1
    return max(twos, fives) if rest == 1 else None
