"""Whether an optimum is the only one, and if not, what the others are.

A zero in the objective row only raises the question. The optimal points are those at which every column
with a nonzero entry there stays at zero, so the answer comes from solving over that face.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lpteach.methods.game import Position
from lpteach.methods.options import Options
from lpteach.methods.rules import with_leaving
from lpteach.methods.run import run, verdict_of
from lpteach.methods.simplex import SIMPLEX, pivot, reoptimized
from lpteach.methods.steps import Move, Verdict
from lpteach.model.certificate import ProofError, broken, is_ray
from lpteach.model.form import Objective
from lpteach.model.numbers import ONE, ZERO
from lpteach.model.problem import Constraint, Point, Problem, dot, whole_direction
from lpteach.model.tableau import Tableau

MOST_POINTS = 12
MOST_BASES = 200
MOST_NODES = 300


class Optima(NamedTuple):
    unique: bool | None  # None if an integer search ran out of nodes
    points: tuple[Point, ...] = ()  # the verdict's first
    rays: tuple[Point, ...] = ()
    complete: bool = True  # the points and rays generate every optimum
    level: tuple[str, ...] = ()  # the nonbasic columns with a zero in the objective row


def level_columns(tableau: Tableau) -> list[int]:
    """Nonbasic columns that cost nothing, but for the twin of a basic half of a free variable."""
    basic = {tableau.form.columns[j].variable for j in tableau.basis} - {""}
    return [j for j in tableau.nonbasic if not tableau.price(j) and tableau.form.columns[j].variable not in basic]


def other_optima(verdict: Verdict) -> Optima | None:
    problem, point, tableau = verdict.problem, verdict.certificate.point, verdict.tableau
    if verdict.certificate.status != "optimal" or point is None:
        return None
    if tableau is None:
        return _integer_optima(problem, point)
    level = level_columns(tableau)
    names = tuple(map(tableau.name, level))
    face = tableau.with_columns(j for j in tableau.columns if not tableau.price(j))
    witness = next(_witnesses(face, level, point), None)
    if witness is None:
        return Optima(True, (point,), level=names)
    points, rays, complete = _explore(face, point)
    if len(points) == 1 and not rays:
        (rays if witness[0] else points).append(witness[1])
    if any(broken(problem, x) or problem.value(x) != problem.value(point) for x in points) or any(
        not is_ray(problem, d) or dot(problem.objective, d) for d in rays
    ):
        raise ProofError("an alternative optimum failed its check")
    return Optima(False, tuple(points), tuple(rays), complete, names)


def _witnesses(face: Tableau, level: list[int], point: Point) -> Iterator[tuple[bool, Point]]:
    """Another optimal point, or (flagged) an optimal ray."""
    form = face.form
    halves = [j for j in level if len(form.pieces.get(form.columns[j].variable, ())) == 2]
    aims = [{j: ONE for j in level if j not in halves}]
    aims += [{k: ONE if k == j else -ONE for k in form.pieces[form.columns[j].variable]} for j in halves]
    for costs in filter(None, aims):
        end, dead_end = reoptimized(face.with_objective(Objective("", "max", costs)))
        if dead_end and dead_end.column is not None:
            yield True, whole_direction(end.edge(dead_end.column))
        elif end.point() != point:
            yield False, end.point()


def level_moves(tableau: Tableau, column: int) -> list[Move]:
    move = with_leaving(Position(tableau, SIMPLEX), column)
    return [move._replace(row=row) for row in move.test.best] if move.test else []


def _explore(face: Tableau, start: Point) -> tuple[list[Point], list[Point], bool]:
    """Walk from basis to basis within the face."""
    points: list[Point] = [start]
    rays: list[Point] = []
    seen = {(frozenset(face.basis), face.form.negated)}
    waiting = deque([face])
    most = max(3, min(MOST_BASES, 200_000 // (1 + len(face.basis) * len(face.columns))))
    while waiting:
        tableau = waiting.popleft()
        for j in tableau.nonbasic:
            moves = level_moves(tableau, j)
            if not moves and any((edge := tableau.edge(j)).values()) and (ray := whole_direction(edge)) not in rays:
                rays.append(ray)
            for move in moves:
                following = pivot(Position(tableau, SIMPLEX), move).position
                assert following is not None
                after = following.tableau
                if (key := (frozenset(after.basis), after.form.negated)) in seen:
                    continue
                new = after.point() not in points
                if len(seen) >= most or (new and len(points) + len(rays) >= MOST_POINTS):
                    return points, rays[:MOST_POINTS], False
                seen.add(key)
                waiting.append(after)
                points += [after.point()] * new
    return points, rays, True


def _integer_optima(problem: Problem, point: Point) -> Optima:
    level = problem.with_constraint(Constraint("level", problem.objective, "=", dot(problem.objective, point)))
    level = replace(level, objective={}, constant=ZERO)
    for name in problem.integers:
        for side in (
            Constraint("apart", {name: ONE}, "<=", point[name] - 1),
            Constraint("apart", {name: ONE}, ">=", point[name] + 1),
        ):
            found = verdict_of(run(level.with_constraint(side), Options(most_nodes=MOST_NODES))).certificate
            if found.point is not None:
                return Optima(False, (point, found.point), complete=False)
            if found.status == "limit":
                return Optima(None, (point,))
        # No optimum differs in this variable, so the later searches may fix it.
        fixed = tuple(
            v._replace(lower=point[name], upper=point[name], integer=False) if v.name == name else v
            for v in level.variables
        )
        level = replace(level, variables=fixed)
    rest = other_optima(verdict_of(run(level)))
    assert rest is not None
    return rest._replace(points=(point, *(x for x in rest.points if x != point)), level=())
