"""From a problem and the options to the first position."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from math import ceil, floor

from lpteach.methods.artificials import (
    BigM,
    PhaseOne,
    big_m_objective,
    phase_one_objective,
    pricing_out,
    with_artificials,
)
from lpteach.methods.game import Advance, Position, Sequel
from lpteach.methods.legality import column_named
from lpteach.methods.options import INTEGER_METHODS, MOST_CELLS, Options
from lpteach.methods.simplex import SIMPLEX
from lpteach.methods.steps import ArtificialsAdded, LimitAdded, PhaseBegun, Started, Step
from lpteach.model.dense import DenseTableau
from lpteach.model.diagnostics import OptionError, listing, suggestion
from lpteach.model.form import Form
from lpteach.model.problem import Problem, Variable
from lpteach.model.standard import Layout, standard_form
from lpteach.model.tableau import SingularBasis, Tableau

SLACK_IN_EVERY_ROW = ("dual", "generalized", "criss-cross")
LARGE = 1_500  # rows × variables from which a floating-point guess saves more than it costs


def opening(problem: Problem, options: Options) -> Advance:
    if problem.integers:
        return _integer_opening(problem, options)
    if _only_speed_matters(problem, options):
        from lpteach.methods.guess import guessed_opening

        if guessed := guessed_opening(problem, options):
            return guessed
    return _lp_opening(problem, options, options.method)


def _only_speed_matters(problem: Problem, options: Options) -> bool:
    untouched = options.method == "auto" and not (options.basis or options.pivots or problem.typed_basis)
    return untouched and options.answer_only and len(problem.constraints) * len(problem.variables) >= LARGE


def _lp_opening(problem: Problem, options: Options, method: str, sequel: Sequel | None = None) -> Advance:
    engine = "auto" if method in INTEGER_METHODS else method
    typed = problem.typed_basis if len(problem.typed_basis or ()) == len(problem.constraints) else None
    given = typed if options.basis is None else options.basis
    if given is None:
        engine, tableau = _slack_start(problem, options, engine)
    else:
        tableau = _given_start(problem, options, engine, given)
    feasible = not tableau.negative_rows() and not tableau.artificial_rows()
    dual_feasible = not tableau.improving()
    if engine == "auto":
        engine = "primal" if feasible else "dual" if dual_feasible else "two-phase"
    method = engine if method == "auto" else method
    steps: list[Step] = [
        Started(
            options.method,
            method,
            engine,
            tableau.form,
            tableau.basis,
            given is not None,
            feasible,
            tableau.form.dual_feasible if given is None else dual_feasible,
        )
    ]
    at = Position(tableau, SIMPLEX, options.rule, sequel=sequel)
    if engine == "criss-cross":
        from lpteach.methods.criss_cross import CrissCross

        at = at._replace(rulebook=CrissCross())
    elif engine == "dual" and not dual_feasible:
        from lpteach.methods.limited import OpenLimit, with_limit

        at = at._replace(tableau=with_limit(tableau), rulebook=OpenLimit())
        steps.append(LimitAdded(tableau, at.tableau))
    elif engine not in SLACK_IN_EVERY_ROW and not feasible:
        if tableau.negative_rows():
            steps.append(added := ArtificialsAdded(tableau, with_artificials(tableau)))
            tableau = added.after
        if engine == "big-m":
            at = at._replace(tableau=tableau.with_objective(big_m_objective(tableau.form)), rulebook=BigM())
        else:
            at = at._replace(
                tableau=tableau.with_objective(phase_one_objective(tableau.form)), rulebook=PhaseOne(), phase=1
            )
        steps.append(PhaseBegun(at.phase, at.tableau))
    return Advance((*steps, *pricing_out(at.tableau)), at)


def _slack_start(problem: Problem, options: Options, engine: str) -> tuple[str, Tableau]:
    if engine == "auto":
        form, basis = standard_form(problem, "primal", options.naming, negate_zero=True)
        if not form.with_role("artificial"):
            return "primal", _tableau(form, basis, options, engine)
        # With zero costs the dual start is degenerate, and on a large problem it can stall for thousands of pivots.
        stalls = _only_speed_matters(problem, options) and len(problem.objective) < len(problem.variables)
        engine = "dual" if form.dual_feasible and not stalls else "two-phase"
    layout: Layout = "dual" if engine in SLACK_IN_EVERY_ROW else "primal"
    form, basis = standard_form(problem, layout, options.naming, bounded=engine == "bounded")
    return engine, _tableau(form, basis, options, engine)


def _given_start(problem: Problem, options: Options, engine: str, names: tuple[str, ...]) -> Tableau:
    form, basis = standard_form(problem, "dual", options.naming)
    if engine not in SLACK_IN_EVERY_ROW or len(names) != len(basis):
        form, basis = standard_form(problem, "primal", options.naming, artificials=False)
    if engine == "bounded" and len(names) < len(basis):
        form, basis = standard_form(problem, "primal", options.naming, artificials=False, bounded=True)
    slack = _tableau(form, basis, options, engine)
    choices = [slack.name(j) for j in slack.columns]
    columns = []
    for name in names:
        if (j := column_named(slack, name, basic=True)) is None:
            raise OptionError("--basis", name, f"there is no variable {name}", suggestion(name, choices))
        columns.append(j)
    if len(columns) != len(basis):
        message = f"a basis has one variable for each row: {len(basis)} here, not {len(columns)}"
        cure = f"List {len(basis)} of {listing(choices)}."
        if len(columns) < len(basis) and sum(row.relation == "=" for row in problem.constraints) > 1:
            cure += " If an equation follows from the others, remove it from the problem first."
        raise OptionError("--basis", "", message, cure)
    try:
        return _tableau(form, columns, options, engine)
    except SingularBasis as error:
        name = names[columns.index(error.column)]
        message = f"this basis is singular: the column of {name} is linearly dependent on the others"
        raise OptionError(
            "--basis", name, message, f"Put another variable in place of {name}, or leave out --basis."
        ) from None


def _tableau(form: Form, basis: list[int], options: Options, engine: str) -> Tableau:
    too_large = len(form.rows) * len(form.columns) > MOST_CELLS
    if engine == "revised" or (too_large and options.method == "auto"):
        from lpteach.model.factored import FactoredTableau

        return FactoredTableau(form, basis)
    if too_large:
        message = (
            f"a full tableau of {len(form.rows):,} rows by {len(form.columns):,} columns is past the limit of"
            f" {MOST_CELLS:,} cells"
        )
        raise OptionError(
            "--method", options.method, message, "Use --method auto or --method revised, which need no full tableau."
        )
    return DenseTableau(form, basis)


def _integer_opening(problem: Problem, options: Options) -> Advance:
    from lpteach.methods.branch import BranchAndBound
    from lpteach.methods.integer import Goal

    if options.method not in ("auto", *INTEGER_METHODS):
        message = (
            f"{options.method} is an LP method, but this problem has integer variables ({listing(problem.integers, 5)})"
        )
        cure = "Add --relax to solve the LP relaxation, or use --method branch-and-bound or --method gomory."
        raise OptionError("--method", options.method, message, cure)
    whole = replace(problem, variables=tuple(map(_whole_bounds, problem.variables)))
    search = BranchAndBound(Goal(problem, {}), options.depth_first, options.most_nodes)
    if options.method != "gomory":
        return _lp_opening(whole, options, "branch-and-bound", search)

    from lpteach.methods.gomory import Gomory, importance, prepare

    prepared = prepare(problem, whole)
    sequel = Gomory(replace(search, goal=Goal(problem, prepared.splits)), options.most_cuts)
    steps, at = _lp_opening(prepared.problem, options, "gomory", sequel)
    assert at is not None
    return Advance((prepared, *steps), at._replace(order=importance(at.tableau.form)))


def _whole_bounds(v: Variable) -> Variable:
    if not v.integer:
        return v
    return v._replace(lower=v.lower and Fraction(ceil(v.lower)), upper=v.upper and Fraction(floor(v.upper)))
