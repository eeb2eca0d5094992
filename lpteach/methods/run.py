"""A whole run, with the pivot rule as the player."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain

from lpteach.methods.game import Advance, Choice, Position
from lpteach.methods.legality import Objection, column_named, judge
from lpteach.methods.opening import opening
from lpteach.methods.options import Options
from lpteach.methods.steps import Step, Stopped, Verdict
from lpteach.model.certificate import Certificate
from lpteach.model.diagnostics import OptionError, suggestion
from lpteach.model.problem import Problem


class IllegalPivot(OptionError):
    def __init__(self, text: str, objection: Objection) -> None:
        number = objection.choice.position.number
        super().__init__("--pivots", text, f"{text} is not a legal pivot on tableau {number}", "Choose another pivot.")
        self.objection = objection


def run(problem: Problem, options: Options = Options()) -> Iterator[Step]:  # noqa: B008
    return play(opening(problem, options), options)


def play(start: Advance, options: Options = Options()) -> Iterator[Step]:  # noqa: B008
    """The steps, lazily. The forced pivots are made at once, so a bad one is known before anything is shown."""
    steps, at = list(start.steps), start.position
    forced = deque(options.pivots)
    while forced:
        if at is None:
            text = ":".join(forced[0])
            raise OptionError(
                "--pivots", text, f"the run is over before the pivot {text}", "Leave out this pivot and any after it."
            )
        turn = at.turn()
        if isinstance(turn, Choice):
            turn = turn.play() if turn.kind in ("cut", "branch") else _forced(turn, *forced.popleft())
        steps += turn.steps
        at = turn.position
    return chain(steps, by_rule(at, options.most_pivots))


def _forced(choice: Choice, entering: str, leaving: str) -> Advance:
    tableau = choice.position.tableau
    columns = []
    for name, basic in ((entering, False), (leaving, True)):
        if (j := column_named(tableau, name, basic=basic)) is None:
            raise OptionError(
                "--pivots", name, f"there is no variable {name}", suggestion(name, map(tableau.name, tableau.columns))
            )
        columns.append(j)
    move = judge(choice, *columns)
    if isinstance(move, Objection):
        raise IllegalPivot(f"{entering}:{leaving}", move)
    return choice.play(move)


def by_rule(at: Position | None, most_pivots: int) -> Iterator[Step]:
    pivots = 0
    while at is not None:
        turn = at.turn()
        if isinstance(turn, Choice):
            pivots += None not in (turn.preferred.row, turn.preferred.column)
            turn = turn.play() if pivots <= most_pivots else out_of_pivots(at)
        yield from turn.steps
        at = turn.position


def out_of_pivots(at: Position) -> Advance:
    tableau = at.tableau
    problem = tableau.form.problem
    feasible = (
        not tableau.negative_rows()
        and not tableau.artificial_rows()
        and all(row.origin != "limit" for row in tableau.form.rows)
    )
    verdict = (
        at.sequel.give_up(at)
        if at.sequel
        else Verdict(problem, Certificate("limit", tableau.point() if feasible else None), limit="pivots")
    )
    return Advance((Stopped(at.number, at.phase, tableau, "pivot-limit"), verdict), None)


def verdict_of(steps: Iterable[Step]) -> Verdict:
    (last,) = deque(steps, maxlen=1)
    assert isinstance(last, Verdict)
    return last
