"""Whole published tableaus, cell for cell."""

from pathlib import Path

import pytest

RUNS = Path(__file__).with_name("published.txt").read_text().strip().split("\n\n")[1:]


@pytest.mark.parametrize("text", RUNS, ids=lambda text: text.split("  ->")[0])
def test_every_tableau_is_as_published(lpteach, text):
    head, *lines = text.split("\n")
    command, verdict = head.split("->")
    _, file, *options = command.split()
    data = lpteach("solve", "@" + file.removesuffix(".lp"), *options, "--format", "json").data
    found = []
    for t in data["tableaus"]:
        pivot = f"{t['entering'] or '-'}:{t['leaving'] or '-'}"
        found.append(["phase", str(t["phase"] or "-"), "pivot", pivot, "columns", *t["columns"]])
        found.append(["z", *t["objective_row"], t["objective_value"]])
        if "objective_row_m" in t:
            found.append(["M", *t["objective_row_m"], t["objective_value_m"]])
        found += [[basic, *row, rhs] for basic, row, rhs in zip(t["basis"], t["rows"], t["rhs"])]
    assert found == [line.split() for line in lines]
    assert [data["status"], *filter(None, [data["objective"]])] == verdict.split()
