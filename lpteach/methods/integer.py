"""What the integer methods share: the original problem, and verdicts checked against it."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import ceil
from typing import Literal, NamedTuple

from lpteach.methods.steps import NoMultiple, Verdict
from lpteach.model.certificate import Certificate, ProofError, broken, fractional, verify
from lpteach.model.numbers import common_denominator
from lpteach.model.problem import Point, Problem, whole_direction


class Goal(NamedTuple):
    problem: Problem
    splits: Mapping[str, tuple[str, str]]  # free variables that the method replaced by a difference

    def restored(self, point: Point) -> Point:
        parts = self.splits
        return {
            name: point[parts[name][0]] - point[parts[name][1]] if name in parts else point[name]
            for name in self.problem.names
        }

    def solution(self, point: Point) -> Point:
        point = self.restored(point)
        if broken(self.problem, point) or fractional(self.problem, point):
            raise ProofError("an integer solution failed its check")
        return point

    def optimal(self, point: Point, work: int) -> Verdict:
        return Verdict(self.problem, Certificate("optimal", self.solution(point)), work=work)

    def infeasible(self, work: int) -> Verdict:
        return Verdict(self.problem, Certificate("infeasible"), work=work)

    def unbounded(self, point: Point, ray: Point, work: int) -> Verdict:
        scale = common_denominator(ray.values())
        whole = {name: scale * x for name, x in self.restored(ray).items()}
        return Verdict(
            self.problem, verify(self.problem, Certificate("unbounded", self.solution(point), ray=whole)), work=work
        )

    def stopped(
        self, limit: Literal["pivots", "cuts", "nodes", "depth"], point: Point | None, bound: Fraction | None, work: int
    ) -> Verdict:
        return Verdict(self.problem, Certificate("limit", point and self.solution(point)), None, limit, bound, work)


def indivisible(problem: Problem) -> NoMultiple | None:
    """A sum of integer variables with whole coefficients that the rows hold between two whole numbers."""
    whole = set(problem.integers)
    spans: dict[tuple[tuple[str, Fraction], ...], dict[str, Fraction]] = {}
    for row in problem.constraints:
        if (terms := row.coefficients) and set(terms) <= whole:
            lowest = whole_direction(terms)
            row = row.times(abs(lowest[min(terms)]) / terms[min(terms)])
            span = spans.setdefault(tuple(sorted(row.coefficients.items())), {})
            for side, tighter in ((">=", max), ("<=", min)):
                if row.relation in (side, "="):
                    span[side] = tighter(row.rhs, span.get(side, row.rhs))
            if len(span) == 2 and ceil(span[">="]) > span["<="]:
                return NoMultiple(row.coefficients, span[">="], span["<="])
    return None


def objective_scale(problem: Problem) -> int | None:
    """A multiple of the objective, less its constant, that is whole at every solution; None if there is none."""
    return common_denominator(problem.objective.values()) if set(problem.objective) <= set(problem.integers) else None
