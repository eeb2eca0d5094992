"""B⁻¹ in factored form: a sparse exact LU factorisation, followed by one eta column for each pivot since.

Vectors are dictionaries without zeros. A column of B is known by its position in the basis.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import NamedTuple

Vector = Mapping[int, Fraction]


class DependentColumn(ValueError):
    def __init__(self, position: int) -> None:
        super().__init__(position)
        self.position = position


class _Stage(NamedTuple):
    """One step of Gaussian elimination."""

    row: int
    position: int
    pivot: Fraction
    below: dict[int, Fraction]  # the multiple of the pivot row taken from each other row: a column of L
    right: dict[int, Fraction]  # the rest of the pivot row: a row of U
    above: dict[int, Fraction]  # this column's entries in earlier pivot rows: a column of U


def _subtract(vector: dict[int, Fraction], multiple: Fraction, other: Vector) -> None:
    for k, a in other.items():
        if k not in vector:
            vector[k] = -multiple * a
        elif rest := vector[k] - multiple * a:
            vector[k] = rest
        else:
            del vector[k]


def _factor(columns: Sequence[Vector]) -> list[_Stage]:
    """Eliminate in the shortest column, by its shortest row: exact arithmetic leaves only fill to care about."""
    rows: list[dict[int, Fraction]] = [{} for _ in columns]
    for position, column in enumerate(columns):
        for i, a in column.items():
            rows[i][position] = a
    holders = {position: set(column) for position, column in enumerate(columns)}
    above: list[dict[int, Fraction]] = [{} for _ in columns]
    queue = [(len(column), position) for position, column in enumerate(columns)]
    heapify(queue)
    singles = [i for i, row in enumerate(rows) if len(row) == 1]
    stages: list[_Stage] = []
    while holders:
        if singles and queue[0][0] > 1:
            if len(rows[i := singles.pop()]) != 1:
                continue
            (position,) = rows[i]
        else:
            length, position = heappop(queue)
            if position not in holders or length != len(holders[position]):
                continue
            if not length:
                raise DependentColumn(position)
            i = min(holders[position], key=lambda k: len(rows[k]))
        right, rows[i] = rows[i], {}
        pivot = right.pop(position)
        below = {k: rows[k].pop(position) / pivot for k in holders.pop(position) if k != i}
        for k, multiple in below.items():
            _subtract(rows[k], multiple, right)
            if len(rows[k]) == 1:
                singles.append(k)
        for other, a in right.items():
            above[other][i] = a
            holders[other] -= {i, *below}
            holders[other].update(k for k in below if other in rows[k])
            heappush(queue, (len(holders[other]), other))
        stages.append(_Stage(i, position, pivot, below, right, above[position]))
    return stages


class Inverse:
    def __init__(self, columns: Sequence[Vector]) -> None:
        self._stages = _factor(columns)
        self.etas: tuple[tuple[int, Vector], ...] = ()

    def pivoted(self, position: int, column: Vector) -> Inverse:
        """The inverse after a pivot in this position, given B⁻¹ times the entering column."""
        result = copy(self)
        result.etas = (*self.etas, (position, column))
        return result

    def times(self, column: Vector) -> dict[int, Fraction]:
        """B⁻¹ times a column."""
        rest = dict(column)
        for stage in self._stages:
            if stage.below and stage.row in rest:
                _subtract(rest, rest[stage.row], stage.below)
        result = {}
        for stage in reversed(self._stages):
            if stage.row in rest:
                result[stage.position] = x = rest.pop(stage.row) / stage.pivot
                _subtract(rest, x, stage.above)
        for position, eta in self.etas:
            if position in result:
                x = result[position] / eta[position]
                _subtract(result, x, eta)
                result[position] = x
        return result

    def after(self, row: Vector) -> dict[int, Fraction]:
        """A row times B⁻¹."""
        rest = dict(row)
        for position, eta in reversed(self.etas):
            if y := rest.pop(position, 0) - sum(a * eta[k] for k, a in rest.items() if k in eta):
                rest[position] = y / eta[position]
        result = {}
        for stage in self._stages:
            if stage.position in rest:
                result[stage.row] = y = rest.pop(stage.position) / stage.pivot
                _subtract(rest, y, stage.right)
        for stage in reversed(self._stages):
            if taken := sum(a * result[k] for k, a in stage.below.items() if k in result):
                _subtract(result, Fraction(1), {stage.row: taken})
        return result
