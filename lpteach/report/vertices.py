"""The table of all basic solutions."""

from __future__ import annotations

from collections.abc import Iterator

from lpteach.analysis.vertices import Bases
from lpteach.methods.steps import Verdict
from lpteach.report.document import Block, Cell, Heading, Role, name, say, table
from lpteach.report.problems import standard
from lpteach.report.voice import Voice, counted


def vertices_report(bases: Bases, verdict: Verdict, voice: Voice) -> Iterator[Block]:
    form, solutions = bases.form, bases.solutions
    yield from standard(form, (), voice)
    yield Heading("Basic solutions")
    if not solutions:
        yield say("The equations contradict one another, so there is no basic solution and the problem is infeasible.")
        return
    rows: list[tuple[str | Cell, ...]] = []
    for basic in solutions:
        best = basic.feasible and basic.objective == verdict.objective
        role: Role = "strong" if best else "" if basic.feasible else "muted"
        kind = (
            "optimal" if best else "feasible" if basic.feasible else "infeasible"
        ) + ", degenerate" * basic.degenerate
        texts = (
            ", ".join(map(name, basic.basis)) or "none",
            *map(voice.num, basic.values.values()),
            voice.num(basic.objective),
            kind,
        )
        rows.append(tuple(Cell(text, role) for text in texts))
    width = len(solutions[0].values)
    yield table(
        ("Basis", *map(name, solutions[0].values), name(form.problem.objective_name), ""),
        rows,
        (0, width + 2),
        (0, width, width + 1),
    )
    feasible = [basic for basic in solutions if basic.feasible]
    points = len({tuple(basic.point.values()) for basic in feasible})
    ending = {
        "optimal": (
            f"The {form.problem.sense}imum is {voice.equals(form.problem.objective_name, verdict.objective or 0)}."
        ),
        "unbounded": "None is optimal: the problem is unbounded.",
    }
    yield say(
        f"{counted(bases.redundant, 'equation follows', 'equations follow')} from the others, so a basis has"
        f" {counted(len(solutions[0].basis), 'variable')}." * bool(bases.redundant),
        f"There {'is' if len(solutions) == 1 else 'are'} {counted(len(solutions), 'basis', 'bases')}: {len(feasible)}"
        f" feasible, at {counted(points, 'distinct point')}.",
        f"{counted(bases.singular, 'other choice of columns is', 'other choices of columns are')} singular."
        * bool(bases.singular),
        ending.get(verdict.certificate.status, "The problem is infeasible."),
    )
