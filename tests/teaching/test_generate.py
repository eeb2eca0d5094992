from fractions import Fraction as F
from pathlib import Path

import pytest

from lpteach import parse
from lpteach.teaching.generate import OUTCOMES
from tests.oracle import enumerate_vertices


@pytest.mark.parametrize("outcome", OUTCOMES)
@pytest.mark.parametrize("method", ["primal", "dual", "two-phase", "big-m"])
def test_an_exercise_is_what_was_ordered(lpteach, method, outcome):
    order = [
        "--method",
        method,
        "--outcome",
        outcome,
        "--variables",
        3,
        "--constraints",
        3,
        "--pivots",
        2,
        "--max-denominator",
        6,
    ]
    text = lpteach("generate", "--seed", 5, *order).out
    status, _, unique = enumerate_vertices(parse(text))
    assert (status, unique) == {
        "optimal": ("optimal", True),
        "degenerate": ("optimal", True),
        "alternative": ("optimal", False),
    }.get(outcome, (outcome, None))
    tableaus = lpteach("solve", text, "--method", method, "--format", "json").data["tableaus"]
    assert sum(bool(t["entering"]) for t in tableaus) == 2
    assert (
        max(F(x).denominator for t in tableaus for row in (*t["rows"], t["rhs"], t["objective_row"]) for x in row) <= 6
    )
    assert outcome != "degenerate" or "0" in tableaus[-1]["rhs"]


def test_a_seed_gives_the_same_exercise_on_every_python(lpteach):
    # Pinned so that any change is noticed: teachers keep seeds.
    assert lpteach("generate", "--seed", 1).out.split("\n")[1:5] == [
        "maximize z = 2x1 + 8x2",
        "subject to",
        "  x1 + 2x2 <= 27",
        "  -x1 + 2x2 <= 10",
    ]


def test_thirty_different_files(lpteach):
    assert lpteach("generate", "--seed", 2, "--count", 30, "-o", "week1").code == 0
    assert len({path.read_text().split("\n", 1)[1] for path in Path("week1").glob("exercise-??.lp")}) == 30
    assert "exists" in lpteach("generate", "--seed", 3, "-o", "week1").err


def test_a_sheet_keeps_its_answers_in_a_separate_key(lpteach):
    lpteach("generate", "--seed", 2, "--count", 3, "-o", "sheet.md")
    sheet, key = Path("sheet.md").read_text(), Path("sheet-key.md").read_text()
    assert (sheet.count("maximize"), "Optimal" in sheet, key.count("Optimal:")) == (3, False, 3)


@pytest.mark.parametrize(
    ("order", "words"),
    [
        (["--pivots", 40], "Relax --pivots"),
        (["--variables", 1, "--constraints", 1, "--outcome", "alternative"], "Relax --outcome"),
    ],
)
def test_an_impossible_request_says_what_to_relax(lpteach, order, words):
    result = lpteach("generate", "--seed", 1, *order)
    assert (result.code, result.out, words in result.err) == (2, "", True)
