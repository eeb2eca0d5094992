"""A change being worked into the old optimal tableau, and before compared with after."""

from __future__ import annotations

from collections.abc import Iterator

from lpteach.analysis.duality import complementary
from lpteach.analysis.whatif import NewCost, NewRhs, NewVariable, WhatIf, Worked
from lpteach.methods.steps import Verdict
from lpteach.model.numbers import ZERO, plain
from lpteach.model.problem import Constraint
from lpteach.report.document import TIE, Block, Cell, Heading, formulas, name, say, strong, table
from lpteach.report.problems import final_tableau
from lpteach.report.tableaus import tableau_grid
from lpteach.report.voice import Voice, listed, names, net, row_label, verb


def old_optimum(change: WhatIf, voice: Voice) -> Iterator[Block]:
    yield Heading(f"The old optimal {voice.tableau}")
    yield from final_tableau(change.old, voice)


def worked_in(change: WhatIf, voice: Voice) -> Iterator[Block]:
    if change.revived:
        yield say(
            "A row that was dropped as redundant is brought back with its artificial, since the change may make it"
            " matter:"
        )
        yield tableau_grid(change.worked[0].before, voice, None)
    for worked in change.worked:
        what = worked.change
        if isinstance(what, Constraint):
            yield from _constraint(what, worked, voice)
        elif isinstance(what, NewRhs):
            yield from _rhs(what, worked, voice)
        elif isinstance(what, NewCost):
            yield from _cost(what, worked, voice)
        else:
            yield from _variable(what, worked, voice)
    tableau = change.tableau
    matters = any(len(tableau.row(i)) > 1 for i in tableau.artificial_rows())
    yield say(lost(change, voice), "But first the artificial must be pivoted out of the basis." * matters)


def lost(change: WhatIf, voice: Voice) -> str:
    tableau, (feasibility, optimality) = change.tableau, change.lost
    negative = [tableau.name(tableau.basis[i]) for i in tableau.negative_rows()]
    improving = [tableau.name(j) for j in tableau.improving()]
    first = f"{names(negative)} {verb(negative, 'is', 'are')} negative" if negative else "an artificial is not 0"
    second = f"{names(improving)} would improve {name(tableau.objective.name)}"
    if feasibility and optimality:
        return (
            strong("Both feasibility and optimality are lost:")
            + f" {first}, and {second}. Dual steps restore the first, then primal steps the second."
        )
    if feasibility:
        return strong("Feasibility is lost, but not optimality:") + f" {first}. Dual steps go on from here."
    if optimality:
        return strong("Optimality is lost, but not feasibility:") + f" {second}. Primal steps go on from here."
    return strong("Neither feasibility nor optimality is lost:") + " the old basis stays optimal."


def _constraint(row: Constraint, worked: Worked, voice: Voice) -> Iterator[Block]:
    before, after = worked.before, worked.after
    form = after.form
    yield Heading(f"Added constraint {row_label(row)}: {voice.constraint(row)}", 3)
    for k, i in enumerate(range(len(before.form.rows), len(form.rows))):
        terms, slack = form.by_row[i], name(after.name(form.rows[i].unit))
        half = f"Its {'≥' if k else '≤'} half" if row.relation == "=" else "The constraint"
        yield say(f"{half}{', multiplied by -1,' * (form.rows[i].scale < 0)} becomes a row with the slack {slack}:")
        yield formulas(f"{voice.sum({after.name(j): a for j, a in terms.items()})} = {voice.num(form.rows[i].rhs)}")
        if basic := [j for j in before.basis if j in terms]:
            multiples = listed([f"{voice.factor(-terms[j])}{TIE}×{TIE}the {name(after.name(j))} row" for j in basic])
            place = len(before.basis) + k
            yield say(
                f"{names(map(after.name, basic))} {verb(basic, 'is', 'are')} basic and must be cleared from it, so add"
                f" {multiples}:"
            )
            yield formulas(
                f"{voice.sum({after.name(j): a for j, a in after.row(place).items()})} = {voice.num(after.rhs(place))}"
            )


def _rhs(change: NewRhs, worked: Worked, voice: Voice) -> Iterator[Block]:
    before, after = worked.before, worked.after
    row = before.form.problem.constraints[change.row]
    delta = change.rhs - row.rhs
    yield Heading(f"Right-hand side of {row_label(row)}: from {voice.num(row.rhs)} to {voice.num(change.rhs)}", 3)
    if delta:
        yield say(
            f"Each basic variable moves by {voice.num(delta)} times its entry in that constraint's column of B⁻¹, and"
            f" the objective by {voice.num(delta)} times the shadow price:"
        )
        pairs = [(before.name(j), before.rhs(i), after.rhs(i)) for i, j in enumerate(before.basis)] + [
            (before.objective.name, before.value, after.value)
        ]
        yield formulas(
            *(
                (
                    f"new {name(x)}",
                    f"= {voice.num(old)}",
                    f"+ {voice.factor(delta)} × {voice.factor((new - old) / delta)}",
                    f"= {voice.num(new)}",
                )
                for x, old, new in pairs
            )
        )


def _cost(change: NewCost, worked: Worked, voice: Voice) -> Iterator[Block]:
    before, after = worked.before, worked.after
    objective, old = before.objective, before.form.problem.objective.get(change.name, ZERO)
    delta, sign = change.cost - old, voice.row_sign(objective)
    yield Heading(f"Cost of {name(change.name)}: from {voice.num(old)} to {voice.num(change.cost)}", 3)
    moved = [j for j in before.nonbasic if before.price(j) != after.price(j)]
    if moved:
        basic = any(j in before.basis for j in before.form.pieces[change.name])
        how = (
            f"It is basic, so {voice.objective_row(objective)} changes by a multiple of its own {voice.row}"
            if basic
            else f"It is nonbasic, so only its own {voice.entry} in {voice.objective_row(objective)} changes"
        )
        yield say(how + ":")
        pairs = [(before.name(j), sign * before.price(j), sign * after.price(j)) for j in moved]
        yield formulas(
            *(
                (
                    f"for {name(x)}:",
                    voice.num(a),
                    f"+ {voice.factor(delta)} × {voice.factor((b - a) / delta)}",
                    f"= {voice.num(b)}",
                )
                for x, a, b in pairs
            )
        )
    if before.value != after.value:
        rate = voice.factor((after.value - before.value) / delta)
        yield say(
            f"At this basis {name(objective.name)} becomes {voice.num(before.value)} + {voice.factor(delta)} × {rate} ="
            f" {voice.num(after.value)}, and the shadow prices change with that row."
        )


def _variable(change: NewVariable, worked: Worked, voice: Voice) -> Iterator[Block]:
    before, after = worked.before, worked.after
    j = after.form.pieces[change.name][0]
    prices = complementary(before).values
    products = (
        " + ".join(f"{voice.factor(plain(y))}{TIE}×{TIE}{voice.factor(a)}" for y, a in zip(prices, change.column))
        or "0"
    )
    yield Heading(f"New variable {name(change.name)}, with cost {voice.num(change.cost)}", 3)
    if (clash := before.named(change.name)) is not None:
        yield say(f"The added variable that was called {name(change.name)} is now {name(after.name(clash + 1))}.")
    yield say(
        "Its column in the tableau is B⁻¹ times its column in the problem, and the shadow prices give its entry in the"
        " objective row:"
    )
    yield formulas(
        ("B⁻¹ a", f"= {voice.vector(after.entry(i, j) for i in range(len(after.basis)))}"),
        (net("zj-cj"), f"= {products} - {voice.factor(change.cost)} = {voice.num(after.price(j))}"),
    )
    if (sign := voice.row_sign(after.objective)) < 0:
        yield say(
            f"This layout shows the opposite sign in {voice.objective_row(after.objective)}:"
            f" {voice.num(sign * after.price(j))}."
        )


def compared(old: Verdict, new: Verdict, voice: Voice) -> Iterator[Block]:
    yield Heading("Before and after")
    points = [verdict.certificate.point if verdict.objective is not None else None for verdict in (old, new)]
    rows: list[tuple[str | Cell, ...]] = [("", old.certificate.status, new.certificate.status, "")] * (None in points)
    values = [(new.problem.objective_name, [old.objective, new.objective])]
    values += [
        (variable, [point.get(variable) if point else None for point in points]) for variable in new.problem.names
    ]
    for variable, (a, b) in values:
        if (a is not None or b is not None) and (len(values) <= 30 or a != b):
            change = "" if a is None or b is None else "+" * (b > a) + voice.num(b - a)
            rows.append((name(variable), *(Cell("·", "muted") if x is None else voice.num(x) for x in (a, b)), change))
    yield table(("", "before", "after", "change"), rows)
