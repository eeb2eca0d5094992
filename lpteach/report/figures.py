"""Exact geometry turned into marks in the unit square. From here on floats only draw."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, hypot
from typing import TYPE_CHECKING

from lpteach.analysis.geometry import Box, Route, Shape, Spot, clipped, limits_of, shape_of
from lpteach.model.numbers import ONE, ZERO, decimal_places, exact, rounded
from lpteach.model.problem import Constraint, Problem
from lpteach.report.document import TIE, XY, Figure, Mark, name, unmarked
from lpteach.report.voice import Voice, listed, row_label

if TYPE_CHECKING:
    from lpteach.analysis.parametric import Sweep

ASPECT = 4 / 3  # of the plotting area, in every format
MOST_LABELLED = 24
Place = Callable[[Spot], XY]


def figure_of(route: Route, voice: Voice) -> Figure:
    if not route.drawable:
        return _by_iteration(route, voice)
    shape = shape_of(route)
    return _flat(route, shape, voice) if len(shape.box) == 2 else _solid(route, shape, voice)


def _placer(box: Box) -> Place:
    (left, right), (bottom, top) = box
    return lambda spot: (float((spot[0] - left) / (right - left)), float((spot[1] - bottom) / (top - bottom)))


def _ticks(low: Fraction, high: Fraction, whole: bool = False) -> tuple[tuple[float, str], ...]:
    span = high - low
    power = Fraction(10) ** ((span.numerator.bit_length() - span.denominator.bit_length()) * 30103 // 100000 - 2)
    step = next(power * k for k in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000) if span / (power * k) <= 8)
    step = max(step, ONE) if whole else step
    values = [k * step for k in range(ceil(low / step), floor(high / step) + 1)]
    texts = [rounded(x, decimal_places(x) or 0) for x in values]
    return tuple((float((x - low) / span), text) for x, text in zip(values, texts) if len(text) <= 10)


def _short(text: str) -> str:
    return text if len(text) <= 34 else ""


def _points(route: Route, shape: Shape, place: Place, voice: Voice) -> Iterator[Mark]:
    """The path, and a dot with exact coordinates at each vertex and each point visited."""
    visited: dict[Spot, list[int]] = {}
    for visit in route.visits:
        visited.setdefault(tuple(visit.point.values()), []).append(visit.number)
    outside = {tuple(visit.point.values()) for visit in route.visits if not visit.feasible}
    # Between the nodes of a tree the method jumps back to a parent, which is no step of a path.
    for a, b in pairwise(route.visits if not route.branched else ()):
        if a.point != b.point and a.number + 1 not in route.beyond:
            yield Mark("arrow", "path", (place(tuple(a.point.values())), place(tuple(b.point.values()))))
    verdict = route.verdict
    best = (
        [tuple(verdict.certificate.point.values())]
        if verdict and verdict.objective is not None and verdict.certificate.point
        else []
    )
    spots = list(dict.fromkeys([*best, *visited, *shape.vertices]))
    for k, spot in enumerate(spots):
        numbers = visited.get(spot, [])
        order = (",".join(map(str, numbers)) if len(numbers) <= 3 else f"{numbers[0]}..{numbers[-1]}") + ": " * bool(
            numbers
        )
        label = _short(order + unmarked(voice.vector(spot))) or order.rstrip(": ")
        yield Mark(
            "dot",
            "optimal" if spot in best or spot in shape.optimal else "outside" if spot in outside else "vertex",
            (place(spot),),
            label * (k < MOST_LABELLED),
        )


def _legend(route: Route, shape: Shape, voice: Voice) -> Iterator[str]:
    problem, verdict = route.problem, route.verdict
    yield from (f"{row_label(row)} {voice.constraint(row)}" for row in (*problem.constraints, *route.cuts[:8]))
    dimension = min(len(shape.corners) - 1, 2)
    open_ended = len(shape.corners) > len(shape.vertices)
    region = [
        "The feasible region is empty.",
        "The feasible region is a single point.",
        f"The feasible region is {'part of a line, without end' if open_ended else 'a line segment'}.",
    ]
    yield (*region, "The feasible region is shaded" + "; it goes on beyond the picture" * open_ended + ".")[
        dimension + 1
    ]
    if route.visits:
        yield (
            f"The numbers are the {'dictionaries' if voice.style.dictionary else 'tableaus'}, in order"
            + ", counting those of every node" * route.branched
            + "; a cross is a point that is not feasible" * any(not visit.feasible for visit in route.visits)
            + "."
        )
    if route.beyond:
        when = f"at {listed([str(number) for number in route.beyond])}" if len(route.beyond) < 9 else "for a while"
        yield f"The path leaves the picture {when}, where the point depends on M."
    if shape.lattice:
        yield "The small dots are the whole points."
    if verdict and verdict.objective is not None and verdict.certificate.point:
        where = (
            f"all along the heavy {'edge' if len(shape.optimal) == 2 else 'face'}"
            if len(shape.optimal) > 1
            else f"at {voice.vector(verdict.certificate.point.values())}"
        )
        yield f"The {problem.sense}imum is {voice.equals(problem.objective_name, verdict.objective)}, {where}."
    elif verdict and verdict.certificate.status == "unbounded":
        yield f"{name(problem.objective_name)} is unbounded."


def _flat(route: Route, shape: Shape, voice: Voice) -> Figure:
    problem, place = route.problem, _placer(shape.box)
    names, marks = problem.names, []
    if len(shape.corners) > 1:
        marks.append(
            Mark("area", "region", tuple(map(place, shape.corners)))
            if len(shape.corners) > 2
            else Mark("line", "region", tuple(map(place, shape.corners)))
        )
    axes = [Constraint("", {variable: ONE}, "=", ZERO) for variable in names]
    bounds = [row for row in limits_of(problem)[len(problem.constraints) :] if row.rhs]
    for row in (*axes, *bounds, *problem.constraints, *route.cuts[:8]):
        if len(ends := clipped(names, row, shape.box)) == 2:
            label = unmarked(row_label(row) if row.name else voice.constraint(row) if row in bounds else "")
            marks.append(
                Mark(
                    "line",
                    "axis" if row in axes else "cut" if row in route.cuts else "constraint",
                    tuple(map(place, ends)),
                    _short(label),
                )
            )
    marks += [Mark("dot", "whole" if feasible else "lattice", (place(spot),)) for spot, feasible in shape.lattice]
    level = list(_level(route, shape, place, voice))
    if len(shape.optimal) == 2:
        level.append(Mark("line", "optimal", tuple(map(place, shape.optimal))))
    marks += [*level, *_points(route, shape, place, voice)]
    dashed = [
        f"The dashed line is a level line of {name(problem.objective_name)}; its arrow points the way that improves it."
    ] * bool(problem.objective)
    walk = tuple((visit.number, place(tuple(visit.point.values()))) for visit in route.visits)
    ticks = tuple(_ticks(*ends, whole=bool(shape.lattice)) for ends in shape.box)
    return Figure(
        "The feasible region",
        tuple(marks),
        (*_legend(route, shape, voice), *dashed),
        (unmarked(name(names[0])), unmarked(name(names[1]))),
        ticks,
        walk,
    )


def _level(route: Route, shape: Shape, place: Place, voice: Voice) -> Iterator[Mark]:
    problem = route.problem
    value = route.verdict.objective if route.verdict else None
    if value is None:
        middle = problem.value({variable: (low + high) / 2 for variable, (low, high) in zip(problem.names, shape.box)})
        spread = sum(
            abs(problem.objective.get(variable, ZERO)) * (high - low)
            for variable, (low, high) in zip(problem.names, shape.box)
        )
        value = Fraction(round(middle)) if spread > 4 else middle
    ends = clipped(problem.names, Constraint("", problem.objective, "=", value - problem.constant), shape.box)
    if len(ends) != 2:
        return
    a, b = map(place, ends)
    yield Mark("line", "level", (a, b), _short(unmarked(voice.equals(problem.objective_name, value))))
    slopes = [
        problem.direction * problem.objective.get(variable, ZERO) * (high - low)
        for variable, (low, high) in zip(problem.names, shape.box)
    ]
    dx, dy = (float(slope / max(map(abs, slopes))) for slope in slopes)
    length = hypot(dx / ASPECT, dy) * 11
    dx, dy = dx / ASPECT**2 / length, dy / length
    dots = [place(spot) for spot in shape.vertices]
    bases = [(a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share) for share in (0.3, 0.7, 0.5, 0.15, 0.85)]
    x, y = max(
        bases,
        key=lambda p: (
            0 < p[0] + dx < 1 and 0 < p[1] + dy < 1,
            min([0.2, *(hypot(p[0] - u, p[1] - v) for u, v in dots)]),
        ),
    )
    yield Mark("arrow", "level", ((x, y), (min(1, max(0, x + dx)), min(1, max(0, y + dy)))))


def _solid(route: Route, shape: Shape, voice: Voice) -> Figure:
    def seen(spot: Spot) -> tuple[Fraction, Fraction, Fraction]:
        """Across, up and towards the viewer, from a point above the first octant."""
        x, y, z = (value / (high - low) for value, (low, high) in zip(spot, shape.box))
        return 88 * y - 48 * x, 93 * z - 33 * x - 18 * y, 82 * x + 45 * y + 37 * z

    ends = [tuple(high if j == k else ZERO for j, (_, high) in enumerate(shape.box)) for k in range(3)]
    origin = (ZERO,) * 3
    flat = [
        seen(spot)[:2]
        for spot in (origin, *ends, *shape.corners, *(tuple(visit.point.values()) for visit in route.visits))
    ]
    to_square = _placer(
        [
            (min(values) - (max(values) - min(values)) / 9, max(values) + (max(values) - min(values)) / 9)
            for values in zip(*flat)
        ]
    )

    def place(spot: Spot) -> XY:
        return to_square(seen(spot)[:2])

    faces = sorted(shape.faces, key=lambda face: sum(seen(spot)[2] for spot in face) / len(face))
    marks = [Mark("area", "region", tuple(map(place, face))) for face in faces]
    marks += [
        Mark("arrow", "axis", (place(origin), place(end)), unmarked(name(variable)))
        for variable, end in zip(route.problem.names, ends)
    ]
    marks += [
        Mark("line", "optimal" if a in shape.optimal and b in shape.optimal else "edge", (place(a), place(b)))
        for a, b in shape.edges
    ]
    marks += _points(route, shape, place, voice)
    walk = tuple((visit.number, place(tuple(visit.point.values()))) for visit in route.visits)
    return Figure("The feasible region", tuple(marks), tuple(_legend(route, shape, voice)), walk=walk)


def _padded(values: Sequence[Fraction]) -> tuple[Fraction, Fraction]:
    low, high = min(values, default=ZERO), max(values, default=ZERO)
    margin = (high - low) / 8 or ONE
    return low - margin, high + margin


def _by_iteration(route: Route, voice: Voice) -> Figure:
    problem = route.problem
    spots = [(Fraction(visit.number), problem.value(visit.point)) for visit in route.visits]
    box = [_padded([spot[k] for spot in spots]) for k in (0, 1)]
    place = _placer(box)
    marks = [Mark("line", "path", (place(a), place(b))) for a, b in pairwise(spots)]
    best = route.verdict.objective if route.verdict else None
    for spot, visit in zip(spots if len(spots) <= 100 else (), route.visits):
        label = _short(unmarked(voice.num(spot[1]))) * (len(spots) <= 12)
        marks.append(
            Mark(
                "dot",
                "outside" if not visit.feasible else "optimal" if spot[1] == best else "vertex",
                (place(spot),),
                label,
            )
        )
    legend = [
        f"The value of {name(problem.objective_name)} at each {voice.tableau}"
        + "; a cross is a point that is not feasible" * any(not visit.feasible for visit in route.visits)
        + "."
    ]
    walk = tuple((visit.number, place(spot)) for spot, visit in zip(spots, route.visits))
    axes = (voice.tableau, unmarked(name(problem.objective_name)))
    return Figure(
        "The objective by iteration",
        tuple(marks),
        tuple(legend),
        axes,
        (_ticks(*box[0], whole=True), _ticks(*box[1])),
        walk,
    )


def parametric_figure(problem: Problem, sweep: Sweep, voice: Voice) -> Figure:
    from lpteach.analysis.parametric import evaluated

    assert problem.parameter is not None
    known = [end for piece in sweep.pieces for end in piece[:2] if isinstance(end, Fraction)] or [ZERO]
    reach = (max(known) - min(known)) / 2 or Fraction(2)
    stretches = [
        (
            min(known) - reach if piece.low is None else piece.low,
            max(known) + reach if piece.high is None else piece.high,
        )
        for piece in sweep.pieces
    ]
    curves = [
        (
            [(t, evaluated(piece.objective, t)) for k in range(count + 1) for t in [low + (high - low) * k / count]]
            if piece.objective is not None
            else []
        )
        for piece, (low, high) in zip(sweep.pieces, stretches)
        for count in [16 if len(piece.objective or ()) > 2 else 1]
    ]
    box = [
        _padded([end for ends in stretches for end in ends]),
        _padded([value for curve in curves for _, value in curve]),
    ]
    place, height = _placer(box), box[1][0] + (box[1][1] - box[1][0]) / 16
    marks = [
        Mark("line", "cut", (place((low, height)), place((high, height))), piece.status)
        for piece, (low, high) in zip(sweep.pieces, stretches)
        if piece.objective is None
    ]
    marks += [Mark("line", "path", (place(a), place(b))) for curve in curves for a, b in pairwise(curve)]
    corners = dict.fromkeys(spot for curve in curves for spot in curve[:1] + curve[-1:] if spot[0] in known)
    marks += [
        Mark("dot", "vertex", (place(spot),), _short(f"({exact(spot[0])}, {exact(spot[1])})")) for spot in corners
    ]
    t, z = name(problem.parameter.name), name(problem.objective_name)
    legend = (f"The {problem.sense}imum of {z} for each{TIE}{t}. The dots are at the ends of the intervals.",)
    return Figure(
        "The optimum against the parameter",
        tuple(marks),
        legend,
        (unmarked(t), unmarked(z)),
        (_ticks(*box[0]), _ticks(*box[1])),
    )
