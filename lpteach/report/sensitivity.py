"""The sensitivity report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from lpteach.analysis.sensitivity import Condition, ConstraintSensitivity, Range, Ranging, Sensitivity, room
from lpteach.methods.steps import Verdict
from lpteach.model.problem import Constraint, Problem
from lpteach.report.document import TIE, Block, Heading, formulas, name, say, strong, table
from lpteach.report.problems import MOST_ROWS_SHOWN, between, final_tableau
from lpteach.report.verdicts import answer
from lpteach.report.voice import Voice, net, row_label

DELTA = name("Δ")


def ends(limits: Range, voice: Voice) -> tuple[str, str]:
    low, high = limits
    return "-∞" if low is None else voice.num(low), "∞" if high is None else voice.num(high)


def sensitivity_report(verdict: Verdict, found: Sensitivity, voice: Voice) -> Iterator[Block]:
    problem = verdict.problem
    if found.objective is None:
        yield from answer(verdict, None, voice)
        yield say("There is no optimum, so there is nothing to range.")
        return
    yield Heading("Sensitivity")
    yield say(strong(f"Optimal: {voice.optimum(problem, found.objective)}."), tone="good")
    rows = list(zip(problem.constraints, found.constraints))
    if rows:
        yield table(
            ("Constraint", "slack", "binding", "shadow price", "RHS", "from", "to"),
            [
                (
                    row_label(row),
                    voice.num(c.slack),
                    "yes" if c.binding else "no",
                    voice.num(c.shadow_price),
                    voice.num(row.rhs),
                    *ends(c.rhs_range, voice),
                )
                for row, c in rows
            ],
            bars=(0, 3),
        )
    yield table(
        ("Variable", "value", "reduced cost", "cost", "from", "to"),
        [
            (
                name(v.name),
                *map(voice.num, (v.value, v.reduced_cost, problem.objective.get(v.name, 0))),
                *ends(v.cost_range, voice),
            )
            for v in found.variables
        ],
        bars=(0, 2),
    )
    yield Heading("What the prices mean", 3)
    yield say(
        "Each range is where the final basis stays optimal while that one number changes. A reduced cost is"
        f" {net('cj-zj')}: the change in {name(problem.objective_name)} per unit of a variable forced up from its"
        " value."
    )
    two_sided = [(row, c) for row, c in rows if not c.price_down == c.price_up == c.shadow_price]
    if verdict.tableau and any(verdict.tableau.form.columns[j].role == "artificial" for j in verdict.tableau.dropped):
        yield say("One equation follows from the others. That alone makes the optimum degenerate.")
    if found.degenerate:
        yield say(
            (
                "The optimum is degenerate, so the prices are not unique: another optimal basis can give other prices"
                " and other ranges. The true rates on each side are:"
                if two_sided
                else (
                    "The optimum is degenerate, so another optimal basis may give other ranges. Here the prices are the"
                    " same for all of them."
                )
            ),
            tone="note",
        )
    if two_sided:
        rates = [
            (
                row_label(row),
                *("infeasible" if rate is None else voice.num(rate) for rate in (c.price_down, c.price_up)),
            )
            for row, c in two_sided
        ]
        yield table(("Constraint", "rate going down", "rate going up"), list(rates))
    if 0 < len(rows) <= MOST_ROWS_SHOWN:
        yield say(*(_meaning(problem, row, c, voice) for row, c in rows))
    if voice.explain and verdict.tableau:
        yield from _derivations(verdict, Ranging(verdict.tableau), voice)


def _effect(problem: Problem, change: Fraction | None, voice: Voice, per_unit: bool = True) -> str:
    z = name(problem.objective_name)
    return (
        "leaves no feasible point"
        if change is None
        else (
            f"{'raises' if change > 0 else 'lowers'} {z} by {voice.num(abs(change))}{' a unit' * per_unit}"
            if change
            else f"leaves {z} as it is"
        )
    )


def _meaning(problem: Problem, row: Constraint, c: ConstraintSensitivity, voice: Voice) -> str:
    label = row_label(row)
    if c.price_down != c.price_up or c.price_up is None:
        down = None if c.price_down is None else -c.price_down
        return (
            f"{label} A small rise in its right-hand side {_effect(problem, c.price_up, voice)}, and a small"
            f" fall {_effect(problem, down, voice)}."
        )
    low, high = ends(c.rhs_range, voice)
    stays = {
        (True, True): f"between {low} and {high}",
        (True, False): f"at least {low}",
        (False, True): f"at most {high}",
    }
    finite = (c.rhs_range[0] is not None, c.rhs_range[1] is not None)
    holds = f", while that side stays {stays[finite]}" if any(finite) and low != high else ""
    if not c.binding:
        return (
            f"{label} It has {voice.num(c.slack)} to spare, so a change in its right-hand side is worth nothing{holds}."
        )
    return (
        f"{label} Each unit more on its right-hand side {_effect(problem, c.price_up, voice, per_unit=False)}{holds}."
    )


def _conditions(conditions: Sequence[Condition], voice: Voice) -> Iterator[Block]:
    lines = []
    for condition in conditions:
        formula = voice.sum({"Δ": condition.rate}, condition.value, True)
        lines.append(
            (
                f"{name(condition.name)}:",
                between(formula, condition.lower, condition.upper, voice),
                "so " + between(DELTA, *condition.room, voice),
            )
        )
    if lines:
        yield formulas(*lines)


def _conclusion(subject: str, now: Fraction, conditions: Sequence[Condition], voice: Voice) -> str:
    if not conditions:
        return f"Nothing limits {DELTA}, so {subject} may take any value."
    low, high = room(conditions)
    first, last = ends((None if low is None else now + low, None if high is None else now + high), voice)
    return f"Together {between(DELTA, low, high, voice)}, so {subject} may run from {first} to {last}."


def _derivations(verdict: Verdict, ranging: Ranging, voice: Voice) -> Iterator[Block]:
    problem = verdict.problem
    assert verdict.tableau is not None
    yield Heading("Where the ranges come from")
    yield from final_tableau(verdict.tableau, voice)
    if not all(v.nonnegative for v in problem.variables):
        yield say(
            "The conditions below are in the problem's own variables. A free variable has no limit, so it sets none"
            " while it is basic."
        )
    if any(column.basic and column.name.startswith("slack(") for column in ranging.columns):
        yield say("slack(k) is the gap between the two sides of constraint k. In an equation it must stay 0.")
    for i, row in enumerate(problem.constraints):
        conditions = ranging.rhs_conditions(i)
        yield Heading(f"Right-hand side of {row_label(row)}", 3)
        yield say(
            f"Change it from {voice.num(row.rhs)} to {voice.num(row.rhs)}{TIE}+{TIE}{DELTA}. Each basic variable moves"
            f" by {DELTA} times its entry in that constraint's column of B⁻¹, and must stay within its limits:"
        )
        yield from _conditions(conditions, voice)
        yield say(_conclusion("the right-hand side", row.rhs, conditions, voice))
    for j, column in enumerate(ranging.columns[: len(problem.variables)]):
        conditions = ranging.cost_conditions(j)
        moves = "rises" if voice.style.dictionary else "falls"
        how = (
            f"It is basic, so each reduced cost {moves} by {DELTA} times that variable's {voice.entry} in its"
            f" {voice.row}"
        )
        how = how if column.basic else "It is nonbasic, so only its own reduced cost moves"
        yield Heading(f"Cost of {name(column.name)}", 3)
        yield say(
            f"Change it from {voice.num(column.cost)} to {voice.num(column.cost)}{TIE}+{TIE}{DELTA}. {how}, and no"
            f" {net('cj-zj')} may change sign:"
        )
        yield from _conditions(conditions, voice)
        yield say(_conclusion("the cost", column.cost, conditions, voice))
