"""A basic slack's row, worked out only where it is read.

It is the slack's own constraint less a multiple of each other basic variable's row. A pivot reads one column and
the right-hand side of it, so on a wide tableau that costs far less than keeping the row up to date.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import lcm
from operator import mul
from typing import Any

Whole = tuple[Sequence[int], int]  # numerators, and a positive denominator


class KeptRows:
    """The rows of the other basic variables, over one denominator."""

    def __init__(self, basis: Sequence[int], rows: Sequence[Whole]) -> None:
        self.basis, self.rows = basis, [row for row, _ in rows]
        self.denominator = lcm(*(denominator for _, denominator in rows))
        self.scales = [self.denominator // denominator for _, denominator in rows]
        self._columns: dict[int, list[int]] = {}

    def column(self, j: int) -> list[int]:
        """Empty if it is all zeros."""
        if j not in self._columns:
            column = [row[j] * scale for row, scale in zip(self.rows, self.scales)]
            self._columns[j] = column if any(column) else []
        return self._columns[j]

    def slack_row(self, constraint: Sequence[int], slack: int) -> Whole:
        own = constraint if constraint[slack] > 0 else [-a for a in constraint]
        return _SlackRow(own, self), own[slack] * self.denominator


class _SlackRow(Sequence[int]):
    def __init__(self, constraint: Sequence[int], kept: KeptRows) -> None:
        self.constraint, self.kept = constraint, kept
        self.multiples = [constraint[j] for j in kept.basis]
        self.read: dict[int, int] = {}

    def __len__(self) -> int:
        return len(self.constraint)

    def __getitem__(self, j: Any) -> Any:
        if j not in self.read:
            kept = self.kept
            self.read[j] = self.constraint[j] * kept.denominator - sum(map(mul, self.multiples, kept.column(j)))
        return self.read[j]

    def __iter__(self) -> Iterator[int]:
        cells = [a * self.kept.denominator for a in self.constraint]
        for multiple, row in zip(map(mul, self.multiples, self.kept.scales), self.kept.rows):
            if multiple:
                cells = [a - multiple * b if b else a for a, b in zip(cells, row)]
        return iter(cells)
