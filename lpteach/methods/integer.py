"""What the integer methods share: the original problem, and verdicts checked against it."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, NamedTuple

from lpteach.methods.steps import Verdict
from lpteach.model.certificate import Certificate, ProofError, broken, fractional, verify
from lpteach.model.numbers import common_denominator
from lpteach.model.problem import Point, Problem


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
        self, limit: Literal["pivots", "cuts", "nodes"], point: Point | None, bound: Fraction | None, work: int
    ) -> Verdict:
        return Verdict(self.problem, Certificate("limit", point and self.solution(point)), None, limit, bound, work)


def objective_scale(problem: Problem) -> int | None:
    """A multiple of the objective, less its constant, that is whole at every solution; None if there is none."""
    return common_denominator(problem.objective.values()) if set(problem.objective) <= set(problem.integers) else None
