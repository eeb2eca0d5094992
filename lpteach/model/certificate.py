"""Verdicts and their proofs, checked against the problem as written.

Nothing here knows of tableaus. Every proof is a weighted sum of the constraints:

- optimal: a feasible point, and weights (the duals) whose sum limits the objective to that point's value;
- infeasible: weights (Farkas multipliers) whose sum no point within the bounds satisfies;
- unbounded: a feasible point, and a ray that keeps every constraint and improves the objective.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from lpteach.model.numbers import ZERO
from lpteach.model.problem import Constraint, Point, Problem, Variable, dot

Status = Literal["optimal", "infeasible", "unbounded", "limit"]


class Certificate(NamedTuple):
    status: Status
    point: Point | None = None
    duals: tuple[Fraction, ...] | None = None
    farkas: tuple[Fraction, ...] | None = None
    ray: Point | None = None


class ProofError(AssertionError):
    """A verdict failed its own proof: a fault in lpteach, never in the input."""


def verify(problem: Problem, certificate: Certificate) -> Certificate:
    """The certificate, if it proves its verdict for the LP relaxation of this problem."""
    status, point, duals, farkas, ray = certificate
    if status == "optimal" and point is not None and duals is not None:
        sign = problem.direction
        costs = {name: sign * c for name, c in problem.objective.items()}
        limit = ceiling(problem, costs, [sign * y for y in duals])
        proved = not broken(problem, point) and limit == dot(costs, point)
    elif status == "infeasible" and farkas is not None:
        limit = ceiling(problem, {}, farkas)
        proved = (limit is not None and limit < 0) or crossed_bounds(problem) is not None
    elif status == "unbounded" and point is not None and ray is not None:
        improves = problem.direction * dot(problem.objective, ray) > 0
        proved = improves and not broken(problem, point) and is_ray(problem, ray)
    else:
        proved = False
    if not proved:
        raise ProofError(f"the verdict '{status}' failed its proof")
    return certificate


def broken(problem: Problem, point: Point) -> list[Constraint | Variable]:
    """The constraints and bounds that a point breaks."""
    faults: list[Constraint | Variable] = [row for row in problem.constraints if row.slack(point) < 0]
    for v in problem.variables:
        x = point[v.name]
        if (v.lower is not None and x < v.lower) or (v.upper is not None and x > v.upper):
            faults.append(v)
    return faults


def fractional(problem: Problem, point: Point) -> list[str]:
    return [name for name in problem.integers if point[name].denominator != 1]


def is_ray(problem: Problem, ray: Point) -> bool:
    """Whether one can go for ever in this direction from any feasible point."""
    return all(row._replace(rhs=ZERO).slack(ray) >= 0 for row in problem.constraints) and all(
        (v.lower is None or ray[v.name] >= 0) and (v.upper is None or ray[v.name] <= 0) for v in problem.variables
    )


def crossed_bounds(problem: Problem) -> Variable | None:
    return next(
        (v for v in problem.variables if v.lower is not None and v.upper is not None and v.lower > v.upper), None
    )


def combination(problem: Problem, weights: Sequence[Fraction]) -> tuple[dict[str, Fraction], Fraction]:
    """The left and right sides of a weighted sum of the constraints."""
    left = dict.fromkeys(problem.names, ZERO)
    right = ZERO
    for weight, row in zip(weights, problem.constraints, strict=True):
        if weight:
            right += weight * row.rhs
            for name, a in row.coefficients.items():
                left[name] += weight * a
    return left, right


def ceiling(problem: Problem, costs: Point, weights: Sequence[Fraction]) -> Fraction | None:
    """The upper limit on costs·x that these weights prove, or None if they prove none."""
    for weight, row in zip(weights, problem.constraints):
        if (row.relation == "<=" and weight < 0) or (row.relation == ">=" and weight > 0):
            return None
    left, limit = combination(problem, weights)
    for v in problem.variables:
        if rest := costs.get(v.name, ZERO) - left[v.name]:
            bound = v.upper if rest > 0 else v.lower
            if bound is None:
                return None
            limit += rest * bound
    return limit
