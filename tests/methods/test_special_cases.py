"""Cases on which well-known tools go wrong. The values are worked by hand or are the textbooks' own."""

import sys
from fractions import Fraction as F

import pytest

from lpteach.methods import guess, opening
from lpteach.methods.options import LP_METHODS, RULES, Options
from lpteach.methods.run import run, verdict_of
from lpteach.methods.steps import GUESSED, Pivoted
from tests.oracle import enumerate_vertices, random_problem

RAY_BEFORE_FEASIBILITY = "max 3x1 + 2x2 - 2x3\nx2 - 2x3 = 4\n4x2 - 2x3 <= 1\n"
DRIVE_OUT = "max x1 + 2x2\n-x1 - x2 = 0\nx1 + x2 + x3 <= 4\n"


def solved(lpteach, *arguments):
    return lpteach("solve", *arguments, "--format", "json").data


def pivots(data):
    return [f"{t['entering']}:{t['leaving']}" for t in data["tableaus"] if t["entering"]]


def test_beales_cycle_is_shown_and_then_left_by_blands_rule(lpteach):
    data = solved(lpteach, "@cycling")
    assert pivots(data)[:6] == ["x1:x5", "x2:x6", "x3:x1", "x4:x2", "x5:x3", "x6:x4"]
    assert data["objective"] == "5/4"
    assert "Tableau 7 has the same basis as tableau 1" in lpteach("solve", "@cycling").prose


def test_the_dual_method_cycles_too(lpteach):
    text = lpteach("solve", "@cycling-dual", "--method", "dual").prose
    assert "The method has cycled" in text and "minimum is z = 5/4" in text


@pytest.mark.parametrize("rule", ["bland", "lexicographic"])
@pytest.mark.parametrize("name", ["@cycling", "@cycling-dual"])
def test_anticycling_rules_never_cycle(lpteach, name, rule):
    assert "cycled" not in lpteach("solve", name, "--rule", rule).out


@pytest.mark.parametrize(
    ("rule", "count"), [("dantzig", 7), ("bland", 5), ("greatest-improvement", 1), ("steepest-edge", 1)]
)
def test_klee_minty(lpteach, rule, count):
    data = solved(lpteach, "@klee-minty", "--rule", rule)
    assert (len(pivots(data)), data["objective"]) == (count, "10000")


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("method", LP_METHODS)
def test_a_ray_is_not_unboundedness_until_a_point_is_feasible(lpteach, method, rule):
    assert solved(lpteach, RAY_BEFORE_FEASIBILITY, "--method", method, "--rule", rule)["status"] == "infeasible"


def test_an_artificial_at_zero_is_pivoted_out(lpteach):
    data = solved(lpteach, DRIVE_OUT, "--method", "two-phase")
    assert [(t["phase"], t["entering"], t["leaving"]) for t in data["tableaus"][:2]] == [
        (1, "x1", "x5"),
        (1, None, None),
    ]
    assert data["objective"] == "0"


def test_the_artificial_constraint_carries_m_in_the_right_hand_side(lpteach):
    first, second, *_ = (data := solved(lpteach, "@sawmill", "--method", "dual"))["tableaus"]
    assert (first["rhs"], first["rhs_m"]) == (["8", "15", "0"], ["0", "0", "1"])
    assert (second["objective_value_m"], second["rhs_m"]) == ("120", ["-2", "-5", "1"])
    assert data["objective"] == "430"


@pytest.mark.parametrize(
    ("name", "method"),
    [("@sawmill", "primal"), ("@dual-max", "dual"), ("@generalized", "two-phase"), ("@cuts", "branch-and-bound")],
)
def test_auto_follows_the_contract(lpteach, name, method):
    assert solved(lpteach, name)["method"] == method


@pytest.mark.parametrize("method", LP_METHODS)
def test_an_infeasible_given_basis_is_mended_by_every_method(lpteach, method):
    data = solved(lpteach, "@three-plants", "--basis", "x1,x2,x5", "--method", method)
    assert data["objective"] == "36"


def test_alternative_optima_are_listed_with_their_rays(lpteach):
    optima = solved(lpteach, "@alternative-optima")["optima"]
    assert optima == {"points": [{"x1": "0", "x2": "5/2"}, {"x1": "3", "x2": "1"}], "rays": [], "complete": True}
    assert solved(lpteach, "max x1 - x2\nx1 - x2 <= 1\n")["optima"]["rays"] == [{"x1": "1", "x2": "1"}]
    assert solved(lpteach, "@zero-price-but-unique")["unique"] is True


def test_bounded_uses_no_rows_for_bounds(lpteach):
    data = solved(lpteach, "@bounded", "--method", "bounded")
    assert ({len(t["basis"]) for t in data["tableaus"]}, data["objective"]) == ({2}, "223/4")


@pytest.mark.parametrize("method", ["gomory", "branch-and-bound"])
@pytest.mark.parametrize(
    ("text", "status", "objective"),
    [
        ("@cuts", "optimal", "58"),
        ("@branching", "optimal", "23"),
        ("@mixed-integer", "optimal", "184/3"),
        ("max x1 + x2\n2x1 + 2x2 = 3\nx1, x2 >= 0 and integer\n", "infeasible", None),
        ("max x1\n2x1 - 2x2 <= 1\nx1, x2 >= 0 and integer\n", "unbounded", None),
        ("max x2\n1 <= 3x1 <= 2\nx1, x2 >= 0 and integer\n", "infeasible", None),  # though its relaxation is unbounded
        ("max x1 + x2\n2x1 - 2x2 = 1\nx1, x2 >= 0 and integer\n", "infeasible", None),  # the tree has no end
        ("min x1 + x2\n1 <= 3x1 - 3x2 <= 2\nx1, x2 >= 0 and integer\n", "infeasible", None),
        ("min x\n2x >= -7\nx free\nx integer\n", "optimal", "-3"),
    ],
)
def test_integer_verdicts(lpteach, method, text, status, objective):
    data = solved(lpteach, text, "--method", method)
    assert (data["status"], data["objective"], data["duals"]) == (status, objective, None)


@pytest.mark.parametrize("signs", ["x1, x2, y >= 0", "y >= 0\nx1, x2 free"])
def test_branching_finishes_where_mixed_cuts_never_end(lpteach, signs):
    # Cook, Kannan and Schrijver's example. y > 0 would need x1, x2 >= 1, which leaves no room for y.
    text = f"max y\ny <= x1\ny <= x2\nx1 + x2 + y <= 2\n{signs}\nx1, x2 integer\n"
    data = solved(lpteach, text, "--method", "gomory")
    assert (data["status"], data["objective"]) == ("optimal", "0")
    assert "branch and bound takes over" in " ".join(lpteach("solve", text, "--method", "gomory").out.split())


@pytest.mark.parametrize(
    ("arguments", "bound"),
    [
        (["@sawmill", "--max-pivots", 1], None),
        (["@cuts", "--max-nodes", 1], "133/2"),
        (["@cuts", "--method", "gomory", "--max-cuts", 0], "133/2"),
    ],
)
def test_a_limit_is_exit_3_and_never_optimal(lpteach, arguments, bound):
    result = lpteach("solve", *arguments, "--format", "json")
    assert (result.code, result.data["status"], result.data["objective"], result.data["bound"]) == (
        3,
        "limit",
        None,
        bound,
    )
    assert "No verdict" in lpteach("solve", *arguments).out


def test_a_tree_without_end_stops_at_its_depth(lpteach, monkeypatch):
    monkeypatch.setattr("lpteach.methods.branch.MOST_DEPTH", 20)
    # x1 would be both odd and even.
    result = lpteach("solve", "min x1\nx1 - 2x2 = 1\nx1 - 2x3 = 0\nx1, x2, x3 >= 0 and integer\n")
    assert result.code == 3 and "depth of the tree" in result.out


def test_a_limit_gives_the_incumbent_and_the_gap(lpteach):
    data = solved(lpteach, "@cuts", "--search", "depth-first", "--max-nodes", 3)
    assert (data["incumbent"]["objective"], data["bound"], data["gap"]) == ("58", "133/2", "17/2")


@pytest.fixture
def always_guess(monkeypatch):
    monkeypatch.setattr(opening, "LARGE", 0)


def test_the_fast_route_agrees_with_vertex_enumeration(always_guess):
    guessed = 0
    for seed in range(200):
        steps = list(run(random_problem(seed), Options(answer_only=True)))
        guessed += steps[0].engine == GUESSED
        assert (steps[-1].certificate.status, steps[-1].objective) == enumerate_vertices(random_problem(seed))[:2], seed
    assert guessed > 100


@pytest.mark.parametrize(
    ("text", "objective"),
    [
        ("max x + 1.00000000000000000001y\nx + y <= 1\n", 1 + F(1, 10**20)),
        ("max 1.00000000000000000001x + y\nx + y <= 1\n", 1 + F(1, 10**20)),
        ("max x + y\nx + y <= 1.00000000000000000001\nx + y <= 1\n", 1),
        ("max x + y\nx + y <= 1\nx + y <= 1.00000000000000000001\n", 1),
        ("max x\nx + y >= 1.00000000000000000001\nx + y <= 1\n", None),
        ("max x + y\n1e-400 x + y <= 1e400\n", F(10) ** 800),
        ("max 1e400 x + y\n1e350 x + y <= 3\n", 3 * F(10) ** 50),
    ],
)
def test_nothing_from_a_float_is_believed(always_guess, lpteach, text, objective):
    data = solved(lpteach, text, "--show", "answer")
    assert (data["objective"] and F(data["objective"])) == objective


def test_exact_pivots_go_on_from_a_wrong_guess(always_guess, monkeypatch):
    from lpteach import read
    from lpteach.model.basis import Basis
    from tests.conftest import PROBLEMS

    monkeypatch.setattr(guess, "propose", lambda problem: Basis({"x1", "x2"}, {2}, set()))
    steps = list(run(read(PROBLEMS / "three-plants.lp"), Options(answer_only=True)))
    assert (steps[0].engine, sum(isinstance(step, Pivoted) for step in steps), steps[-1].objective) == (GUESSED, 1, 36)


def test_the_route_is_named_and_a_named_method_never_takes_it(always_guess, lpteach):
    assert "HiGHS proposed a basis" in lpteach("solve", "@sawmill", "--show", "answer").prose
    assert solved(lpteach, "@sawmill", "--show", "answer", "--method", "primal")["route"] == "pivots"


def test_without_highs_the_answer_is_the_same(always_guess, monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    for seed in range(20):
        assert (
            verdict_of(run(random_problem(seed), Options(answer_only=True))).objective
            == enumerate_vertices(random_problem(seed))[1]
        )


def test_a_full_tableau_past_its_size_is_refused_but_auto_goes_on(lpteach, monkeypatch):
    monkeypatch.setattr(opening, "MOST_CELLS", 5)
    assert "past the limit" in lpteach("solve", "@sawmill", "--method", "primal").err
    assert solved(lpteach, "@sawmill")["objective"] == "430"


def test_the_costlier_rules_show_the_numbers_that_decide(lpteach):
    # 5² ÷ (1 + 36 + 1 + 1) and 4² ÷ (1 + 16 + 4 + 1 + 1)
    assert "25/39 for x1 and 16/23 for x2" in lpteach("solve", "@paint", "--rule", "steepest-edge").prose
    assert (
        "x3 column, which gives 1/4 for x3 and 0 for x4"
        in lpteach("solve", "@degenerate", "--rule", "lexicographic").prose
    )
