"""Every method under every rule ends, agrees with brute force and proves its verdict."""

import pytest

from lpteach.methods.options import LP_METHODS, RULES, Options
from lpteach.methods.run import run, verdict_of
from lpteach.methods.steps import Pivoted
from lpteach.model.certificate import verify
from tests.oracle import enumerate_vertices, integer_solutions, random_integer_problem, random_problem, value


@pytest.mark.parametrize("block", range(4))
def test_lp_methods_agree_with_vertex_enumeration(block):
    for seed in range(60 * block, 60 * block + 60):
        problem = random_problem(seed)
        expected = enumerate_vertices(problem)[:2]
        for method in LP_METHODS:
            for rule in RULES:
                verdict = verdict_of(run(problem, Options(method, rule, most_pivots=200)))
                assert (verify(problem, verdict.certificate).status, verdict.objective) == expected, (
                    seed,
                    method,
                    rule,
                )


def test_revised_and_tableau_runs_take_the_same_pivots():
    for seed in range(200):
        for rule in RULES:
            paths = [
                [
                    (step.tableau.basis, step.move.row, step.move.column, step.after.value)
                    for step in run(random_problem(seed), Options(method, rule))
                    if isinstance(step, Pivoted)
                ]
                for method in ("primal", "revised")
            ]
            assert paths[0] == paths[1], (seed, rule)


@pytest.mark.parametrize("method", ["two-phase", "big-m", "dual", "criss-cross"])
def test_slack_rows_worked_out_on_demand_hold_the_same_numbers(method, monkeypatch):
    def numbers(problem):
        tableaus = [step.tableau for step in run(problem, Options(method)) if hasattr(step, "move")]
        return [(t.basis, t.value, [(t.row(i), t.rhs(i)) for i in range(len(t.basis))]) for t in tableaus]

    problems = [random_problem(seed) for seed in range(150)]
    kept_up_to_date = list(map(numbers, problems))
    monkeypatch.setattr("lpteach.model.dense.WIDE", 0)
    assert list(map(numbers, problems)) == kept_up_to_date


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("options", [Options("branch-and-bound"), Options("auto", depth_first=True), Options("gomory")])
def test_integer_methods_agree_with_brute_force(options, mixed):
    for seed in range(120):
        problem = random_integer_problem(seed, mixed)
        pick = max if problem.sense == "max" else min
        best = pick((value(problem, point) for point in integer_solutions(problem)), default=None)
        verdict = verdict_of(run(problem, options))
        status = "infeasible" if best is None else "optimal"
        assert (verdict.certificate.status, verdict.objective) == (status, best), seed
