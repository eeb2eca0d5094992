"""The exact geometry of a problem in two or three variables, within a box that shows all that matters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations, product
from math import ceil, floor, prod
from typing import NamedTuple

from lpteach.methods.steps import CutMade, NodeOpened, Pivoted, Prepared, Step, Stopped, Verdict
from lpteach.model.certificate import broken
from lpteach.model.lu import DependentColumn, Inverse
from lpteach.model.numbers import ONE, ZERO, WithM
from lpteach.model.problem import Constraint, Point, Problem
from lpteach.model.tableau import Tableau

Spot = tuple[Fraction, ...]
Box = list[tuple[Fraction, Fraction]]

MOST_ROWS = {2: 60, 3: 25}
MOST_LATTICE = 900


class Visit(NamedTuple):
    number: int
    point: Point
    feasible: bool


class Route:
    """What a run leaves for a picture. Feed it the steps."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.visits: list[Visit] = []
        self.beyond: list[int] = []  # the tableaus whose point has M in it, and so lies beyond any picture
        self.cuts: list[Constraint] = []
        self.verdict: Verdict | None = None
        self.branched = False
        self._splits: dict[str, tuple[str, str]] = {}

    @property
    def drawable(self) -> bool:
        return len(self.problem.constraints) <= MOST_ROWS.get(len(self.problem.variables), -1)

    def add(self, step: Step) -> None:
        if isinstance(step, Pivoted | Stopped):
            self.visit(step.number, step.tableau)
        elif isinstance(step, Prepared):
            self._splits = dict(step.splits)
        elif isinstance(step, CutMade) and set(step.constraint.coefficients) <= set(self.problem.names):
            self.cuts.append(step.constraint)
        elif isinstance(step, NodeOpened):
            self.branched = True
        elif isinstance(step, Verdict):
            self.verdict = step

    def visit(self, number: int, tableau: Tableau) -> None:
        if any(isinstance(x, WithM) and tableau.form.columns[j].variable for j, x in tableau.values().items()):
            self.beyond.append(number)
        else:
            found = tableau.point()
            halves = self._splits
            point = {
                name: found[halves[name][0]] - found[halves[name][1]] if name in halves else found[name]
                for name in self.problem.names
            }
            self.visits.append(Visit(number, point, not broken(self.problem, point)))


class Shape(NamedTuple):
    box: Box
    corners: list[Spot]  # of the region as the box cuts it; in order round it in two dimensions
    vertices: list[Spot]  # the region's own
    edges: list[tuple[Spot, Spot]]
    faces: list[list[Spot]]  # three dimensions only, each in order
    optimal: list[Spot]  # the corners at which the optimum is reached
    lattice: list[tuple[Spot, bool]]  # whole points, and whether they are feasible


def limits_of(problem: Problem) -> list[Constraint]:
    """The constraints and the bounds alike."""
    rows = list(problem.constraints)
    for v in problem.variables:
        rows += [Constraint("", {v.name: ONE}, ">=", v.lower)] if v.lower is not None else []
        rows += [Constraint("", {v.name: ONE}, "<=", v.upper)] if v.upper is not None else []
    return rows


def _walls(names: Sequence[str], box: Box) -> list[Constraint]:
    return [
        wall
        for name, (low, high) in zip(names, box)
        for wall in (Constraint("", {name: ONE}, ">=", low), Constraint("", {name: ONE}, "<=", high))
    ]


def _meeting(names: Sequence[str], rows: Sequence[Constraint]) -> Spot | None:
    try:
        inverse = Inverse(
            [{i: row.coefficients[name] for i, row in enumerate(rows) if name in row.coefficients} for name in names]
        )
    except DependentColumn:
        return None
    found = inverse.times({i: row.rhs for i, row in enumerate(rows) if row.rhs})
    return tuple(found.get(j, ZERO) for j in range(len(names)))


def _meetings(names: Sequence[str], rows: Sequence[Constraint]) -> list[Spot]:
    return sorted({spot for chosen in combinations(rows, len(names)) if (spot := _meeting(names, chosen))})


def _inside(names: Sequence[str], rows: Sequence[Constraint], spots: Iterable[Spot]) -> list[Spot]:
    return [spot for spot in spots for point in [dict(zip(names, spot))] if all(row.slack(point) >= 0 for row in rows)]


def clipped(names: Sequence[str], row: Constraint, box: Box) -> list[Spot]:
    """The ends of a line within the box; fewer than two if it misses it."""
    walls = _walls(names, box)
    return _inside(names, walls, sorted({spot for wall in walls if (spot := _meeting(names, [row, wall]))}))


def _in_order(spots: list[Spot], axes: tuple[int, int]) -> list[Spot]:
    """The corners of a convex polygon, along its lower side and back along its upper."""
    u, v = axes
    spots = sorted(spots, key=lambda spot: (spot[u], spot[v]))
    if len(spots) < 3:
        return spots
    a, b = spots[0], spots[-1]
    above = [spot for spot in spots if (b[u] - a[u]) * (spot[v] - a[v]) > (b[v] - a[v]) * (spot[u] - a[u])]
    return [spot for spot in spots if spot not in above] + above[::-1]


def _box(spots: list[Spot], margin: Fraction) -> Box:
    box = []
    for values in zip(*spots):
        low, high = min(values), max(values)
        span = high - low or max(ONE, *(max(other) - min(other) for other in zip(*spots)))
        box.append((low - span * (margin if low else Fraction(1, 12)), high + span * (margin if high > low else 1)))
    return box


def shape_of(route: Route) -> Shape:
    problem = route.problem
    names, rows = problem.names, limits_of(problem)
    meetings = _meetings(names, rows)
    vertices = _inside(names, rows, meetings)
    origin = (ZERO,) * len(names)
    seen = [origin, *vertices, *(tuple(visit.point.values()) for visit in route.visits)]
    if route.verdict and route.verdict.certificate.point:
        seen.append(tuple(route.verdict.certificate.point.values()))
    if len(names) == 2 or not vertices:
        # Where the lines cross the axes helps to read them, unless that is far from the region.
        axes = [Constraint("", {name: ONE}, "=", ZERO) for name in names]
        crossings = [
            spot
            for row in rows
            for chosen in combinations(axes, len(names) - 1)
            if (spot := _meeting(names, [row, *chosen]))
        ]
        crossings = _inside(names, rows[len(problem.constraints) :], crossings)
        reach = [2 * max(map(abs, values)) for values in zip(*seen)]
        seen += [spot for spot in crossings if len(vertices) < 3 or all(abs(x) <= far for x, far in zip(spot, reach))]
    for margin in (Fraction(1, 7), Fraction(1, 2)):
        box = _box(seen, margin)
        planes = rows + _walls(names, box)
        corners = _inside(names, planes, _meetings(names, planes))
        if corners == vertices:
            break
    tight = {
        spot: {k for k, row in enumerate(planes) if row.coefficients and not row.slack(dict(zip(names, spot)))}
        for spot in corners
    }
    edges = [(a, b) for a, b in combinations(corners, 2) if sum(tight[a] & tight[b] <= tight[c] for c in corners) == 2]
    faces = []
    for k, row in enumerate(rows if len(names) == 3 else []):
        if len(face := [spot for spot in corners if k in tight[spot]]) > 2:
            u, v = (j for j, name in enumerate(names) if name != next(iter(row.coefficients)))
            faces.append(_in_order(face, (u, v)))
    best = route.verdict.objective if route.verdict and not problem.integers else None
    optimal = [spot for spot in corners if problem.value(dict(zip(names, spot))) == best]
    return Shape(
        box,
        _in_order(corners, (0, 1)) if len(names) == 2 else corners,
        vertices,
        edges,
        faces,
        optimal,
        _lattice(problem, box),
    )


def _lattice(problem: Problem, box: Box) -> list[tuple[Spot, bool]]:
    ends = [(ceil(low), floor(high) + 1) for low, high in box]
    if len(problem.integers) != 2 or len(box) != 2 or prod(high - low for low, high in ends) > MOST_LATTICE:
        return []
    spots = [tuple(map(Fraction, spot)) for spot in product(*(range(*end) for end in ends))]
    return [(spot, not broken(problem, dict(zip(problem.names, spot)))) for spot in spots]
