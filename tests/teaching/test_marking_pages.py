"""Pages in the layouts of the textbooks, and the prose that students put around an answer."""

import pytest

from tests.layouts import ANSWER, COVER, PLANTS, RIGHT, SMALL


@pytest.fixture
def mistakes(lpteach):
    def found(problem, text, *options):
        (submission,) = lpteach("check", problem, text, *options, "--format", "json").data["submissions"]
        assert submission["reason"] is None
        return [(m["cause"], m["row"], m["column"], m["expected"]) for m in submission["mistakes"]]

    return found


@pytest.mark.parametrize("name", RIGHT)
def test_right_work_is_correct(mistakes, name):
    assert mistakes(*RIGHT[name]) == []


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("bertsimas", "x4 =  2", "x4 =  5", ("slip", "x4", "rhs", "2")),
        ("z beside the zj row", "Z = 12  Zj", "Z = 13  Zj", ("slip", "z", "rhs", "12")),
        ("a blank line before z", "x4 = 2", "x4 = 7", ("slip", "x4", "rhs", "2")),
        ("a blank line before z", "x4 = 2", "x4 = 6 - (4 - x2 - x3) - 3x2 = 7", ("slip", "x4", "rhs", "2")),
        ("x0 as an artificial", "x3 = 2 - 2x2", "x3 = 3 - 2x2", ("slip", "x3", "rhs", "2")),
        ("whole numbers", "2 | 27", "2 | 25", ("slip", "z", "rhs", "27")),
        ("whole numbers", " 5   0   3", " 6   0   3", ("slip", "x1", "x1", "5")),
        ("a pivot in two steps", "0 |  3 ]", "0 |  4 ]", ("slip", "v", "rhs", "3")),
    ],
)
def test_a_slip_is_found_in_these_layouts(mistakes, name, old, new, expected):
    problem, text = RIGHT[name]
    assert mistakes(problem, text.replace(old, new)) == [expected]


def test_an_objective_row_worked_afresh_from_a_slip_is_carried(mistakes):
    text = "Basis x1 x2 x3 x4 b\nx3 1 1 1 0 4\nx4 1 3 0 1 6\ncj-zj 3 2 0 0\n\n"
    text += "Basis x1 x2 x3 x4 b\nx1 1 1 1 0 4\nx4 0 2 -1 1 2\ncj-zj 0 -1 -3 0\n\n"
    text += "Basis x1 x2 x3 x4 b\nx1 1 2 1 0 4\nx4 0 2 -1 1 2\ncj-zj 0 -4 -3 0\n"
    assert mistakes(SMALL, text) == [("slip", "x1", "x2", "1")]


def test_a_dictionary_line_not_divided_is_one_mistake(mistakes):
    text = "x3 = 6 - 2x1 - x2\nz = 4x1 + x2\n\nx1 = 6 - x2 - x3\nz = 12 - x2 - 2x3\n"
    assert [found[0] for found in mistakes("max 4x1 + x2\n2x1 + x2 <= 6\n", text)] == ["not-divided"]


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (PLANTS, ANSWER + "The problem isn't unbounded, and it cannot be infeasible."),
        (PLANTS, ANSWER + "Dual solution: (0, 1.5, 1)\nIf b2 rises by 1 then z = 37.5"),
        (PLANTS, ANSWER + "The reduced cost of x2 is 0, and x1 is 2 less than 4."),
        (PLANTS, "We check whether the problem is unbounded or infeasible.\n" + ANSWER),
        (PLANTS, "At (2, 6), z = 36 <- maximum\nAt (4, 3), z = 27"),
        (COVER, "The starting basis is infeasible.\nx1 = 3, x2 = 1, z = 9"),
        ("max x1\nx1 - x2 <= 1\n", "It is unbounded, so it has no solution.\nAn optimal point does not exist."),
        ("@infeasible", "The feasible region is empty."),
    ],
    ids=range(8),
)
def test_prose_around_a_right_answer_is_no_mistake(mistakes, problem, text):
    assert mistakes(problem, text + "\n") == []


@pytest.mark.parametrize("point", ["- x1 = 4\n- x2 = 3", "a) x1 = 4\nb) x2 = 3", "x = [4 3]", "x1 is 4 and x2 is 3."])
def test_a_wrong_point_is_not_passed_over(mistakes, point):
    assert mistakes(PLANTS, f"z = 36\n{point}\n") == [("better", None, None, "36")]


@pytest.mark.parametrize(
    "text",
    [
        "The shadow prices are 0, 3/2 and 1.",
        "y2 = (37.5 - 36)/1 = 1.5",
        "12 - 6 <= b2 <= 12 + 6",
        "For b2 the allowable increase is 6 and the allowable decrease is 6.",
        "Constraint  Shadow Price  Allowable Increase  Allowable Decrease\n1  0  1E+30  2",
    ],
    ids=range(5),
)
def test_stated_prices_and_ranges(mistakes, text):
    assert mistakes(PLANTS, text + "\n", "--task", "sensitivity") == []
