"""Results as the JSON of the contract. Every number is an exact string, and no sign depends on the style."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from lpteach.methods.ratio import OWN_BOUND
from lpteach.methods.steps import GUESSED, CutMade, NodeClosed, Pivoted, Started, Step, Stopped, Verdict
from lpteach.model.numbers import Value, WithM, exact, parts
from lpteach.model.problem import Constraint, Problem
from lpteach.report.verdicts import gap
from lpteach.report.working import Detail, optima_of

if TYPE_CHECKING:
    from lpteach.analysis.geometry import Route
    from lpteach.analysis.parametric import Sweep
    from lpteach.analysis.sensitivity import Sensitivity
    from lpteach.analysis.vertices import Bases

SCHEMA = 1
Data = dict[str, Any]
Pairs = Iterable[tuple[str, Any]]  # a value that is an iterator is written as a list, as it comes


def number(value: Value | None) -> str | None:
    return None if value is None else exact(value)


def numbers(values: Iterable[Value | None] | None) -> list[str | None] | None:
    return None if values is None else [number(value) for value in values]


def by_name(point: Mapping[str, Value] | None) -> dict[str, str] | None:
    return None if point is None else {name: exact(x) for name, x in point.items()}


def opening(notes: Iterable[str]) -> list[tuple[str, Any]]:
    return [("schema", SCHEMA), ("notes", list(notes))]


def constraint_data(row: Constraint) -> Data:
    return {
        "name": row.name,
        "coefficients": by_name(row.coefficients),
        "relation": row.relation,
        "rhs": exact(row.rhs),
    }


def problem_data(problem: Problem) -> Data:
    data = {
        "sense": problem.sense,
        "objective": by_name({name: problem.objective[name] for name in problem.names if name in problem.objective}),
        "constant": exact(problem.constant),
        "variables": [
            {"name": v.name, "lower": number(v.lower), "upper": number(v.upper), "integer": v.integer}
            for v in problem.variables
        ],
        "constraints": [constraint_data(row) for row in problem.constraints],
    }
    if slopes := problem.parameter:
        ends = {"name": slopes.name, "lower": number(slopes.lower), "upper": number(slopes.upper)}
        return data | {
            "parameter": (
                ends
                | {
                    "objective": by_name(slopes.costs),
                    "constant": exact(slopes.constant),
                    "rhs": numbers(slopes.rhs),
                }
            )
        }
    return data


def tableau_data(step: Pivoted | Stopped, revised: bool, show_dual: bool) -> Data:
    tableau, rows = step.tableau, range(len(step.tableau.basis))
    data: Data = {
        "phase": step.phase,
        "columns": [tableau.name(j) for j in tableau.columns],
        "basis": [tableau.name(j) for j in tableau.basis],
        "rows": [[exact(row[j]) if j in row else "0" for j in tableau.columns] for row in map(tableau.row, rows)],
    }

    def put(key: str, values: list[Value], with_m: bool) -> None:
        for k, suffix in enumerate(("", "_m")[: 1 + with_m]):
            texts = [exact(parts(value)[k]) for value in values]
            data[key + suffix] = texts[0] if key == "objective_value" else texts

    in_costs = any(isinstance(cost, WithM) for cost in tableau.objective.costs.values())
    in_rhs = any(row.origin == "limit" and row.unit in tableau.columns for row in tableau.form.rows)
    put("rhs", [tableau.rhs(i) for i in rows], in_rhs)
    put("objective_row", [tableau.price(j) for j in tableau.columns], in_costs)
    put("objective_value", [tableau.value], in_costs or in_rhs)
    move = step.move if isinstance(step, Pivoted) else None
    data["entering"] = None if move is None or move.column is None else tableau.name(move.column)
    data["leaving"] = (
        None if move is None or move.row in (None, OWN_BOUND) else tableau.name(tableau.basis[move.row or 0])
    )
    if revised:
        from lpteach.analysis.inverses import inverse, rows_in_play

        multipliers = tableau.multipliers()
        data |= {
            "inverse": [numbers(row) for row in inverse(tableau)],
            "multipliers": numbers(multipliers[i] for i in rows_in_play(tableau)),
        }
    if show_dual:
        from lpteach.analysis.duality import complementary

        put("dual_solution", list(complementary(tableau).values), in_costs)
    return data


class RunData:
    """A run as JSON. Its tableaus come first, so that a long run is never held in memory."""

    def __init__(self, detail: Detail, method: str = "") -> None:
        self.detail, self.method = detail, method
        self.verdict: Verdict | None = None
        self.extra: Data = {}

    def _tableaus(self, steps: Iterable[Step]) -> Iterator[Data]:
        last, show = None, self.detail.show
        for step in steps:
            if isinstance(step, Started):
                self.method = step.method
                self.extra["route"] = GUESSED if step.engine == GUESSED else "pivots"
            elif isinstance(step, Pivoted | Stopped):
                last = step
                if show == "steps":
                    yield tableau_data(step, self.method == "revised", self.detail.show_dual)
            elif isinstance(step, CutMade) and show == "steps":
                self.extra.setdefault("cuts", []).append(constraint_data(step.constraint))
            elif isinstance(step, NodeClosed) and show == "steps":
                branch = step.constraint and constraint_data(step.constraint)
                self.extra.setdefault("nodes", []).append(
                    {
                        "node": step.number,
                        "parent": step.parent or None,
                        "constraint": branch,
                        "bound": number(step.bound),
                        "fate": step.fate,
                    }
                )
            elif isinstance(step, Verdict):
                self.verdict = step
        if last and show == "last":
            yield tableau_data(last, self.method == "revised", self.detail.show_dual)

    def pairs(self, problem: Problem, steps: Iterable[Step]) -> Pairs:
        yield from opening(problem.notes)
        yield "problem", problem_data(problem)
        yield "tableaus", self._tableaus(steps)
        verdict = self.verdict
        assert verdict is not None
        status, point, duals, farkas, ray = verdict.certificate
        optima = optima_of(verdict, self.detail.show)
        certificate = (
            {"farkas": numbers(farkas)}
            if farkas is not None
            else {"point": by_name(point), "ray": by_name(ray)}
            if ray
            else None
        )
        yield from {
            "method": self.method,
            **self.extra,
            "status": status,
            "objective": number(verdict.objective),
        }.items()
        yield "solution", by_name(point) if status == "optimal" else None
        yield from {"duals": numbers(duals), "unique": optima and optima.unique, "certificate": certificate}.items()
        if optima and optima.unique is False:
            yield (
                "optima",
                {
                    "points": [by_name(x) for x in optima.points],
                    "rays": [by_name(d) for d in optima.rays],
                    "complete": optima.complete,
                },
            )
        if status == "limit":
            incumbent = {"objective": exact(problem.value(point)), "solution": by_name(point)} if point else None
            yield from {
                "limit": verdict.limit,
                "incumbent": incumbent,
                "bound": number(verdict.bound),
                "gap": number(gap(verdict)),
            }.items()


def sensitivity_data(found: Sensitivity) -> Data:
    constraints = [
        {"name": c.name, "slack": exact(c.slack), "binding": c.binding, "shadow_price": exact(c.shadow_price)}
        | {"price_down": number(c.price_down), "price_up": number(c.price_up), "rhs_range": numbers(c.rhs_range)}
        for c in found.constraints
    ]
    variables = [
        {
            "name": v.name,
            "value": exact(v.value),
            "reduced_cost": exact(v.reduced_cost),
            "cost_range": numbers(v.cost_range),
        }
        for v in found.variables
    ]
    return {
        "status": found.status,
        "objective": number(found.objective),
        "degenerate": found.degenerate,
        "constraints": constraints,
        "variables": variables,
    }


def vertices_data(bases: Bases, verdict: Verdict) -> Data:
    solutions = [
        {
            "basis": list(basic.basis),
            "values": by_name({**basic.point, **basic.values}),
            "feasible": basic.feasible,
            "objective": exact(basic.objective),
        }
        | {"degenerate": basic.degenerate, "optimal": basic.feasible and basic.objective == verdict.objective}
        for basic in bases.solutions
    ]
    return {"status": verdict.certificate.status, "basic_solutions": solutions}


def parametric_data(sweep: Sweep) -> Data:
    pieces = [
        {
            "from": number(piece.low),
            "to": number(piece.high),
            "status": piece.status,
            "objective": numbers(piece.objective),
        }
        | {"solution": {name: numbers(parts(x)) for name, x in piece.solution.items()} if piece.solution else None}
        for piece in sweep.pieces
    ]
    return {"complete": sweep.complete, "pieces": pieces}


def route_data(route: Route) -> Data:
    from lpteach.analysis.geometry import shape_of

    verdict = route.verdict
    assert verdict is not None
    path = [
        {
            "tableau": visit.number,
            "point": by_name(visit.point),
            "feasible": visit.feasible,
            "objective": exact(route.problem.value(visit.point)),
        }
        for visit in route.visits
    ]
    vertices = (
        [by_name(dict(zip(route.problem.names, spot))) for spot in shape_of(route).vertices] if route.drawable else None
    )
    return {
        "status": verdict.certificate.status,
        "objective": number(verdict.objective),
        "vertices": vertices,
        "path": path,
    }
