"""Branch and bound. Each node adds one row to its parent's optimal tableau and goes on by dual steps."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor
from typing import NamedTuple

from lpteach.methods.game import Advance, Choice, Position, Rulebook, Sequel
from lpteach.methods.integer import Goal, indivisible, objective_scale
from lpteach.methods.simplex import SIMPLEX, optimum
from lpteach.methods.steps import Fate, Move, NodeClosed, NodeOpened, SearchingForPoint, Step, Verdict
from lpteach.model.certificate import Certificate, ceiling, fractional, verify
from lpteach.model.numbers import ONE, ZERO, plain
from lpteach.model.problem import Constraint, Point
from lpteach.model.tableau import Tableau

# In an unbounded region a tree can go down for ever, and each level adds a row to the tableau.
PATIENCE = 20  # nodes without an incumbent, before a look at whether there can be one
MOST_DEPTH = 200  # beyond one level for each integer variable


class Node(NamedTuple):
    parent: int
    constraint: Constraint
    tableau: Tableau  # the parent's optimum
    promise: Fraction  # the parent's bound, signed so that larger is better
    depth: int


@dataclass(frozen=True)
class BranchAndBound(Sequel, Rulebook):
    goal: Goal
    depth_first: bool
    most_nodes: int
    number: int = 1
    node: Node | None = None  # the one being solved; None at the root
    waiting: tuple[Node, ...] = ()
    incumbent: Point | None = None
    best: Fraction | None = None  # the incumbent's value
    ray: Point | None = None  # of an unbounded relaxation

    def after(self, at: Position, certificate: Certificate) -> Advance:
        tableau = at.tableau
        problem = tableau.form.problem
        status, point, _, farkas, ray = verify(problem, certificate)
        endless = status == "unbounded" or (self.number == PATIENCE and self.incumbent is None)
        if endless and (held := indivisible(self.goal.problem)):
            return Advance((held, self.goal.infeasible(self.number)), None)
        if status == "unbounded":
            assert ray is not None
            form = replace(tableau.form, problem=replace(problem, objective={}, constant=ZERO))
            # Level by level, since a dive into an unbounded region may never come back.
            search = replace(self, ray=ray, depth_first=False)
            at = at._replace(tableau=tableau.rebuilt(form, form.objective))
            return search.after(at, optimum(at.tableau)).behind(SearchingForPoint(self.goal.restored(ray)))
        if point is None:
            if self.node is None and farkas and (ceiling(self.goal.problem, {}, farkas) or 0) < 0:
                return Advance(
                    (self._closed(None, None, "infeasible"), Verdict(self.goal.problem, certificate, work=1)), None
                )
            return self._next(at, self._closed(None, None, "infeasible"))
        bound = problem.value(point)
        if self._beaten(bound):
            return self._next(at, self._closed(bound, point, "bound"))
        if fractional(problem, point):
            return Advance((), at._replace(rulebook=self))
        closed = self._closed(bound, point, "incumbent")
        if self.ray:
            return Advance((closed, self.goal.unbounded(point, self.ray, self.number)), None)
        return replace(self, incumbent=point, best=bound)._next(at, closed)

    def turn(self, at: Position) -> Choice:
        tableau = at.tableau
        where = {tableau.form.columns[j].variable: i for i, j in enumerate(tableau.basis)}
        rows = tuple(where[name] for name in fractional(tableau.form.problem, tableau.point()))
        return Choice(at, "branch", rows, Move("branch", rows[0], None))

    def play(self, at: Position, move: Move) -> Advance:
        assert move.row is not None
        tableau = at.tableau
        name, point, bound = (
            tableau.form.columns[tableau.basis[move.row]].variable,
            tableau.point(),
            plain(tableau.value),
        )
        below = Fraction(floor(point[name]))
        # A limit on one half of a split variable would only make the other half grow.
        twins = [half for pair in self.goal.splits.values() if name in pair for half in pair if half != name]
        terms = {name: ONE, **dict.fromkeys(twins, -ONE)}
        sides = (Constraint("branch", terms, "<=", below), Constraint("branch", terms, ">=", below + 1))
        depth = 1 + (self.node.depth if self.node else 0)
        children = tuple(Node(self.number, side, tableau, self.goal.problem.direction * bound, depth) for side in sides)
        waiting = children + self.waiting if self.depth_first else self.waiting + children
        closed = self._closed(bound, point, "branched")._replace(variable=name, sides=sides, chosen=move.chosen)
        return replace(self, waiting=waiting)._next(at, closed)

    def give_up(self, at: Position) -> Verdict:
        unsolved = replace(self, waiting=(*self.waiting, self.node)) if self.node else self
        return self.goal.stopped("pivots", self.incumbent, unsolved._bound(), self.number)

    def _bound(self) -> Fraction | None:
        sign = self.goal.problem.direction
        promises = [node.promise for node in self.waiting] + ([] if self.best is None else [sign * self.best])
        return sign * max(promises) if promises and not self.ray else None

    def _beaten(self, bound: Fraction) -> bool:
        """Whether nothing under this bound can be better than the incumbent."""
        if self.best is None:
            return False
        room = self.goal.problem.direction * (bound - self.best)
        scale = objective_scale(self.goal.problem)
        return room <= 0 or (scale is not None and room * scale < 1)

    def _closed(self, bound: Fraction | None, point: Point | None, fate: Fate) -> NodeClosed:
        parent, constraint = self.node[:2] if self.node else (0, None)
        better = bound is not None and self.best is not None and self.goal.problem.direction * (bound - self.best) > 0
        step = Fraction(1, objective_scale(self.goal.problem) or 1) if better and fate.endswith("bound") else None
        return NodeClosed(self.number, parent, constraint, fate, bound, point, self.best, step)

    def _next(self, at: Position, closed: NodeClosed) -> Advance:
        steps: list[Step] = [closed]
        state = self
        waiting = list(self.waiting)
        if not self.depth_first:
            waiting.sort(key=lambda node: node.promise, reverse=True)
        for k, node in enumerate(waiting):
            bound = self.goal.problem.direction * node.promise
            too_deep = node.depth > MOST_DEPTH + len(self.goal.problem.integers)
            if not self._beaten(bound) and (too_deep or state.number >= self.most_nodes):
                verdict = self.goal.stopped(
                    "depth" if too_deep else "nodes",
                    self.incumbent,
                    replace(self, waiting=tuple(waiting[k:]))._bound(),
                    state.number,
                )
                return Advance((*steps, verdict), None)
            state = replace(state, number=state.number + 1, node=node)
            if self._beaten(bound):
                steps.append(state._closed(bound, None, "parent-bound"))
                continue
            tableau = node.tableau.with_rows(node.tableau.form.with_constraint(node.constraint))
            sequel = replace(state, waiting=tuple(waiting[k + 1 :]))
            position = at.afresh(tableau, SIMPLEX)._replace(sequel=sequel, phase=None, cycled=False)
            return Advance((*steps, NodeOpened(state.number, node.parent, node.constraint)), position)
        found = self.incumbent
        return Advance(
            (*steps, self.goal.infeasible(state.number) if found is None else self.goal.optimal(found, state.number)),
            None,
        )
