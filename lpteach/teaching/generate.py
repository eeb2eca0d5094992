"""Exercises made to order. Candidates are solved by the real method, and changed a number at a time until one fits."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from math import comb, gcd
from typing import NamedTuple

from lpteach.analysis.optima import other_optima
from lpteach.methods.options import INTEGER_METHODS, Options
from lpteach.methods.run import run
from lpteach.methods.steps import Pivoted, Stopped, Verdict
from lpteach.model.numbers import parts
from lpteach.model.problem import Constraint, Problem, Relation, Sense, Variable, nonzero
from lpteach.model.tableau import Tableau

OUTCOMES = ("optimal", "alternative", "degenerate", "unbounded", "infeasible")
EFFORT = 60_000  # candidates tried for one exercise, times the cells of each
CHANGES = 150  # to one candidate before another is drawn


class Order(NamedTuple):
    variables: int = 2
    constraints: int = 2
    method: str = "primal"
    rule: str = "dantzig"
    pivots: int | None = None
    outcome: str = "optimal"
    most_denominator: int = 12


class Impossible(ValueError):
    def __init__(self, obstacle: str, made: int) -> None:
        super().__init__(obstacle, made)
        self.obstacle = obstacle  # pivots, outcome, denominator or count
        self.made = made


class _Data(NamedTuple):
    sense: Sense
    relations: tuple[Relation, ...]
    rows: tuple[tuple[int, ...], ...]  # the costs, then each constraint; the right-hand side is last


def exercises(order: Order, seed: int, count: int) -> Iterator[Problem]:
    size = order.variables + 2 * order.constraints
    if (
        order.pivots is not None
        and order.method not in INTEGER_METHODS
        and order.pivots >= comb(size, order.constraints) + 2
    ):
        raise Impossible("pivots", 0)
    search = _Search(order, seed)
    for made in range(count):
        yield search.find(made)


class _Search:
    def __init__(self, order: Order, seed: int) -> None:
        self.order = order
        # Only random() is promised to give the same numbers on every Python.
        self.random = random.Random(seed).random
        self.made: set[tuple[object, ...]] = set()
        self.options = Options(
            order.method,
            order.rule,
            most_pivots=(order.pivots or 2 * order.constraints + 4) + 3,
            most_nodes=9,
            most_cuts=4,
        )

    def _between(self, low: int, high: int) -> int:
        return low + int(self.random() * (high - low + 1))

    def _number(self, i: int, j: int) -> int:
        order = self.order
        if i and j == order.variables:
            return self._between(2, 12) * (self._between(1, 3) if order.variables > 1 else 1)
        if not i:
            awkward = order.pivots == 0 or (order.method == "dual" and order.outcome == "unbounded")
            return 0 if j == order.variables else self._between(1, 9) * (-1 if awkward and self.random() < 0.5 else 1)
        negative = self.random() < (0.4 if order.outcome in ("unbounded", "infeasible") else 0.12)
        return -self._between(1, 3) if negative else (0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5)[self._between(0, 11)]

    def _draw(self) -> _Data:
        order, m = self.order, self.order.constraints
        hard_start = (
            order.method in ("two-phase", "big-m", "generalized", "criss-cross") or order.outcome == "infeasible"
        )
        relations: list[Relation] = ["<="] * m
        if order.method == "dual":
            relations = [">=" if not i or self.random() < 0.8 else "<=" for i in range(m)]
        elif hard_start:
            relations = [">=" if self.random() < 0.3 else "<=" for _ in range(m)]
            relations[self._between(0, m - 1)] = (
                "=" if order.method in ("two-phase", "big-m") and self.random() < 0.3 else ">="
            )
        minimise = order.method == "dual" or (order.method in ("two-phase", "big-m") and self.random() < 0.5)
        rows = tuple(tuple(self._number(i, j) for j in range(order.variables + 1)) for i in range(m + 1))
        return _Data("min" if minimise else "max", tuple(relations), rows)

    def _changed(self, data: _Data) -> _Data:
        rows = [list(row) for row in data.rows]
        i, j = self._between(0, len(rows) - 1), self._between(0, self.order.variables)
        if self.order.outcome == "alternative" and i and self.random() < 0.15:
            multiple = self._between(1, 3)
            rows[0] = [multiple * a or 1 for a in rows[i][:-1]] + [0]
        else:
            rows[i][j] = self._number(i, j)
        return data._replace(rows=tuple(map(tuple, rows)))

    def _problem(self, data: _Data) -> Problem:
        names = [f"x{j + 1}" for j in range(self.order.variables)]
        terms = [nonzero(dict(zip(names, map(Fraction, row)))) for row in data.rows]
        rows = tuple(
            Constraint(str(i), terms[i], relation, Fraction(data.rows[i][-1]))
            for i, relation in enumerate(data.relations, 1)
        )
        variables = tuple(Variable(name, integer=self.order.method in INTEGER_METHODS) for name in names)
        if self.order.method == "bounded":
            limits = (
                Constraint(str(len(rows) + j + 1), {name: Fraction(1)}, "<=", Fraction(2 + abs(data.rows[0][j]) % 5))
                for j, name in enumerate(names)
            )
            rows += tuple(limits)[self.order.outcome == "unbounded" :]
        return Problem(
            data.sense, terms[0], variables, tuple(row._replace(name=str(i)) for i, row in enumerate(rows, 1))
        )

    def _key(self, data: _Data) -> tuple[object, ...]:
        return data.sense, data.rows[0], *sorted(zip(data.relations, data.rows[1:]))

    def _flaws(self, data: _Data) -> dict[str, float]:
        """How far a candidate is from the order, by each requirement."""
        order, body = self.order, [row[:-1] for row in data.rows[1:]]
        shapes = {tuple(a // (gcd(*row) or 1) for a in row) for row in body}
        if (
            not all(map(any, body))
            or not all(map(any, zip(*body)))
            or (len(shapes) < len(body) and order.variables > 1)
        ):
            return {"outcome": 99}
        problem = self._problem(data)
        steps = list(run(problem, self.options))
        verdict = steps[-1]
        assert isinstance(verdict, Verdict)
        tableaus = [step.tableau for step in steps if isinstance(step, Pivoted | Stopped)]
        pivots = sum(isinstance(step, Pivoted) for step in steps)
        least = min(2, order.variables, order.constraints) if order.outcome in OUTCOMES[:3] else 1
        flaws = {
            "pivots": abs(pivots - order.pivots) if order.pivots is not None else max(0, least - pivots),
            "outcome": self._outcome_flaw(verdict, tableaus),
            "denominator": sum(_largest_denominator(tableau) > order.most_denominator for tableau in tableaus) / 2,
            "count": self._key(data) in self.made,
        }
        return {name: flaw for name, flaw in flaws.items() if flaw}

    def _outcome_flaw(self, verdict: Verdict, tableaus: list[Tableau]) -> float:
        wanted, status = self.order.outcome, verdict.certificate.status
        if wanted in ("unbounded", "infeasible") or status != "optimal":
            return 0 if status == wanted else 2
        if verdict.problem.integers and verdict.work <= (self.order.method != "gomory"):
            return 1  # the relaxation is already whole
        degenerate = [any(not x for x in tableau.values().values()) for tableau in tableaus]
        if (degenerate[-1] if wanted != "optimal" else any(degenerate)) != (wanted == "degenerate") and not (
            verdict.problem.integers and wanted != "degenerate"
        ):
            return 1
        optima = other_optima(verdict)
        return 0 if optima and optima.unique == (wanted != "alternative") else 1

    def find(self, made: int) -> Problem:
        obstacles: Counter[str] = Counter()
        cells = (self.order.variables + 1) * (self.order.constraints + 1)
        # A request that has been met once deserves more patience than one that may be impossible.
        for _ in range(max(3, EFFORT * (4 if made else 1) // (max(cells, 16) * CHANGES))):
            data = self._draw()
            flaws = self._flaws(data)
            for _ in range(CHANGES):
                if not flaws:
                    self.made.add(self._key(data))
                    return self._problem(data)
                trial = self._changed(data)
                found = self._flaws(trial)
                if sum(found.values()) <= sum(flaws.values()):
                    data, flaws = trial, found
            obstacles.update(dict.fromkeys(flaws, 1))
        raise Impossible(max(obstacles, key=obstacles.__getitem__, default="count"), made)


def _largest_denominator(tableau: Tableau) -> int:
    rows = range(len(tableau.basis))
    values = [
        *(a for i in rows for a in tableau.row(i).values()),
        *map(tableau.rhs, rows),
        *map(tableau.price, tableau.columns),
        tableau.value,
    ]
    return max(part.denominator for value in values for part in parts(value))
