"""The analyses held against fresh solves by brute force."""

import random
from dataclasses import replace
from fractions import Fraction as F
from functools import reduce

from lpteach import parse
from lpteach.analysis.duality import complementary, dual, with_bounds_as_rows
from lpteach.analysis.mirror import mirror_of
from lpteach.analysis.optima import other_optima
from lpteach.analysis.parametric import evaluated, sweep
from lpteach.analysis.sensitivity import sensitivity
from lpteach.analysis.vertices import all_bases
from lpteach.analysis.whatif import NewCost, NewRhs, NewVariable, changed, what_if
from lpteach.methods.game import Position
from lpteach.methods.legality import judge
from lpteach.methods.options import LP_METHODS, Options
from lpteach.methods.run import play, run, verdict_of
from lpteach.methods.simplex import SIMPLEX
from lpteach.methods.steps import Move, Pivoted, Stopped
from lpteach.model.form import Naming
from lpteach.model.numbers import parts
from lpteach.model.problem import Constraint, Parameter
from tests.oracle import enumerate_vertices, integer_solutions, random_integer_problem, random_problem, satisfies, value

TINY = F(1, 1000)


def optimal_cases(count):
    """(seed, problem, verdict), the methods taken in turn."""
    for seed in range(count):
        problem = random_problem(seed)
        verdict = verdict_of(run(problem, Options(LP_METHODS[seed % len(LP_METHODS)])))
        if verdict.objective is not None:
            yield seed, problem, verdict


def optimum(problem):
    return verdict_of(run(problem, Options("two-phase"))).objective


def test_uniqueness_is_decided():
    for seed, problem, verdict in optimal_cases(600):
        assert other_optima(verdict).unique == enumerate_vertices(problem)[2], seed


def test_uniqueness_of_an_integer_optimum_is_decided():
    for seed in range(80):
        problem = random_integer_problem(seed, mixed=seed % 2)
        verdict = verdict_of(run(problem))
        if verdict.objective is not None:
            best = {
                tuple(sorted(x.items())) for x in integer_solutions(problem) if value(problem, x) == verdict.objective
            }
            assert other_optima(verdict).unique == (len(best) == 1), seed


def test_strong_duality_and_the_dual_of_the_dual():
    for seed in range(200):
        problem = random_problem(seed)
        assert optimum(dual(problem)) == optimum(problem), seed
        rows, twice = with_bounds_as_rows(problem), dual(dual(problem))
        assert (twice.sense, twice.objective, twice.variables) == (rows.sense, rows.objective, rows.variables), seed
        assert [row[1:] for row in twice.constraints] == [row[1:] for row in rows.constraints], seed


def test_each_tableau_has_the_objective_of_its_complementary_solution():
    for seed in range(200):
        problem = replace(random_problem(seed, bounds=False), constant=F(0))
        for method in ("two-phase", "big-m", "generalized", "bounded"):
            for step in run(problem, Options(method)):
                if isinstance(step, Pivoted | Stopped):
                    assert complementary(step.tableau).rest == 0, (seed, method)


def test_a_dual_pivot_is_a_legal_primal_pivot_of_the_dual_problem():
    pivots = 0
    for seed in range(300):
        mirror = None
        for step in run(random_problem(seed), Options("dual")):
            if isinstance(step, Pivoted):
                mirror = mirror or mirror_of(step.tableau)
                entering, leaving = step.move.column, step.tableau.basis[step.move.row]
                if step.move.kind == "dual":
                    choice = Position(mirror.tableau, SIMPLEX).turn()
                    assert choice.kind == "primal", seed
                    assert isinstance(judge(choice, mirror.partners[leaving], mirror.partners[entering]), Move), seed
                    pivots += 1
                mirror = mirror.pivot(entering, leaving)
                assert mirror.tableau.value == step.after.value, seed
    assert pivots > 100


def test_one_sided_rates_are_the_true_slopes():
    for seed, problem, verdict in optimal_cases(500):
        for i, row in enumerate(sensitivity(verdict).constraints):
            for step, rate in ((-TINY, row.price_down), (TINY, row.price_up)):
                moved = optimum(changed(problem, NewRhs(i, problem.constraints[i].rhs + step)))
                assert rate == (None if moved is None else (moved - verdict.objective) / step), seed


def test_one_sided_rates_tell_nearly_equal_costs_apart():
    # x3 fills c1. More of c1 goes to the dearer of x1 and x2; less of c2 swaps x3 for it.
    best = 1 + F(1, 10**20)
    for costs in (f"{best} x1 + x2", f"x1 + {best} x2"):
        problem = parse(f"max {costs} + 2x3\nx1 + x2 + x3 <= 1\nx3 <= 1\nx >= 0")
        for method in ("primal", "dual"):
            c1, c2 = sensitivity(verdict_of(run(problem, Options(method)))).constraints
            assert (c1.price_down, c1.price_up, c2.price_down, c2.price_up) == (2, best, 2 - best, 0)


def test_each_range_ends_where_the_basis_stops_being_optimal():
    ends = 0
    for seed in range(700):
        problem = random_problem(seed)
        verdict = verdict_of(run(problem, Options("two-phase")))
        # A free variable or a fixed one has two columns or rows for one place in the basis.
        if verdict.objective is None or any(v.free or v.lower == v.upper for v in problem.variables):
            continue
        found = sensitivity(verdict)
        ranges = [(NewRhs, i, row.rhs_range) for i, row in enumerate(found.constraints)]
        ranges += [(NewCost, v.name, v.cost_range) for v in found.variables]
        for kind, key, limits in ranges:
            for end, outward in zip(limits, (-1, 1)):
                trials = [(F(outward * 1000), False)] if end is None else [(end, False), (end + outward * TINY, True)]
                for trial, lost in trials:
                    assert any(what_if(verdict.tableau, [kind(key, trial)]).lost) == lost, (seed, kind, key)
                ends += end is not None
    assert ends > 300


def test_prices_hold_over_their_ranges_after_any_method():
    for seed, problem, verdict in optimal_cases(400):
        found = sensitivity(verdict)
        for i, row in enumerate(found.constraints):
            for end in filter(lambda end: end is not None, row.rhs_range):
                assert optimum(changed(problem, NewRhs(i, end))) == verdict.objective + row.shadow_price * (
                    end - problem.constraints[i].rhs
                ), seed
        for v in found.variables:
            for end in filter(lambda end: end is not None, v.cost_range):
                other = changed(problem, NewCost(v.name, end))
                assert optimum(other) == value(other, verdict.certificate.point), seed


def test_what_if_equals_solving_afresh():
    for seed, problem, verdict in optimal_cases(900):
        rng = random.Random(seed)
        small = lambda rng=rng: F(rng.randint(-3, 4))  # noqa: E731
        menu = [
            NewVariable(
                rng.choice(["x9", f"x{len(problem.names) + 1}"]), small(), tuple(small() for _ in problem.constraints)
            ),
            NewCost(rng.choice(problem.names), small()),
            *([NewRhs(rng.randrange(len(problem.constraints)), small())] if problem.constraints else []),
            Constraint(
                "new", {name: small() or F(1) for name in problem.names}, rng.choice(["<=", ">=", "="]), small()
            ),
        ]
        changes = [change for change in menu if rng.random() < 0.5] or menu[:1]
        after = verdict_of(play(what_if(verdict.tableau, changes).start))
        fresh = verdict_of(run(reduce(changed, changes, problem), Options("two-phase")))
        assert (after.problem, after.certificate.status, after.objective) == (
            fresh.problem,
            fresh.certificate.status,
            fresh.objective,
        ), seed


def test_the_best_feasible_basic_solution_is_the_optimum():
    for seed, problem, verdict in optimal_cases(150):
        feasible = [basic for basic in all_bases(problem, Naming()).solutions if basic.feasible]
        assert all(satisfies(problem, basic.point) for basic in feasible), seed
        assert (max if problem.sense == "max" else min)(basic.objective for basic in feasible) == verdict.objective, (
            seed
        )


def test_parametric_pieces_match_fresh_solves_at_their_ends_and_inside():
    for seed in range(150):
        rng, problem = random.Random(seed), random_problem(seed)
        low, high = rng.choice([(None, None), (F(0), None), (F(-1), F(3)), (None, F(2)), (F(1), F(1))])
        costs = {name: F(rng.randint(-2, 2)) for name in problem.names if seed % 3}
        slopes = tuple(F(rng.randint(-2, 2) * (seed % 3 != 1)) for _ in problem.constraints)
        problem = replace(problem, parameter=Parameter("t", low, high, costs, slopes, F(seed % 2)))
        pieces = sweep(problem).pieces
        assert [piece.low for piece in pieces] + [high] == [low] + [piece.high for piece in pieces], seed
        for piece in pieces:
            a = piece.low if piece.low is not None else (piece.high or 0) - 50
            b = piece.high if piece.high is not None else a + 100
            ends = [a, b] if piece.status == "optimal" else []
            for t in [a + (b - a) * share for share in (TINY, F(1, 3), 1 - TINY)] + ends:
                fresh = verdict_of(run(problem.at(t), Options("two-phase")))
                assert fresh.certificate.status == piece.status, seed
                if piece.status == "optimal":
                    point = {name: parts(x)[0] + parts(x)[1] * t for name, x in piece.solution.items()}
                    assert satisfies(problem.at(t), point), seed
                    assert evaluated(piece.objective, t) == value(problem.at(t), point) == fresh.objective, seed
