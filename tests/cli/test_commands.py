"""The commands as scripts see them: JSON, exit codes, diagnostics and files."""

import json
import sys
from pathlib import Path

import pytest

from lpteach.cli.main import COMMANDS
from tests.conftest import PROBLEMS


def data(lpteach, *arguments):
    result = lpteach(*arguments, "--format", "json")
    assert (result.code, result.data["schema"], type(result.data["notes"])) == (0, 1, list)
    return result.data


def test_solve(lpteach):
    found = data(lpteach, "solve", "max 3x + y + 5\nwood: 1 <= x + y <= 4\nx <= 3\nx, y >= 0\n", "--show", "answer")
    assert [row["name"] for row in found["problem"]["constraints"]] == ["wood_low", "wood_high", "3"]
    keys = ("status", "objective", "solution", "duals", "unique", "certificate", "tableaus")
    assert [found[key] for key in keys] == ["optimal", "15", {"x": "3", "y": "1"}, ["0", "1", "2"], True, None, []]
    assert len(data(lpteach, "solve", "@sawmill", "--show", "last")["tableaus"]) == 1


def test_certificates(lpteach):
    assert data(lpteach, "solve", "@infeasible")["certificate"] == {"farkas": ["3", "-1"]}
    assert data(lpteach, "solve", "@unbounded-late")["certificate"] == {
        "point": {"x1": "20", "x2": "10"},
        "ray": {"x1": "0", "x2": "1"},
    }


@pytest.mark.parametrize("style", ["kolman", "bertsimas", "chvatal"])
def test_signs_in_json_never_depend_on_the_style(lpteach, style):
    assert data(lpteach, "solve", "@paint", "--style", style) == data(lpteach, "solve", "@paint")


def test_show_dual(lpteach):
    assert [t["dual_solution"] for t in data(lpteach, "solve", "@sawmill", "--show-dual")["tableaus"]] == [
        ["0", "0"],
        ["0", "24"],
        ["35", "10"],
    ]


@pytest.mark.parametrize(
    ("how", "words"),
    [("gauss-jordan", "[B | I]"), ("adjoint", "det B = -5"), ("product-form", "B⁻¹ = E2 E1"), ("lu", "B = LU")],
)
def test_revised(lpteach, how, words):
    arguments = ["solve", "@chosen-basis", "--basis", "x1,x2", "--inverse", how]
    first = data(lpteach, *arguments)["tableaus"][0]
    assert (first["inverse"], first["multipliers"]) == ([["1/5", "1/5"], ["3/5", "-2/5"]], ["-13/5", "7/5"])
    assert words in lpteach(*arguments).prose


def test_a_dual_solution_that_leans_on_the_artificial_constraint_is_not_called_feasible(lpteach):
    text = lpteach("solve", "max x1 + x2\nx1 - x2 >= 1\n", "--method", "dual", "--show-dual").prose
    assert "only with the help of yM" in text and "It is feasible." not in text


def test_mirror(lpteach):
    named_by_row = lpteach("solve", "@sawmill", "--mirror", "--method", "primal", "--style", "vanderbei").prose
    assert "x ↔ t1, y ↔ t2, w1 ↔ y1 and w2 ↔ y2" in named_by_row
    assert "Method: dual simplex" in lpteach("solve", "@three-plants", "--mirror").out
    assert (
        "In the dual this is a primal step: x1 enters and x4 leaves."
        in lpteach("solve", "@mirror-primal", "--mirror").prose
    )


def test_the_dual_is_a_file_that_solve_reads(lpteach):
    assert (
        data(lpteach, "solve", lpteach("dual", "@diet").out)["objective"]
        == data(lpteach, "solve", "@diet")["objective"]
    )
    variables = data(lpteach, "dual", "@mixed-signs")["problem"]["variables"]
    assert [(v["name"], v["lower"], v["upper"]) for v in variables] == [
        ("y1", None, None),
        ("y2", "0", None),
        ("y3", None, "0"),
    ]


@pytest.mark.parametrize("to", ["standard", "textbook", "cplex", "mps"])
def test_converted_files_have_the_same_optimum(lpteach, to):
    text = "min x1 + 2x2 - x3/3\nx1 + x2 >= -4\nx1 - x3 <= 6\nx1 >= 0; x2 free; x3 <= 0\n"
    assert data(lpteach, "solve", lpteach("convert", text, "--to", to).out)["objective"] == "-14"


def test_sensitivity(lpteach):
    found = data(lpteach, "sensitivity", "@three-plants")
    assert [(c["shadow_price"], c["rhs_range"]) for c in found["constraints"]] == [
        ("0", ["2", None]),
        ("3/2", ["6", "18"]),
        ("1", ["12", "24"]),
    ]
    assert [v["cost_range"] for v in found["variables"]] == [["0", "15/2"], ["2", None]]
    assert [(c["price_down"], c["price_up"]) for c in data(lpteach, "sensitivity", "@degenerate")["constraints"]] == [
        ("-3/2", "0"),
        ("-9/2", "-3/2"),
    ]
    assert "nothing to range" in lpteach("sensitivity", "@infeasible").prose


@pytest.mark.parametrize(
    ("changes", "objective", "lost"),
    [
        (["--add", "x1 + x2 <= 20"], "36", []),
        (["--add", "x1 = x2"], "144/5", ["feasibility"]),
        (["--add", "x1 + x2 >= 20"], None, ["feasibility"]),
        (["--cost", "x1=9"], "51", ["optimality"]),
        (["--cost", "x1=9", "--rhs", "2=24"], "51", ["feasibility", "optimality"]),
        (["--add-variable", "x3: 6; 2, 3, 1"], "291/8", ["optimality"]),
    ],
)
def test_whatif(lpteach, changes, objective, lost):
    found = data(lpteach, "whatif", "@three-plants", *changes)
    assert (found["objective"], found["lost"], found["before"]["objective"]) == (objective, lost, "36")
    assert "Before and after" in lpteach("whatif", "@three-plants", *changes).out


def test_whatif_on_a_redundant_row_and_on_an_infeasible_problem(lpteach):
    assert data(lpteach, "whatif", "@redundant-row", "--rhs", "3=11")["status"] == "infeasible"
    assert data(lpteach, "whatif", "@infeasible", "--rhs", "2=8")["objective"] == "-12"


def test_vertices(lpteach):
    solutions = data(lpteach, "vertices", "@three-plants")["basic_solutions"]
    assert (len(solutions), sorted(int(s["objective"]) for s in solutions if s["feasible"])) == (8, [0, 12, 27, 30, 36])


def test_a_parametric_pivot_has_its_reason(lpteach):
    text = "parameter t >= 0\nmax x1\nx1 <= 4\nx1 <= 6 - t\n"
    assert "Just beyond the critical value, x3 = 2-t is negative, so it leaves." in lpteach("parametric", text).prose


def test_parametric(lpteach):
    def pieces(text):
        return [(p["from"], p["to"], p["status"], p["objective"]) for p in data(lpteach, "parametric", text)["pieces"]]

    assert pieces("@parametric-rhs") == [
        ("0", "10/3", "optimal", ["160", "3"]),
        ("10/3", "30/7", "optimal", ["165", "3/2"]),
        ("30/7", None, "infeasible", None),
    ]
    assert pieces("parameter t\nmax t x\nx <= 2 + t\n") == [
        (None, "-2", "infeasible", None),
        ("-2", "0", "optimal", []),
        ("0", None, "optimal", ["0", "2", "1"]),
    ]
    assert pieces("parameter t\nmax x\nx <= t\nx <= -t\n")[1] == ("0", "0", "optimal", [])
    assert data(lpteach, "solve", "@parametric-cost", "--set", "t=2")["objective"] == "450"


def test_every_example_is_listed_with_what_it_shows(lpteach):
    listed = data(lpteach, "examples")["examples"]
    assert {example["name"] for example in listed if len(example["description"]) > 10} == {
        path.stem for path in PROBLEMS.glob("*.lp")
    }


WIDE = (
    "max "
    + " + ".join(f"x{j}" for j in range(1, 61))
    + "\n"
    + "".join(f"x{j} + x{j + 1} <= {j}\n" for j in range(1, 60))
)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "missing.lp"], "no such file"),
        (["solve", "."], "folder"),
        (["solve", "\n"], "empty"),
        (["solve", "max x\nx <=\n"], "input1.txt:2:5:"),
        (["solve"], "missing argument"),
        (["slove", "x"], "Did you mean solve?"),
        (["solve", "@sawmill", "--metod", "dual"], "Did you mean --method?"),
        (["solve", "@sawmill", "--method", "duel"], "Did you mean dual?"),
        (["solve", "@sawmill", "--style", "tahha"], "Did you mean taha?"),
        (["solve", "@three-plants", "--basis", "x1,x2,xx3"], "Did you mean x3?"),
        (["solve", "@three-plants", "--basis", "x1"], "3 here, not 1"),
        (["solve", "@chosen-basis", "--basis", "x1,x4"], "singular"),
        (["solve", "@three-plants", "--pivots", "x2:x4,x1:x3"], "x5 would become -6"),
        (["solve", "@three-plants", "--pivots", "x2:x4,x1:x5,x4:x3"], "over before"),
        (["solve", "@three-plants", "--pivots", "x2"], "entering:leaving"),
        (["solve", "@cuts", "--method", "primal"], "--relax"),
        (["sensitivity", "@cuts"], "--relax"),
        (["solve", "@parametric-cost"], "--set t=2"),
        (["solve", "@parametric-cost", "--set", "t=-1"], "outside the range"),
        (["parametric", "@sawmill"], "no parameter"),
        (["whatif", "@sawmill"], "no change"),
        (["whatif", "@sawmill", "--rhs", "7=1"], "The choices are 1, 2."),
        (["whatif", "@sawmill", "--cost", "q=1"], "The choices are x, y."),
        (["whatif", "@sawmill", "--cost", "x=1/0"], "not a number"),
        (["whatif", "@sawmill", "--add", "x + q <= 1"], "no variable q"),
        (["whatif", "@sawmill", "--add-variable", "u: 1; 2"], "2 constraints"),
        (["vertices", WIDE], "too many bases"),
        (["solve", "@sawmill", "-o", "nowhere/out.txt"], "cannot be written"),
        (["solve", "@sawmill", "-o", "out.pdf"], "pdflatex"),
        (["examples", "sawmil"], "Did you mean sawmill?"),
        (["check", "@sawmill", "missing.txt"], "no such file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_exit_2_with_a_place_and_a_cure(lpteach, arguments, words):
    code, out, err = lpteach(*arguments)
    assert (code, out, words in err) == (2, "", True), err
    assert err.split(": ")[0].split(":")[-1].isdigit() and len(err.splitlines()) >= 2


def test_a_diagnostic_has_the_line_and_a_caret(lpteach):
    assert lpteach("solve", "max x1 + x2\n3x1 + x2 ≥≥ 9\n").err.splitlines()[1:3] == [
        "  3x1 + x2 ≥≥ 9",
        "            ^^",
    ]


def test_a_large_problem_prints_the_answer_and_says_how_to_get_the_steps(lpteach):
    text = lpteach("solve", WIDE, "--method", "primal").prose
    assert "--show steps" in text and "Tableau" not in text and "z = 900" in text


def test_an_input_is_never_overwritten(lpteach):
    Path("p.lp").write_text("max x\nx <= 1\n")
    Path("link.lp").symlink_to("p.lp")
    assert [lpteach(command, "p.lp", "-o", "link.lp").code for command in ("solve", "dual", "convert")] == [2, 2, 2]
    assert Path("p.lp").read_text() == "max x\nx <= 1\n"


def test_a_file_is_written_whole_or_not_at_all(lpteach, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    lpteach("solve", "@sawmill", "-o", "out.json")
    before = Path("out.json").read_text()
    monkeypatch.setattr("lpteach.report.data.optima_of", interrupted)
    assert lpteach("solve", "@paint", "-o", "out.json").code == 130
    assert (
        [path.name for path in Path().iterdir()],
        Path("out.json").read_text(),
        json.loads(before)["objective"],
    ) == (["out.json"], before, "430")


def test_an_internal_fault_is_no_traceback(lpteach, monkeypatch):
    monkeypatch.delenv("LPTEACH_DEBUG")
    monkeypatch.setattr("lpteach.model.certificate.ceiling", lambda *_: None)
    code, out, err = lpteach("solve", "@sawmill")
    assert (code, "Optimal:" in out, "failed its proof" in err, "Traceback" in err) == (70, False, True, False)


def test_a_missing_extra_gives_the_install_line(lpteach, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install '.[plot]'" in lpteach("plot", "@sawmill", "-o", "p.png").err


def test_a_course_describes_its_own_style(lpteach, monkeypatch):
    Path("ours.toml").write_text('based_on = "winston"\nslack = "u"\nholds = "cj-zj"\n')
    monkeypatch.setenv("LPTEACH_STYLE", "ours.toml")
    assert "x enters: 120 is the most positive entry of the z row. u2 leaves" in lpteach("solve", "@sawmill").prose
    Path("ours.toml").write_text('slack = "u"\nhodls = "cj-zj"\n')
    assert "ours.toml:2:1: a style has no setting hodls" in lpteach("solve", "@sawmill").err


@pytest.mark.parametrize("command", COMMANDS)
def test_help_pages_carry_examples(lpteach, command):
    assert f"lpteach {command}" in lpteach(command, "--help").out.partition("Example")[2]
