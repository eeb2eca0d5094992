"""A problem as it was understood, and its conversion to standard form."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from lpteach.model.diagnostics import printable
from lpteach.model.form import Form, Objective
from lpteach.model.numbers import ZERO, Value, decimal_places, with_m
from lpteach.model.problem import Problem, Variable
from lpteach.model.tableau import Tableau
from lpteach.report.document import TIE, Block, Cell, Grid, Heading, formulas, name, say
from lpteach.report.tableaus import tableau_grid
from lpteach.report.voice import SIGNS, Voice, counted, listed, names, row_label, verb

MOST_ALIGNED = 12  # variables
MOST_SHOWN = 2_000  # nonzeros
MOST_ROWS_SHOWN = 60


def too_large_to_show(problem: Problem) -> bool:
    return (
        len(problem.constraints) > MOST_ROWS_SHOWN
        or len(problem.variables) + sum(len(row.coefficients) for row in problem.constraints) > MOST_SHOWN
    )


def equations(
    columns: Sequence[str], rows: Sequence[tuple[str, Mapping[str, Value], str, Value]], voice: Voice
) -> Grid:
    """Labelled rows, with each variable in a column of its own while they are few."""
    aligned = len(columns) <= MOST_ALIGNED
    lines = []
    for label, terms, relation, rhs in rows:
        present = [column for column in columns if terms.get(column)] if aligned else []
        left = [] if present else [""] * (2 * len(columns) - 1) * aligned + [voice.sum(terms)]
        for column in columns if present else ():
            term = voice.term(terms[column], name(column), column == present[0]) if column in present else ""
            left += term.split(TIE, 1) if column in present[1:] else ["", term]
        lines.append((Cell(label, "muted"), *map(Cell, (*left, SIGNS[relation], voice.num(rhs)))))
    return Grid(tuple(lines), (0,) if aligned else (0, 1), formulas=True)


def goal(objective: Objective, terms: Mapping[str, Value], voice: Voice) -> str:
    return f"{objective.sense}imize {name(objective.name)}{TIE}= {voice.sum(terms, objective.constant)}"


def notes(texts: Sequence[str]) -> Iterator[Block]:
    if texts:
        yield say(*(f"Note: {printable(text)}" for text in texts), tone="note")


def stated(problem: Problem, voice: Voice, heading: str = "Problem") -> Iterator[Block]:
    if problem.title:
        yield Heading(printable(problem.title), 1)
    yield Heading(heading)
    if too_large_to_show(problem):
        whole = f", {len(problem.integers):,} of them integer," if problem.integers else ""
        yield say(
            f"{problem.sense.title()}imize {name(problem.objective_name)} over"
            f" {counted(len(problem.variables), 'variable')}{whole} with"
            f" {counted(len(problem.constraints), 'constraint')}. `lpteach convert` prints it in full."
        )
    else:
        yield from statement(problem, voice)
    yield from notes(problem.notes)


def statement(problem: Problem, voice: Voice) -> Iterator[Block]:
    slopes = problem.parameter
    costs: dict[str, Value] = {variable: problem.objective.get(variable, ZERO) for variable in problem.names}
    constant: Value = problem.constant
    sides: list[Value] = [row.rhs for row in problem.constraints]
    voice = voice._replace(
        decimals=_places_written(problem), trimmed=True, symbol=slopes.name if slopes else voice.symbol
    )
    signs = list(_signs(problem.variables, voice))
    if slopes:
        costs = {
            variable: with_m(problem.objective.get(variable, ZERO), slopes.costs.get(variable, ZERO))
            for variable in costs
        }
        constant, sides = (
            with_m(problem.constant, slopes.constant),
            [with_m(row.rhs, k) for row, k in zip(problem.constraints, slopes.rhs)],
        )
        signs.append("parameter " + between(name(slopes.name), slopes.lower, slopes.upper, voice))
    yield formulas(goal(Objective(problem.objective_name, problem.sense, {}, constant), costs, voice), "subject to")
    if problem.constraints:
        yield equations(
            problem.names,
            [(row_label(row), row.coefficients, row.relation, rhs) for row, rhs in zip(problem.constraints, sides)],
            voice,
        )
    yield formulas(*signs)


def _places_written(problem: Problem) -> int | None:
    """Data such as 4.1 and 0.055 were surely typed as decimals, and are easier to recognise so."""
    rows = (a for row in problem.constraints for a in (row.rhs, *row.coefficients.values()))
    numbers = [
        problem.constant,
        *problem.objective.values(),
        *rows,
        *(a for v in problem.variables for a in (v.lower, v.upper) if a),
    ]
    places = [decimal_places(a) for a in numbers]
    if problem.parameter or None in places or not any(a.denominator % 10 == 0 for a in numbers):
        return None
    return max(filter(None, places))


def between(subject: str, low: Value | None, high: Value | None, voice: Voice) -> str:
    if low is not None and low == high:
        return f"{subject}{TIE}={TIE}{voice.num(low)}"
    if high is None:
        return subject if low is None else f"{subject}{TIE}≥{TIE}{voice.num(low)}"
    return ("" if low is None else f"{voice.num(low)}{TIE}≤{TIE}") + f"{subject}{TIE}≤{TIE}{voice.num(high)}"


def restriction(v: Variable, voice: Voice, subject: str = "") -> str:
    return f"{subject or name(v.name)} free" if v.free else between(subject or name(v.name), v.lower, v.upper, voice)


def _signs(variables: Sequence[Variable], voice: Voice) -> Iterator[str]:
    groups: dict[Variable, list[str]] = {}
    for v in variables:
        groups.setdefault(v._replace(name=""), []).append(name(v.name))
    for kind, members in groups.items():
        subject = ", ".join(members)
        yield f"{subject} binary" if kind.binary else restriction(kind, voice, subject) + " and integer" * kind.integer


def objective_line(form: Form, objective: Objective, voice: Voice) -> str:
    return goal(objective, {form.columns[j].name: cost for j, cost in sorted(objective.costs.items())}, voice)


def conversion(form: Form, basis: Sequence[int], voice: Voice) -> list[str]:
    return [*_substitutions(form, voice), *_row_changes(form), *_added(form, basis)]


def standard(
    form: Form, basis: Sequence[int], voice: Voice, given_basis: bool = False, objective: Objective | None = None
) -> Iterator[Block]:
    yield Heading("Standard form")
    sentences = conversion(form, () if given_basis else basis, voice)
    yield say(*sentences or ["The problem is in standard form already."])
    if sentences:
        yield from system(form, objective or form.objective, voice)


def system(form: Form, objective: Objective, voice: Voice) -> Iterator[Block]:
    columns = [column.name for column in form.columns if column.role != "carrier"]
    yield formulas(objective_line(form, objective, voice), "subject to")
    rows = [
        (_label(form, i), {form.columns[j].name: a for j, a in terms.items() if form.columns[j].name}, "=", row.rhs)
        for i, (row, terms) in enumerate(zip(form.rows, form.by_row))
    ]
    if rows:
        yield equations(columns, rows, voice)
    uppers = [between(name(form.columns[j].name), None, upper, voice) for j, upper in form.uppers.items()]
    yield formulas(
        ", ".join(map(name, columns)) + f"{TIE}≥{TIE}{voice.num(0)}", *([", ".join(uppers)] if uppers else [])
    )


def layout_note(problem: Problem, voice: Voice) -> Iterator[Block]:
    if voice.style.min_as_max and problem.sense == "min":
        z = name(problem.objective_name)
        yield say(
            f"This layout shows a minimum as a maximum: minimising {z} is maximising -{z}, so the costs change sign."
        )


def final_tableau(tableau: Tableau, voice: Voice) -> Iterator[Block]:
    """A tableau shown without the run that led to it, so its added variables need introducing."""
    form = tableau.form
    if sentences := [*_substitutions(form, voice), *_row_changes(form), *_added(form, (), artificials=False)]:
        yield say(*sentences)
    yield from layout_note(tableau.form.problem, voice)
    yield tableau_grid(tableau, voice)


def _label(form: Form, i: int) -> str:
    row = form.rows[i]
    if row.origin == "constraint":
        return row_label(form.problem.constraints[row.source])
    return f"({name(form.problem.variables[row.source].name)} bound)" if row.origin == "bound" else "(M)"


def _substitutions(form: Form, voice: Voice) -> Iterator[str]:
    if form.absorbed:
        rows = [row_label(form.problem.constraints[i]) for i in sorted(form.absorbed.values())]
        yield (
            f"{verb(rows, 'Constraint', 'Constraints')} {listed(rows)}"
            f" {verb(rows, 'is a bound and needs', 'are bounds and need')} no row."
        )
    for variable, pieces in form.pieces.items():
        offset = form.offsets.get(variable, ZERO)
        formula = (
            f"{name(variable)}{TIE}="
            f" {voice.sum({form.columns[j].name: ZERO + form.columns[j].sign for j in pieces}, offset, True)}"
        )
        if len(pieces) == 2:
            yield f"{name(variable)} is free, so it is split in two: {formula}."
        elif form.columns[pieces[0]].sign < 0:
            yield (
                f"{name(variable)} is {'at most ' + voice.num(offset) if offset else 'non-positive'}, so it is negated:"
                f" {formula}."
            )
        elif offset:
            yield f"{name(variable)} is at least {voice.num(offset)}, so it is measured from there: {formula}."


def _row_changes(form: Form) -> Iterator[str]:
    sources = Counter(row.source for row in form.rows if row.origin == "constraint")
    halved = list(
        dict.fromkeys(
            _label(form, i) for i, row in enumerate(form.rows) if row.origin == "constraint" and sources[row.source] > 1
        )
    )
    negated = [i for i, row in enumerate(form.rows) if row.scale < 0 and _label(form, i) not in halved]
    if halved:
        yield (
            f"{verb(halved, 'Equation', 'Each of the equations')} {listed(halved)} becomes two rows: its ≤ half, and"
            " its ≥ half multiplied by -1."
        )
    for for_slack, why in ((True, "to make {} ≤ {}"), (False, "to make {} right-hand {} positive")):
        rows = [_label(form, i) for i in negated if (form.rows[i].relation == "<=") == for_slack]
        if rows:
            words = (
                (verb(rows, "it a", "them"), verb(rows, "row", "rows"))
                if for_slack
                else (verb(rows, "its", "their"), verb(rows, "side", "sides"))
            )
            yield (
                f"{verb(rows, 'Row', 'Rows')} {listed(rows)} {verb(rows, 'is', 'are')} multiplied by -1"
                f" {why.format(*words)}."
            )
    if bounds := [form.problem.variables[row.source].name for row in form.rows if row.origin == "bound"]:
        yield (
            f"The upper {verb(bounds, 'bound', 'bounds')} on {names(bounds)}"
            f" {verb(bounds, 'becomes a row', 'become rows')}."
        )


def _added(form: Form, basis: Sequence[int], artificials: bool = True) -> Iterator[str]:
    for role, plural, one, many in (
        ("slack", "Slacks", "takes up the room left in {}", "take up the room left in {}"),
        ("surplus", "Surpluses", "takes off the excess in {}", "take off the excess in {}"),
        (
            "artificial",
            "Artificials",
            "gives {} a basic variable to start from",
            "give {} basic variables to start from",
        ),
    ):
        columns = [column for column in form.columns if column.role == role]
        if columns and (artificials or role != "artificial"):
            rows = listed(list(dict.fromkeys(_label(form, next(iter(column.entries))) for column in columns)))
            yield (
                f"{verb(columns, role.title(), plural)} {names(column.name for column in columns)}"
                f" {verb(columns, one, many).format(rows)}."
            )
    if own := [(i, j) for i, j in enumerate(basis) if form.columns[j].variable]:
        variables, rows = names(form.columns[j].name for _, j in own), listed([_label(form, i) for i, _ in own])
        yield (
            f"{variables} {verb(own, 'has a unit column', 'have unit columns')} already, so {rows}"
            f" {verb(own, 'needs', 'need')} no artificial."
        )
