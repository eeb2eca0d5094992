"""The five pivot rules, each in its primal and its dual form. Remaining ties go to the leftmost or topmost."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from lpteach.methods.game import Position
from lpteach.methods.ratio import OWN_BOUND, RatioTest, dual_test, primal_test
from lpteach.methods.steps import Kind, Move
from lpteach.model.numbers import ONE, ZERO, Value, parts, with_m


def rule_in_force(at: Position) -> str:
    return "bland" if at.cycled else at.rule


def anchor(at: Position, kind: Kind) -> tuple[int, ...]:
    return at.anchor[1] if at.anchor and at.anchor[0] == kind else at.tableau.basis


def primal_move(at: Position, columns: Sequence[int]) -> Move:
    """The rule's choice among these improving columns."""
    if rule_in_force(at) == "bland":
        return with_leaving(at, columns[0])
    tableau = at.tableau
    return _best(at, columns, tableau.gain, lambda j: tableau.column(j).values(), ONE, with_leaving)


def dual_move(at: Position, rows: Sequence[int]) -> Move:
    """The rule's choice among these rows with negative right-hand sides."""
    tableau = at.tableau
    if rule_in_force(at) == "bland":
        return with_entering(at, min(rows, key=tableau.basis.__getitem__))
    return _best(at, rows, lambda i: -tableau.rhs(i), lambda i: tableau.row(i).values(), ZERO, with_entering)


def _best(
    at: Position,
    candidates: Sequence[int],
    rate: Callable[[int], Value],
    entries: Callable[[int], Iterable[Fraction]],
    own_length: Fraction,
    complete: Callable[[Position, int], Move],
) -> Move:
    scores: dict[int, Value] = {}
    for k in candidates:
        scores[k] = rate(k)
        if at.rule == "steepest-edge":
            # Squared, to stay exact; each part keeps its sign so that a + bM still compares rightly.
            length = sum((a * a for a in entries(k)), own_length)
            constant, m = parts(scores[k])
            scores[k] = with_m(constant * abs(constant) / length, m * abs(m) / length)
        elif at.rule == "greatest-improvement":
            move = complete(at, k)
            assert move.test is not None
            if not move.test.best:
                return move
            scores[k] = scores[k] * move.test.ratios[move.test.best[0]]
    most = max(scores.values())
    tied = tuple(k for k, score in scores.items() if score == most)
    return complete(at, tied[0])._replace(scores=scores, tied=tied)


def with_leaving(at: Position, column: int) -> Move:
    """The ratio test for an entering column, its ties broken by the rule."""
    tableau, rule = at.tableau, rule_in_force(at)
    test = primal_test(tableau, column)
    row, decider = test.best[0] if test.best else None, None
    if len(test.best) > 1 and rule == "bland":
        row = min(test.best, key=lambda i: column if i == OWN_BOUND else tableau.basis[i])
    elif len(test.best) > 1 and rule == "lexicographic":
        row, decider = _lexicographic(
            test,
            anchor(at, "primal"),
            lambda i, k: ZERO if i == OWN_BOUND else tableau.entry(i, k) / tableau.entry(i, column),
        )
    return Move("primal", row, column, rule, test, decider=decider)


def with_entering(at: Position, row: int) -> Move:
    """The dual ratio test for a leaving row, its ties broken by the rule."""
    tableau, rule = at.tableau, rule_in_force(at)
    test = dual_test(tableau, row)
    column, decider = test.best[0] if test.best else None, None
    if test.best and at.cycled and tableau.improving():
        # Without dual feasibility the ratios guarantee nothing; the least index alone does.
        return Move("dual", row, min(test.ratios), "least-index", test)
    if len(test.best) > 1 and not at.cycled and (at.order or rule == "lexicographic"):
        rule, start = "lexicographic", set(anchor(at, "dual"))
        where = {j: i for i, j in enumerate(tableau.basis)}
        sign = -1 if at.order else 1

        def change(j: int, k: int) -> Fraction:
            moved = -tableau.entry(where[k], j) if k in where else Fraction(j == k)
            return sign * moved / -tableau.entry(row, j)

        column, decider = _lexicographic(test, at.order or [k for k in tableau.columns if k not in start], change)
    return Move("dual", row, column, rule, test, decider=decider)


def _lexicographic(
    test: RatioTest, reference: Iterable[int], ratio: Callable[[int, int], Fraction]
) -> tuple[int, tuple[int, dict[int, Fraction]] | None]:
    """The winner, and the column of reference that left it alone, with the ratios there."""
    tied = list(test.best)
    for k in reference:
        ratios = {candidate: ratio(candidate, k) for candidate in tied}
        least = min(ratios.values())
        tied = [candidate for candidate in tied if ratios[candidate] == least]
        if len(tied) == 1:
            return tied[0], (k, ratios)
    return tied[0], None
