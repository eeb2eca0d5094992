"""The answer in the user's own variables, and its proof."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from lpteach.analysis.optima import Optima
from lpteach.methods.steps import Verdict
from lpteach.model.certificate import combination, crossed_bounds
from lpteach.model.numbers import ZERO
from lpteach.model.problem import Point, Problem, dot, fresh, whole_direction
from lpteach.report.document import TIE, Block, Grid, Heading, formulas, name, say, strong, table
from lpteach.report.problems import equations, too_large_to_show
from lpteach.report.voice import Voice, counted, listed, names, row_label, verb

MOST_LISTED = 30  # variables, before the zeros are left out
CHECKED = "checked in exact arithmetic against the problem as written"
_LIMITS = {
    "pivots": "the limit on pivots (--max-pivots)",
    "nodes": "the limit on nodes (--max-nodes)",
    "depth": "the limit on the depth of the tree",
    "cuts": "the limit on cuts (--max-cuts)",
}


def point_lines(point: Point, voice: Voice) -> Iterator[Block]:
    shown = point if len(point) <= MOST_LISTED else {variable: x for variable, x in point.items() if x}
    if shown:
        yield formulas(*((name(variable), f"={TIE}{voice.num(x)}", voice.decimal(x)) for variable, x in shown.items()))
    if len(shown) < len(point):
        yield say(
            f"The other {counted(len(point) - len(shown), 'variable')}"
            f" {verb(range(len(point) - len(shown)), 'is', 'are')} 0."
        )


def answer(verdict: Verdict, optima: Optima | None, voice: Voice) -> Iterator[Block]:
    problem, (status, point, _, _, ray) = verdict.problem, verdict.certificate
    z = name(problem.objective_name)
    yield Heading("Answer")
    if status == "limit":
        yield from _limit(verdict, voice)
    elif status == "infeasible":
        whole = " with the integer variables whole" * bool(problem.integers)
        yield say(strong("Infeasible:") + f" no point meets all the constraints{whole}.", tone="bad")
        yield from _contradiction(verdict, voice)
    elif point is not None and ray is not None:
        yield say(
            strong("Unbounded:")
            + f" {z} can be made as {'large' if problem.sense == 'max' else 'small'} as one likes.",
            tone="bad",
        )
        yield from _ray(problem, point, whole_direction(ray), voice)
    elif point is not None:
        value = problem.value(point)
        yield say(strong(f"Optimal: {voice.optimum(problem, value)}") + ", at", tone="good")
        yield from point_lines(point, voice)
        if sentences := [*_binding(problem, point, voice), *_uniqueness(optima, voice)]:
            yield say(*sentences)
        if optima and optima.unique is False:
            yield from _other_optima(problem, optima, voice)
        yield from _bound(verdict, voice)


def _binding(problem: Problem, point: Point, voice: Voice) -> Iterator[str]:
    slacks = [(row, row.slack(point)) for row in problem.constraints]
    tight = [row_label(row) for row, slack in slacks if not slack]
    loose = [
        f"{row_label(row)} has a {'slack' if row.relation == '<=' else 'surplus'} of {voice.num(slack)}"
        for row, slack in slacks
        if slack
    ]
    if len(slacks) > 12:
        yield (
            f"{len(tight):,} of the {len(slacks):,} constraints {verb(tight, 'is', 'are')} binding. `lpteach"
            " sensitivity` lists them."
        )
    elif slacks:
        first = (
            f"{verb(tight, 'Constraint', 'Constraints')} {listed(tight)} {verb(tight, 'is', 'are')} binding"
            if tight
            else "No constraint is binding"
        )
        yield first + (f"; {listed(loose)}." if loose else ".")


def _uniqueness(optima: Optima | None, voice: Voice) -> Iterator[str]:
    if optima and optima.unique:
        zero = (
            f" {names(optima.level)} {verb(optima.level, 'has', 'have')} 0 in the objective {voice.row}, but the basis"
            " is degenerate and no pivot leads to another point."
        )
        yield "This is the only optimal point." + zero * bool(optima.level)
    elif optima and optima.unique is False:
        zero = f": {names(optima.level)} {verb(optima.level, 'is', 'are')} nonbasic with 0 in the objective {voice.row}"
        yield f"There are alternative optima{zero * bool(optima.level)}."


def _other_optima(problem: Problem, optima: Optima, voice: Voice) -> Iterator[Block]:
    yield Heading("Other optima", 3)
    points, rays = [f"P{k + 1}" for k in range(len(optima.points))], [f"D{k + 1}" for k in range(len(optima.rays))]
    rows = zip([f"point {name(p)}" for p in points] + [f"ray {name(d)}" for d in rays], optima.points + optima.rays)
    yield table(
        ("", *map(name, problem.names)),
        [(label, *(voice.num(x[variable]) for variable in problem.names)) for label, x in rows],
    )
    if problem.integers:
        yield say("There may be more.")
        return
    weights, steps = [name(f"λ{k + 1}") for k in range(len(points))], [name(f"t{k + 1}") for k in range(len(rays))]
    terms = [f"{w}{TIE}{name(p)}" for w, p in zip(weights, points)] if len(points) > 1 else [name(points[0])]
    terms += [f"{t}{TIE}{name(d)}" for t, d in zip(steps, rays)]
    conditions = [f"{', '.join(weights * (len(points) > 1) + steps)}{TIE}≥{TIE}0"] + [
        f"{' + '.join(weights)}{TIE}={TIE}1"
    ] * (len(points) > 1)
    lead = (
        "The optimal points are exactly"
        if optima.complete
        else "The search stopped at its limit, so there may be more. Optimal too is every point"
    )
    yield say(f"{lead} {' + '.join(terms)}, with {listed(conditions)}.")


def _weighted(problem: Problem, weights: Sequence[Fraction], relation: str, voice: Voice) -> Grid:
    """The constraints that have a weight, each multiplied by it, over their sum."""
    left, right = combination(problem, weights)
    used = [(y, row) for y, row in zip(weights, problem.constraints) if y]
    relation = "=" if all(row.relation == "=" for _, row in used) else relation
    rows = [(f"{voice.num(y)}{TIE}×{TIE}{row_label(row)}", *row.times(y)[1:]) for y, row in used]
    grid = equations(problem.names, [*rows, *[("sum", left, relation, right)] * (len(used) > 1)], voice)
    return grid._replace(rules=(len(rows) - 1,) * (len(used) > 1))


def _readable(problem: Problem, weights: Sequence[Fraction]) -> bool:
    return not too_large_to_show(problem) and len(problem.variables) <= MOST_LISTED and sum(map(bool, weights)) <= 12


def _within(problem: Problem) -> str:
    signs_only = all(limit in (0, None) for v in problem.variables for limit in (v.lower, v.upper))
    return "the sign restrictions" if signs_only else "the bounds on the variables"


def _bound(verdict: Verdict, voice: Voice) -> Iterator[Block]:
    problem, duals, best = verdict.problem, verdict.certificate.duals, verdict.objective
    assert best is not None
    z, (beyond, most, least) = (
        name(problem.objective_name),
        (("above", "at most", "positive") if problem.sense == "max" else ("below", "at least", "negative")),
    )
    yield Heading("Proof", 3)
    if duals is None:
        yield say(
            "The point is feasible and whole, and each bound that rules out a better one was proved by its dual"
            f" solution, {CHECKED.split(' against')[0]}."
        )
        return
    if not _readable(problem, duals):
        yield say(
            f"The dual solution shows that no feasible point has {z} {beyond} this value. It was {CHECKED}; --format"
            " json gives it."
        )
        return
    left, right = combination(problem, duals)
    rest = {variable: problem.objective.get(variable, ZERO) - a for variable, a in left.items()}
    if any(duals):
        yield say("Multiply the constraints by their dual values and add:")
        yield _weighted(problem, duals, "<=" if problem.sense == "max" else ">=", voice)
    extra, subject = best - right, f"{z} is that left side plus" if any(duals) else f"{z} is"
    if any(rest.values()):
        claim = (
            f"{subject} {voice.sum(rest, problem.constant)}, which is"
            f" {f'{most} {voice.num(extra)}' if extra else f'never {least}'} by {_within(problem)}."
        )
    else:
        claim = f"{subject} {voice.num(extra)}." if extra or not any(duals) else f"That left side is {z}."
    yield say(f"{claim} So no feasible point has {z} {beyond} {voice.num(best)}. This was {CHECKED}.")


def _contradiction(verdict: Verdict, voice: Voice) -> Iterator[Block]:
    from lpteach.methods.integer import indivisible

    problem, farkas = verdict.problem, verdict.certificate.farkas
    yield Heading("Proof", 3)
    if crossed := crossed_bounds(problem):
        yield say(f"The lower bound of {name(crossed.name)} is above its upper bound.")
    elif farkas is None and (held := indivisible(problem)):
        total = voice.sum(held.terms)
        where = (
            f"at {voice.num(held.low)}"
            if held.low == held.high
            else f"between {voice.num(held.low)} and {voice.num(held.high)}"
        )
        yield say(f"{total} is whole at every whole point, but the constraints hold it {where}.")
    elif farkas is None:
        yield say(
            "Every case that is left once the fractional points are cut or branched away was proved infeasible,"
            f" {CHECKED.split(' against')[0]}."
        )
    elif not _readable(problem, farkas):
        yield say(
            f"A weighted sum of {sum(map(bool, farkas)):,} of the constraints contradicts itself. It was {CHECKED};"
            " --format json gives the weights."
        )
    else:
        weights = list(whole_direction({str(i): y for i, y in enumerate(farkas)}).values())
        left, _ = combination(problem, weights)
        least = sum(
            (a * ((v.lower if a > 0 else v.upper) or ZERO) for v in problem.variables if (a := left[v.name])), ZERO
        )
        yield say(
            "Multiply these constraints as shown and add:"
            if sum(map(bool, weights)) > 1
            else "One constraint shows it alone:"
        )
        yield _weighted(problem, weights, "<=", voice)
        why = (
            f"By {_within(problem)} that left side is at least {voice.num(least)}"
            if any(left.values())
            else "That left side is 0"
        )
        yield say(f"{why}, which is a contradiction. This was {CHECKED}.")


def _ray(problem: Problem, point: Point, ray: Point, voice: Voice) -> Iterator[Block]:
    t = fresh("t", problem.names)
    yield Heading("Proof", 3)
    yield say(f"For every {'whole ' * bool(problem.integers)}{name(t)}{TIE}≥{TIE}0, this point is feasible:")
    moving = [variable for variable in problem.names if len(point) <= MOST_LISTED or point[variable] or ray[variable]]
    yield formulas(
        *((name(variable), "= " + voice.sum({t: ray[variable]}, point[variable], True)) for variable in moving)
    )
    value = voice.sum({t: dot(problem.objective, ray)}, problem.value(point), True)
    others = "The other variables are 0. " * (len(moving) < len(point))
    yield say(
        f"{others}On this ray {name(problem.objective_name)}{TIE}= {value}, which has no limit. This was {CHECKED}."
    )


def gap(verdict: Verdict) -> Fraction | None:
    point = verdict.certificate.point
    return None if point is None or verdict.bound is None else abs(verdict.bound - verdict.problem.value(point))


def _limit(verdict: Verdict, voice: Voice) -> Iterator[Block]:
    problem, point = verdict.problem, verdict.certificate.point
    sentences = [strong("No verdict:") + f" the run stopped at {_LIMITS[verdict.limit]}."]
    if verdict.bound is not None:
        sentences.append(
            f"No solution has {name(problem.objective_name)} {'above' if problem.sense == 'max' else 'below'}"
            f" {voice.num(verdict.bound)} {voice.decimal(verdict.bound)}".rstrip()
            + "."
        )
    if point is None:
        whole = "No integer solution is known, so there is no incumbent and the gap is unknown."
        yield say(*sentences, whole if problem.integers else "No feasible point is known yet.", tone="bad")
        return
    room = gap(verdict)
    best = (
        f"The {'incumbent' if problem.integers else 'best point known'} has"
        f" {voice.equals(problem.objective_name, problem.value(point))}"
    )
    yield say(
        *sentences,
        best + ("" if room is None else f", which leaves a gap of {voice.num(room)}") + ". It is",
        tone="bad",
    )
    yield from point_lines(point, voice)
