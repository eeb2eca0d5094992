"""The real program in a real process: pipes, the environment and a pseudo-terminal."""

import os
import subprocess
import sys

import pexpect
import pytest

from tests.conftest import PROBLEMS

PROGRAM = [sys.executable, "-m", "lpteach"]
PLANTS = str(PROBLEMS / "three-plants.lp")


def process(*arguments, text=None, **environment):
    return subprocess.run(
        [*PROGRAM, *arguments],
        input=text,
        capture_output=True,
        encoding="utf-8",
        env=os.environ | environment,
        check=False,
    )


def klee_minty(size):
    rows = (
        "".join(f"{2 * 10 ** (i - j)}x{j} + " for j in range(1, i)) + f"x{i} <= {100 ** (i - 1)}"
        for i in range(1, size + 1)
    )
    return "max " + " + ".join(f"{10 ** (size - j)}x{j}" for j in range(1, size + 1)) + "\n" + "\n".join(rows)


@pytest.mark.parametrize(
    ("environment", "coloured"),
    [
        ({}, False),
        ({"FORCE_COLOR": "1"}, True),
        ({"FORCE_COLOR": "1", "TERM": "dumb"}, True),
        ({"FORCE_COLOR": "1", "NO_COLOR": "1"}, False),
    ],
)
def test_colour(environment, coloured):
    out = process("solve", PLANTS, **environment).stdout
    assert ("\x1b[" in out, "[2]" in out) == (coloured, True)


def test_an_ascii_terminal_keeps_every_mark():
    done = process("solve", "-", "--plot", text="max 2größe + y\ngröße + y <= 1", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stdout.isascii(), "[1]" in done.stdout, "\n< s1" in done.stdout) == (
        0,
        True,
        True,
        True,
    )


def test_a_closed_pipe_ends_the_run_quietly():
    with subprocess.Popen(
        [*PROGRAM, "solve", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        child.stdin.write(klee_minty(16))
        child.stdin.close()
        assert child.stdout.readline() == "Problem\n"
        child.stdout.close()
        assert (child.wait(), child.stderr.read()) == (0, "")


def test_heavy_libraries_are_not_imported_for_a_textbook_problem():
    imported = process("solve", PLANTS, PYTHONPROFILEIMPORTTIME="1").stderr
    assert "lpteach.methods.simplex" in imported
    assert not [name for name in ("sympy", "highspy", "matplotlib", "prompt_toolkit", "openpyxl") if name in imported]


@pytest.mark.parametrize(
    ("words", "expected"),
    [("lpteach sen", "sensitivity"), ("lpteach solve p --method du", "dual"), ("lpteach examples saw", "sawmill")],
)
def test_shell_completion(words, expected):
    out = process(_LPTEACH_COMPLETE="bash_complete", COMP_WORDS=words, COMP_CWORD=str(len(words.split()) - 1)).stdout
    assert out.split() == [f"plain,{expected}"]


def test_step_reads_a_pipe_and_its_page_is_checked_and_resumed(tmp_path):
    page = str(tmp_path / "work.txt")
    first = process("step", PLANTS, text=f"pivot x1 x3\nstyle winston\nplot\nsave {page}\nnext\nsave {page}\nno\n")
    assert (first.returncode, "The feasible region" in first.stdout, "Nothing was saved" in first.stdout) == (
        0,
        True,
        True,
    )
    second = process("step", PLANTS, "--resume", page, text=f"run\nsave {page}\nyes\n")
    assert ("Tableau 1" in second.stdout, "Tableau 4" in second.stdout, "maximum is z = 36" in second.stdout) == (
        False,
        True,
        True,
    )
    assert process("check", PLANTS, page).returncode == 0


def terminal(*arguments):
    return pexpect.spawn(
        PROGRAM[0],
        [*PROGRAM[1:], *arguments],
        env=os.environ | {"TERM": "xterm"},
        encoding="utf-8",
        timeout=30,
        dimensions=(50, 80),
    )


def test_step_in_a_terminal_completes_remembers_and_leaves_cleanly():
    child = terminal("step", PLANTS)
    for keys, reply in [
        ("piv\t x1 x5\r", "would become -2"),
        ("junk\x03", "junk"),
        ("\x1b[A\x7f3\r", "Tableau 2"),
        ("bac\t\r", "Tableau 1"),
    ]:
        child.expect_exact("\x1b[?2004h")  # a fresh prompt is listening
        child.send(keys)
        child.expect_exact(reply)
    child.expect_exact("\x1b[?2004h")
    child.sendeof()
    child.expect(pexpect.EOF)
    child.close()
    assert child.exitstatus == 0


def test_a_long_run_shows_progress_and_stops_cleanly_on_ctrl_c(tmp_path):
    (path := tmp_path / "cube.lp").write_text(klee_minty(24))
    child = terminal("solve", str(path), "--method", "primal", "--show", "answer", "--max-pivots", "99999999")
    child.expect_exact(" steps ")
    child.sendintr()
    child.expect(pexpect.EOF)
    child.close()
    assert (child.exitstatus, "Stopped." in child.before, "Traceback" in child.before) == (130, True, False)
