"""Pages with known errors, each worked by hand."""

import csv
from pathlib import Path

import pytest

HEAD = "Basic x1 x2 x3 x4 x5 RHS\n"
FIRST = "z -3 -5 0 0 0 0\nx3 1 0 1 0 0 4\nx4 0 2 0 1 0 12\nx5 3 2 0 0 1 18\n"
SECOND = "z -3 0 0 5/2 0 30\nx3 1 0 1 0 0 4\nx2 0 1 0 1/2 0 6\nx5 3 0 0 -1 1 6\n"
THIRD = "z 0 0 0 3/2 1 36\nx3 0 0 1 1/3 -1/3 2\nx2 0 1 0 1/2 0 6\nx1 1 0 0 -1/3 1/3 2\n"
BY_X1 = "z 0 -5 3 0 0 12\nx1 1 0 1 0 0 4\nx4 0 2 0 1 0 12\nx5 0 2 -3 0 1 6\n"
ANSWER = "x1 = 2, x2 = 6, z = 36\n"


def page(*tables, head=HEAD, answer=""):
    return "".join(f"{head}{table}\n" for table in tables) + answer


@pytest.fixture
def check(lpteach):
    def marked(text, *options, problem="@three-plants"):
        result = lpteach("check", problem, text, *options, "--format", "json")
        (submission,) = result.data["submissions"]
        assert result.code == (submission["verdict"] != "correct")
        return submission

    return marked


def causes(submission):
    assert submission["verdict"] != "unreadable", submission["reason"]
    return [(mistake["kind"], mistake["cause"], mistake["tableau"]) for mistake in submission["mistakes"]]


@pytest.mark.parametrize(
    "text",
    [
        page(FIRST, SECOND, THIRD),
        page(FIRST, THIRD),
        page(THIRD, answer=ANSWER),
        page(FIRST, BY_X1, answer=ANSWER),
        HEAD + FIRST + "-----\n" + SECOND + "-----\n" + THIRD,
        HEAD + FIRST + "\nThe ratios are 6, 9, so x4 leaves.\n\n" + SECOND + "\nR3 = R3 - 2R2\n\n" + THIRD,
        page(FIRST, SECOND, THIRD.replace("3/2", "1 1/2").replace("1/2 0 6", "½ 0 6")),
        page(FIRST.replace(" 2 0 1 0 12", " (2) 0 1 0 12 12/2=6"), SECOND.replace("x5 3", "x5 3*"), THIRD),
        page(FIRST, SECOND.replace("5/2", "2,5").replace("1/2", "0,5"), THIRD.replace("1/3", "0,33")),
        page(FIRST, SECOND, THIRD).replace("x3", "u").replace("x4", "v").replace("x5", "w"),
        page(FIRST, SECOND, THIRD).replace("x1", "x").replace("x2", "y"),
        "(x1, x2) = (2, 6)\n",
        "The maximum is 36, at x1* = 2 and x2* = 6.\n",
        "x₁ = 2; x₂ = 6; Z = 3(2) + 5(6) = 36\n",
        "z* = 36\n",
    ],
    ids=range(15),
)
def test_right_work_is_correct(check, text):
    submission = check(text)
    assert (causes(submission), submission["score"]) == ([], "1")


def test_a_slip_is_shown_with_its_arithmetic(check):
    (mistake,) = check(page(FIRST, SECOND.replace("5/2 0 30", "5/2 0 20"), THIRD))["mistakes"]
    assert mistake == {
        "kind": "arithmetic",
        "cause": "slip",
        "line": 8,
        "tableau": 2,
        "row": "z",
        "column": "rhs",
        "found": "20",
        "expected": "30",
        "message": "z row, right-hand side: 0 + 5 × 6 = 30; you wrote 20.",
    }


def test_one_slip_carried_and_another_only_miscopied_are_two_mistakes(check):
    second = SECOND.replace("-1 1 6", "-1 1 9").replace("x3 1 0", "x3 2 0")
    third = "z 0 0 0 3/2 1 39\nx3 0 0 1 1/3 -1/3 1\nx2 0 1 0 1/2 0 6\nx1 1 0 0 -1/3 1/3 3\n"
    submission = check(page(FIRST, second, third, answer="x1 = 3, x2 = 6, z = 39\n"))
    assert [(m["tableau"], m["row"], m["column"]) for m in submission["mistakes"]] == [
        (2, "x3", "x1"),
        (2, "x5", "rhs"),
    ]
    assert (submission["score"], len(submission["carried"])) == ("4/5", 4)


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        (SECOND.replace("0 -1 1 6", "0 1 1 6"), "sign"),
        (SECOND.replace("0 1 0 1/2 0 6", "0 2 0 1 0 12"), "not-divided"),
        (SECOND.replace("3 0 0 -1 1 6", "3 2 0 0 1 18"), "not-updated"),
        (SECOND.replace("-3 0 0 5/2 0 30", "-3 -5 0 0 0 0"), "not-updated"),
        (SECOND.replace("3 0 0 -1 1 6", "3 4 0 1 1 30"), "wrong-multiple"),
        (SECOND.replace("x2 0 1", "x4 0 1"), "label"),
    ],
)
def test_known_errors_in_a_row_are_named_once(check, second, cause):
    assert causes(check(page(FIRST, second, THIRD))) == [("arithmetic", cause, 2)]


SMALL = "Basic x1 x2 x3 x4 RHS\n"
GREATER = "min 2x1 + 3x2\nx1 + x2 >= 4\n"


@pytest.mark.parametrize(
    ("problem", "text", "options", "expected"),
    [
        (
            "@three-plants",
            page(FIRST, "z 9/2 0 0 0 5/2 45\nx3 1 0 1 0 0 4\nx4 -3 0 0 1 -1 -6\nx2 3/2 1 0 0 1/2 9\n"),
            [],
            ("leaving", "illegal", 1),
        ),
        ("@three-plants", page(FIRST, BY_X1, answer=ANSWER), ["--rule", "dantzig"], ("entering", "rule", 1)),
        (
            "@three-plants",
            page(FIRST, SECOND, answer="x1 = 0, x2 = 6, z = 30\n"),
            [],
            ("stopped-early", "unfinished", 2),
        ),
        (
            "@three-plants",
            page(FIRST, SECOND, THIRD, answer="x1 = 2, x2 = 6, z = -36\n"),
            [],
            ("conclusion", "minus-z", None),
        ),
        ("@three-plants", page(FIRST, SECOND, THIRD), ["--method", "dual"], ("setup", "method", 1)),
        ("@three-plants", "x1 = 4, x2 = 6\n", [], ("conclusion", "breaks", None)),
        ("@three-plants", "x1 = 4, x2 = 3\n", [], ("conclusion", "better", None)),
        ("@three-plants", "The problem is unbounded.\n", [], ("conclusion", "verdict", None)),
        (
            "max x1\n-x1 + x2 <= 1\nx1 <= 2\n",
            page(
                "z -1 0 0 0 0\nx3 -1 1 1 0 1\nx4 1 0 0 1 2\n",
                "z 0 -1 -1 0 -1\nx1 1 -1 -1 0 -1\nx4 0 1 1 1 3\n",
                head=SMALL,
                answer="z = 2\n",
            ),
            [],
            ("leaving", "negative-ratio", 1),
        ),
        (
            "max x1\nx1 - x2 <= 0\nx1 <= 2\n",
            page(
                "z -1 0 0 0 0\nx3 1 -1 1 0 0\nx4 1 0 0 1 2\n",
                "z 0 0 0 1 2\nx3 0 -1 1 -1 -2\nx1 1 0 0 1 2\n",
                head=SMALL,
            ),
            [],
            ("leaving", "zero-ratio", 1),
        ),
        (
            GREATER,
            page("z -2 -3 0 -M 0\nx4 1 1 -1 1 4\n", head=SMALL, answer="x1 = 0, x2 = 0\n"),
            [],
            ("setup", "not-priced-out", 1),
        ),
        (
            GREATER,
            page("z M-2 M-3 M 0 4M\nx4 1 1 1 1 4\n", "z -2 -3 0 -M 0\nx3 1 1 1 1 4\n", head=SMALL),
            [],
            ("setup", "surplus-sign", 1),
        ),
        (GREATER, page("z -2-M -3-M M 0 -4M\nx4 1 1 -1 1 4\n", head=SMALL), [], ("setup", "m-sign", 1)),
        (
            "max x1\nx1 >= 1\nx1 + x2 <= 3\n",
            page(
                "z -1 0 0 0 0\nx3 -1 0 1 0 -1\nx4 1 1 0 1 3\n",
                "z 0 0 -1 0 1\nx1 1 0 -1 0 1\nx4 0 1 1 1 2\n",
                head=SMALL,
            ),
            ["--method", "dual"],
            ("setup", "not-dual-feasible", 1),
        ),
        (
            "@infeasible",
            page(
                "z 3+2M -4+3M 0 -M 0 18M\nx3 1 1 1 0 0 4\nx5 2 3 0 -1 1 18\n",
                "z 7-M 0 4-3M -M 0 16+6M\nx2 1 1 1 0 0 4\nx5 -1 0 -3 -1 1 6\n",
                answer="x1 = 0, x2 = 4, z = 16\n",
            ),
            [],
            ("conclusion", "artificial-ignored", None),
        ),
    ],
    ids=lambda value: value[1] if isinstance(value, tuple) else "",
)
def test_known_errors_of_method_are_named_once(check, problem, text, options, expected):
    assert causes(check(text, *options, problem=problem)) == [expected]


def test_a_surplus_left_out_is_one_mistake_in_its_own_row(check):
    problem = "min 2x1 + 3x2\nx1 + x2 >= 4\nx1 - x2 = 1\n"
    first = "w 2 0 -1 0 0 5\nx4 1 1 0 1 0 4\nx5 1 -1 0 0 1 1\n"
    mistakes = check(page(first, answer="x1 = 5/2, x2 = 3/2\n"), problem=problem)["mistakes"]
    assert [(m["row"], m["column"], m["expected"]) for m in mistakes] == [("x4", "x3", "-1")]


def test_honest_rounding_is_noted_and_a_wrong_decimal_is_not_excused(check):
    problem = "max x1\n3x1 <= 1\n300x1 + x2 <= 200\n"
    first = "z -1 0 0 0 0\nx3 3 0 1 0 1\nx4 300 1 0 1 200\n"
    drifted = check(
        page(first, "z 0 0 0.33 0 0.33\nx1 1 0 0.33 0 0.33\nx4 0 1 -99 1 101\n", head=SMALL), problem=problem
    )
    assert (causes(drifted), any("rounding" in note for note in drifted["notes"])) == ([], True)
    wrong = check(
        page(first, "z 0 0 0.33 0 0.33\nx1 1 0 0.33 0 0.35\nx4 0 1 -100 1 100\n", head=SMALL), problem=problem
    )
    assert causes(wrong) == [("arithmetic", "slip", 2)]


def test_hints_give_away_no_value(lpteach, check):
    text = page(FIRST, SECOND.replace("5/2 0 30", "5/2 0 20"), answer="z = 20\n")
    assert [mistake["expected"] for mistake in check(text, "--hints")["mistakes"]] == [None, None]
    shown = lpteach("check", "@three-plants", text, "--hints").out
    assert "20✗" in shown and "30" not in shown and "36" not in shown


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("I ran out of time.\n", "nothing to mark"),
        ("It is optimal.\n", "nothing to mark"),
        (page(FIRST.replace("0 2 0", "0 two 0")), "'two'"),
        (page(FIRST.replace("0 2 0", "0 2")), "5 numbers"),
        ("x1 = 2//3\n", "cannot be read"),
    ],
    ids=range(5),
)
def test_what_cannot_be_read_is_reported(check, text, words):
    submission = check(text)
    assert (submission["verdict"], words in submission["reason"]) == ("unreadable", True)


@pytest.mark.parametrize(
    ("task", "text", "expected"),
    [
        ("dual", "min 15t + 8s\n4s + 6t >= 200\n2s + 5t >= 120\ns, t >= 0\n", []),
        ("dual", "max 8p - 15q\n2p - 5q <= -120\n2p - 3q <= -100\np <= 0; q >= 0\n", []),
        ("dual", "min 8s + 15t\n2s + 5t >= 120\n2s + 4t >= 100\ns, t >= 0\n", [("coefficient", 3)]),
        ("dual", "min 8s + 15t\n2s + 5t <= 120\n2s + 3t >= 100\ns, t >= 0\n", [("relation", 2)]),
        ("dual", "min 8s + 15t\n2s + 5t >= 120\n2s + 3t >= 100\ns >= 0\nt free\n", [("sign-restriction", 5)]),
        ("dual", "max 8s + 15t\n2s + 5t >= 120\n2s + 3t >= 100\n", [("sense", 1)]),
        ("standard-form", "min -120x - 100y\n5x + 3y + b = 15\nx + y + a = 4\n", []),
        ("standard-form", "max 120x + 100y\n2x + 2y + u = 8\n5x + 3y - v = 15\n", [("coefficient", 3)]),
        ("standard-form", "max 120x + 100y\n2x + 2y + u = 8\n5x + 3y <= 15\n", [("relation", 3)]),
        ("sensitivity", "y1 = 35, y2 = 10\n6 <= b1 <= 10\ncost of x: from 100 to 166.67\nreduced cost of y = 0\n", []),
        (
            "sensitivity",
            "shadow price of constraint 1: 35\nshadow price of constraint 2: 12\nb2 in [12, inf)\n",
            [("price", 2), ("rhs-range", 3)],
        ),
    ],
    ids=range(11),
)
def test_other_exercises(check, task, text, expected):
    submission = check(text, "--task", task, problem="@sawmill")
    assert ([(mistake["cause"], mistake["line"]) for mistake in submission["mistakes"]], submission["reason"]) == (
        expected,
        None,
    )


@pytest.mark.parametrize(
    ("prices", "verdict"),
    [("-3/2, -3/2", "correct"), ("0, -9/2", "correct"), ("-3/4, -3", "correct"), ("-1, -1", "incorrect")],
)
def test_any_dual_solution_is_right_at_a_degenerate_optimum(check, prices, verdict):
    assert check(f"y = ({prices})\n", "--task", "sensitivity", problem="@degenerate")["verdict"] == verdict


@pytest.mark.parametrize(
    "name", ["@diet", "@degenerate", "@dog-food", "@mirror-primal", "@redundant-row", "@mixed-signs"]
)
def test_lpteachs_own_answers_to_the_other_exercises_are_correct(lpteach, check, name):
    commands = {"dual": ["dual"], "standard-form": ["convert", "--to", "standard"], "sensitivity": ["sensitivity"]}
    for task, command in list(commands.items())[: 2 if name == "@mixed-signs" else 3]:
        assert causes(check(lpteach(*command, name).out, "--task", task, problem=name)) == [], task


@pytest.mark.parametrize("task", ["solve", "dual", "sensitivity"])
def test_a_blank_template_is_never_correct(lpteach, check, task):
    assert (
        check(lpteach("check", "@three-plants", "--template", "--task", task).out, "--task", task)["verdict"]
        == "unreadable"
    )


def test_a_filled_template_is_marked(lpteach, check):
    text = lpteach("check", "@three-plants", "--template").out
    assert causes(check(text.replace("x1 = _", "x1 = 2").replace("x2 = _", "x2 = 6"))) == []


def test_a_class(lpteach):
    folder = Path("class")
    folder.mkdir()
    for k in range(45):
        (folder / f"s{k:02}.txt").write_text(page(FIRST, SECOND, *[THIRD] * (k % 3 > 0)))
    (folder / "\x1b[31m[bold].txt").write_bytes(b"\0\1\2" * 50)
    (folder / "huge.txt").write_text("1 " * 600_000)
    Path("=cmd.txt").write_text(ANSWER)
    result = lpteach(
        "check", "@three-plants", "class", "=cmd.txt", "gone.txt", "-o", "grades.csv", "--feedback", "notes"
    )
    assert (result.code, "49 pages: 31 correct, 15 incorrect, 3 unreadable" in result.out) == (1, True)
    assert "\x1b" not in result.out and "[bold]" in result.out and "Stopping early" in result.out
    grades = {
        row["file"]: (row["verdict"], row["score"])
        for row in csv.DictReader(Path("grades.csv").read_text().splitlines())
    }
    assert (grades["'=cmd.txt"], grades["class/s00.txt"]) == (("correct", "1"), ("incorrect", "0.500"))
    assert (
        len(list(Path("notes").iterdir())) == 49 and "not optimal" in Path("notes/class-s00-feedback.txt").read_text()
    )


def test_grades_never_overwrite_a_page(lpteach):
    Path("class").mkdir()
    Path("class/a.csv").write_text(ANSWER)
    assert (lpteach("check", "@three-plants", "class", "-o", "class/a.csv").code, Path("class/a.csv").read_text()) == (
        2,
        ANSWER,
    )
