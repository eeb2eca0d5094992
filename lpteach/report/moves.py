"""Why a move is made, in this tableau's own numbers and this style's own signs."""

from __future__ import annotations

from collections.abc import Iterator

from lpteach.methods.game import Choice
from lpteach.methods.ratio import OWN_BOUND
from lpteach.methods.steps import Move
from lpteach.model.numbers import WithM
from lpteach.model.tableau import Tableau
from lpteach.report.document import TIE, Grid, formulas, name
from lpteach.report.voice import Voice, listed, names, net, verb

RULE_NAMES = {
    "dantzig": "Dantzig's rule",
    "bland": "Bland's rule",
    "lexicographic": "the lexicographic rule",
    "greatest-improvement": "the greatest-improvement rule",
    "steepest-edge": "the steepest-edge rule",
}


class Words:
    """The parts that sentences about one move on one tableau are made of."""

    def __init__(self, tableau: Tableau, row: int | None, column: int | None, voice: Voice) -> None:
        objective = tableau.objective
        self.entering = "" if column is None else name(tableau.name(column))
        self.leaving = (
            "" if row is None else self.entering if row == OWN_BOUND else name(tableau.name(tableau.basis[row]))
        )
        self.price = "" if column is None else voice.num(voice.row_sign(objective) * tableau.price(column))
        self.rhs = "" if row is None or row == OWN_BOUND else voice.num(tableau.rhs(row))
        self.entry = (
            "" if row is None or column is None or row == OWN_BOUND else voice.shown(tableau.entry(row, column))
        )
        self.top, self.improving, self.z = (
            voice.objective_row(objective),
            voice.improving(objective),
            name(objective.name),
        )


def first_reason(tableau: Tableau, move: Move, voice: Voice) -> str:
    """For the half of the move that is chosen first."""
    w = Words(tableau, move.row, move.column, voice)
    if move.kind == "drive-out":
        return f"{w.leaving} leaves: it is an artificial that is still basic."
    if move.kind == "limit":
        return f"{w.entering} enters: {w.price} is the most {w.improving} {voice.entry} of {w.top}."
    if move.kind == "level" and any(row.origin == "limit" and row.unit == move.column for row in tableau.form.rows):
        return (
            f"This is optimal, but the point still depends on M. To be rid of it {w.entering} enters: its"
            f" {voice.entry} in {w.top} is 0, so {w.z} stays as it is."
        )
    if move.kind == "level":
        return f"{w.entering} enters: its {voice.entry} in {w.top} is 0, so {w.z} stays as it is."
    if move.kind == "cross-row":
        return (
            f"{w.leaving} leaves: it is negative, and no variable of lower index is"
            f" negative{f' or would improve {w.z}' * (move.rule != 'rows-only')}."
        )
    if move.kind == "cross-column":
        return (
            f"{w.entering} enters: it would improve {w.z}, and no variable of lower index would do so or is negative."
        )
    return (_entering_reason if move.kind == "primal" else _leaving_reason)(tableau, move, voice, w)


def _steepness(tableau: Tableau, move: Move, voice: Voice) -> str:
    scores = move.scores or {}
    if len(scores) < 2 or any(isinstance(score, WithM) for score in scores.values()):
        return ""
    owners = {k: tableau.name(k if move.kind == "primal" else tableau.basis[k]) for k in scores}
    length = "1 + the squares in its column" if move.kind == "primal" else f"the squares in its {voice.row}"
    return (
        f" (its square over {length} is"
        f" {listed([f'{voice.num(score)} for {name(owners[k])}' for k, score in scores.items()])})"
    )


def _lexicographic_reason(tableau: Tableau, move: Move, voice: Voice) -> str:
    if move.decider is None:
        return "the lexicographic rule decides"
    column, ratios = move.decider
    dual = move.kind == "dual"
    values = [
        f"{voice.num(ratio)} for {name(tableau.name(k if dual else tableau.basis[k]))}"
        for k, ratio in ratios.items()
        if k != OWN_BOUND
    ]
    what = f"the change in {name(tableau.name(column))}" if dual else f"the {name(tableau.name(column))} column"
    return f"the lexicographic rule repeats the test with {what}, which gives {listed(values)}"


def _entering_reason(tableau: Tableau, move: Move, voice: Voice, w: Words) -> str:
    assert move.column is not None
    among = " among the columns that lower the artificials" * move.m_first
    if move.chosen:
        return f"{w.entering} enters, as chosen: its {voice.entry} {w.price} in {w.top} is {w.improving}."
    if move.rule == "bland":
        return (
            f"{w.entering} enters: {w.price} is the first {w.improving} {voice.entry} of {w.top}{among} (Bland's rule)."
        )
    if move.rule == "greatest-improvement":
        how = f"by {voice.num(move.scores[move.column])}" if move.scores else "without limit"
        reason = f"of the columns with a {w.improving} {voice.entry} in {w.top}, it improves {w.z} most, {how}"
    elif move.rule == "steepest-edge":
        reason = (
            f"of the columns with a {w.improving} {voice.entry} in {w.top}, it improves {w.z} most per unit length of"
            " its edge"
        )
        reason += _steepness(tableau, move, voice)
    else:
        with_m = any(isinstance(score, WithM) for score in (move.scores or {}).values())
        reason = (
            f"{w.price} is the most {w.improving} {voice.entry} of {w.top}{among}"
            + ", as M outweighs any number" * with_m
        )
    return f"{w.entering} enters: {reason}." + _tie(
        [tableau.name(j) for j in move.tied if j != move.column], "the leftmost is taken"
    )


def _leaving_reason(tableau: Tableau, move: Move, voice: Voice, w: Words) -> str:
    assert move.row is not None
    if move.chosen:
        return f"{w.leaving} leaves, as chosen: its {voice.rhs} {w.rhs} is negative."
    if move.rule in ("bland", "least-index"):
        return (
            f"{w.leaving} leaves: of the variables with a negative {voice.rhs}, it has the lowest index (Bland's rule)."
        )
    if move.rule == "greatest-improvement":
        how = f"by {voice.num(move.scores[move.row])}" if move.scores else "without limit"
        reason = f"of the {voice.row}s with a negative {voice.rhs}, its pivot moves {w.z} most, {how}"
    elif move.rule == "steepest-edge":
        reason = f"its {voice.rhs} {w.rhs} is the most negative for the length of its {voice.row}"
        reason += _steepness(tableau, move, voice)
    else:
        reason = f"{w.rhs} is the most negative {voice.rhs}"
    return f"{w.leaving} leaves: {reason}." + _tie(
        [tableau.name(tableau.basis[i]) for i in move.tied if i != move.row], "the topmost is taken"
    )


def _tie(others: list[str], how: str) -> str:
    return f" There is a tie with {names(others)}; {how}." if others else ""


def second_reason(tableau: Tableau, move: Move, voice: Voice) -> str:
    """For the half that the first one leads to, or for there being none."""
    w = Words(tableau, move.row, move.column, voice)
    if move.row is None:
        return (
            f"Nothing leaves: {w.entering} has no {voice.signed(1)} {voice.entry} in any constraint {voice.row}, so"
            " nothing stops it from growing."
        )
    if move.column is None:
        kind = "nonzero" if move.kind == "drive-out" else voice.signed(-1)
        return (
            f"Nothing can enter: that {voice.row} has no {kind} {voice.entry}, so {w.leaving} can never be brought"
            " to 0."
        )
    if move.kind == "drive-out":
        return f"{w.entering} enters: any nonzero {voice.entry} of that {voice.row} will do, and its {w.entry} is one."
    if move.kind == "limit":
        return (
            f"{w.leaving} leaves: this one pivot in the artificial constraint clears every {w.improving} {voice.entry}"
            f" from {w.top}."
        )
    if move.kind == "cross-row":
        return (
            f"{w.entering} enters: it is the first variable with a {voice.signed(-1)} {voice.entry} in that"
            f" {voice.row}."
        )
    if move.kind == "cross-column":
        return (
            f"{w.leaving} leaves: it is the first basic variable whose {voice.row} has a {voice.signed(1)}"
            f" {voice.entry} for {w.entering}."
        )
    return _ratio_reason(tableau, move, voice, w)


def _ratio_reason(tableau: Tableau, move: Move, voice: Voice, w: Words) -> str:
    assert move.test is not None and move.row is not None and move.column is not None
    dual = move.kind == "dual"
    k = move.column if dual else move.row
    ratio = voice.num(move.test.ratios[k])
    others = [
        tableau.name(other if dual else move.column if other == OWN_BOUND else tableau.basis[other])
        for other in move.test.best
        if other != k
    ]
    ways = {
        "bland": "Bland's rule takes the lowest index",
        "lexicographic": _lexicographic_reason(tableau, move, voice),
    }
    tie = _tie(
        others,
        "either will do" if move.chosen else ways.get(move.rule, f"the {'leftmost' if dual else 'topmost'} is taken"),
    )
    if dual and (move.rule == "least-index" or k not in move.test.best):
        which = "any" if move.chosen else "the first"
        return (
            f"{w.entering} enters: while {w.top} is not optimal, {which} {voice.signed(-1)} {voice.entry} of that"
            f" {voice.row} will do."
        )
    if dual:
        return (
            f"{w.entering} enters: {ratio} is the smallest ratio among the {voice.signed(-1)} {voice.entries} of that"
            f" {voice.row}.{tie}"
        )
    if move.row == OWN_BOUND:
        return (
            f"Nothing leaves: {w.entering} meets its own upper bound, {ratio}, before any basic variable meets a"
            f" bound.{tie}"
        )
    if tableau.entry(move.row, move.column) < 0:
        bound = voice.num(tableau.form.uppers[tableau.basis[move.row]])
        return (
            f"{w.leaving} leaves: it rises to its upper bound {bound} when {w.entering} is {ratio}, the smallest"
            f" ratio.{tie}"
        )
    if tableau.form.uppers:
        return (
            f"{w.leaving} leaves: it falls to 0 when {w.entering} is {ratio}, before any variable meets an upper"
            f" bound.{tie}"
        )
    return (
        f"{w.leaving} leaves: {ratio} is the smallest ratio among the {voice.signed(1)} {voice.entries} of that"
        f" column.{tie}"
    )


def reasons(tableau: Tableau, move: Move, voice: Voice) -> Iterator[str]:
    w = Words(tableau, move.row, move.column, voice)
    if move.illegal:
        yield f"{w.entering} enters and {w.leaving} leaves, against the rules."
        yield _damage(tableau, tableau.pivot(move.row or 0, move.column or 0), voice)
        return
    yield first_reason(tableau, move, voice)
    yield second_reason(tableau, move, voice)
    if move.kind in ("primal", "dual") and move.test and move.test.best and not move.test.ratios[move.test.best[0]]:
        if move.kind == "primal":
            yield f"This pivot is degenerate: the ratio is 0, so the basis changes but the point and {w.z} do not."
        elif move.column in move.test.best:
            yield f"This pivot is dual degenerate: the ratio is 0, so {w.z} does not move."
    elif move.kind == "primal" and move.test and len(set(move.test.best) - {OWN_BOUND}) > 1 and not tableau.form.uppers:
        yield f"The tie makes the next {voice.tableau} degenerate: a basic variable will be 0."


def _damage(before: Tableau, after: Tableau, voice: Voice) -> str:
    negative = {
        after.name(after.basis[i]): after.rhs(i) for i in after.negative_rows() if i not in before.negative_rows()
    }
    if negative:
        return f"Now {voice.values(negative)}, so the point is not feasible. Go back, or mend it by dual steps."
    if not before.improving() and after.improving():
        return (
            f"Now {voice.objective_row(after.objective)} is no longer optimal. Go back, or mend it by primal steps once"
            " the point is feasible."
        )
    z = after.objective.name
    return (
        f"That takes {name(z)} from {voice.num(before.value)} to {voice.num(after.value)}. Go back, or go on from here."
    )


def candidates_of(choice: Choice) -> list[str]:
    tableau = choice.position.tableau
    return [
        (
            tableau.name(k)
            if choice.column_first
            else tableau.objective.name
            if k < 0
            else tableau.name(tableau.basis[k])
        )
        for k in choice.candidates
    ]


def choice_reasons(choice: Choice, move: Move, voice: Voice) -> Iterator[str]:
    candidates = candidates_of(choice)
    if move.kind in ("cut", "branch"):
        yield (
            f"{names(candidates)} are fractional, and any of them will do. The rule takes the first,"
            f" {name(candidates[0])}."
            if candidates[1:]
            else f"Only {names(candidates)} is fractional and must be whole."
        )
    else:
        yield from reasons(choice.position.tableau, move, voice)


def row_operations(tableau: Tableau, row: int, column: int, voice: Voice) -> Grid:
    objective, entering, pivot = tableau.objective, name(tableau.name(column)), tableau.entry(row, column)
    if voice.style.dictionary:
        after = tableau.pivot(row, column)
        solved = voice.sum({after.name(j): -a for j, a in after.row(row).items() if j != column}, after.rhs(row), True)
        leaving = name(tableau.name(tableau.basis[row]))
        return formulas(f"solve the {leaving} line for {entering}, and put {solved} for it in the other lines")
    new = f"new{TIE}{entering}{TIE}row"
    lines = [(new, f"= old {name(tableau.name(tableau.basis[row]))} row ÷ {voice.factor(pivot)}")]
    label = (
        net(voice.style.holds)
        if voice.style.zj_row
        else "objective"
        if voice.splits(objective)
        else voice.label(objective)
    )
    others = [(label, voice.row_sign(objective) * tableau.price(column))]
    others += [(name(tableau.name(tableau.basis[i])), a) for i, a in tableau.column(column).items() if i != row]
    for label, a in others:
        if a:
            multiple = f"+ {voice.factor(-a)}" if a < 0 else f"- {voice.factor(a)}"
            lines.append((f"new {label} row", f"= old {label} row {multiple} × {new}"))
    return formulas(*lines)


def basic_solution(tableau: Tableau, voice: Voice) -> str:
    values = {tableau.name(j): x for j, x in sorted(tableau.values().items())} | {tableau.objective.name: tableau.value}
    rest = [tableau.name(j) for j in tableau.nonbasic]
    return f"The basic solution has {voice.values(values)}" + (
        f"; {names(rest)} {verb(rest, 'is', 'are')} 0." if rest else "."
    )
