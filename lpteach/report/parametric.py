"""A parametric sweep: the tableaus in the parameter, each critical value, and the table of intervals."""

from __future__ import annotations

from collections.abc import Iterator

from lpteach.analysis.parametric import Piece, Polynomial, Stage, Sweep, objective_polynomial
from lpteach.methods.ratio import RatioTest
from lpteach.methods.steps import Move
from lpteach.model.numbers import ZERO, parts, with_m
from lpteach.model.problem import Problem
from lpteach.model.tableau import Tableau
from lpteach.report.document import TIE, Block, Cell, Heading, name, say, table
from lpteach.report.moves import Words, second_reason
from lpteach.report.problems import between, standard
from lpteach.report.tableaus import ratios_in_words, tableau_grid
from lpteach.report.voice import Voice, capital


def polynomial(coefficients: Polynomial, voice: Voice, sign: int = 1) -> str:
    """Set as the tableau's other cells are: 165+3t/2."""
    constant, linear, square = (sign * a for a in (*coefficients, ZERO, ZERO, ZERO)[:3])
    start = voice.num(with_m(constant, linear)) if constant or linear or not square else ""
    return start + (
        "+" * bool(start and square > 0) + voice._replace(symbol=voice.symbol + "²").num(with_m(ZERO, square))
    ) * bool(square)


def _grid(tableau: Tableau, move: Move | None, voice: Voice) -> Block:
    corner = polynomial(objective_polynomial(tableau), voice, voice.corner_sign(tableau.objective))
    return tableau_grid(tableau, voice, move and move._replace(test=None), corner=corner)


def _stretch(piece: Piece | Stage, voice: Voice) -> str:
    if piece.status != "optimal" and piece.low != piece.high:
        return between(name(voice.symbol), piece.low, piece.high, voice).replace("≤", "<").replace("≥", ">")
    return (
        between(name(voice.symbol), piece.low, piece.high, voice)
        if (piece.low, piece.high) != (None, None)
        else f"every {name(voice.symbol)}"
    )


def _interval(pieces: list[Piece], k: int, voice: Voice) -> str:
    """An end belongs to the piece there that is optimal, or failing that, feasible."""
    piece, rank = pieces[k], ["optimal", "unbounded", "infeasible"].index
    if piece.low == piece.high:
        return _stretch(piece, voice)
    low, high = (
        (
            "<"
            if 0 <= other < len(pieces)
            and (rank(pieces[other].status) < rank(piece.status) or pieces[other].low == pieces[other].high)
            else "≤"
        )
        for other in (k - 1, k + 1)
    )
    t = name(voice.symbol)
    if piece.high is None:
        return f"{t}{TIE}{'>' if low == '<' else '≥'}{TIE}{voice.num(piece.low or 0)}"
    return (
        "" if piece.low is None else f"{voice.num(piece.low)}{TIE}{low}{TIE}"
    ) + f"{t}{TIE}{high}{TIE}{voice.num(piece.high)}"


def parametric_report(problem: Problem, sweep: Sweep, voice: Voice, show: str) -> Iterator[Block]:
    assert problem.parameter is not None
    voice = voice._replace(symbol=problem.parameter.name, split_m=False)
    if show == "steps":
        yield from _working(sweep.stages, voice)
    yield Heading("Answer")
    rows: list[tuple[str | Cell, ...]] = []
    for k, piece in enumerate(sweep.pieces):
        solution = [voice.num(x) for x in piece.solution.values()] if piece.solution else [""] * len(problem.variables)
        rows.append(
            (
                _interval(sweep.pieces, k, voice),
                *solution,
                piece.status if piece.objective is None else polynomial(piece.objective, voice),
            )
        )
    width = len(problem.variables)
    yield table(("Interval", *map(name, problem.names), name(problem.objective_name)), rows, bars=(0, width))
    yield say(
        "Each interval was confirmed by a fresh solve, with its proof, at a point inside it."
        if sweep.complete
        else "The limit on critical values was reached; the rest of the range is not covered."
    )


def _working(stages: list[Stage], voice: Voice) -> Iterator[Block]:
    t, first = name(voice.symbol), stages[0]
    form = first.tableau.form
    yield from standard(form, (), voice, objective=first.tableau.objective)
    start = (
        f"for very negative {t}"
        if first.low is None
        else f"at {voice.equals(voice.symbol, first.low)}, keeping {t} as a symbol,"
    )
    yield say(
        f"Solving {start} takes {len(first.pivots)} {'pivot' if len(first.pivots) == 1 else 'pivots'} and gives the"
        f" first {voice.tableau} below."
    )
    number = 0
    for stage, following in zip(stages, [*stages[1:], None]):
        onward = list(following.pivots) if following else []
        number += 1
        yield Heading(f"{capital(voice.tableau)} {number}: {_stretch(stage, voice)}", 3, number)
        yield _grid(stage.tableau, onward[0][1] if onward else None, voice)
        yield say(_holds(stage, voice), _critical(stage, voice), _pivot(*onward[0], voice) if onward else "")
        for tableau, move in onward[1:]:
            number += 1
            yield Heading(f"{capital(voice.tableau)} {number}", 3, number)
            yield _grid(tableau, move, voice)
            yield say(_pivot(tableau, move, voice))


def _holds(stage: Stage, voice: Voice) -> str:
    if stage.dead_end is None:
        return f"It is optimal for {_stretch(stage, voice)}."
    w = Words(stage.tableau, stage.dead_end.row, stage.dead_end.column, voice)
    if stage.status == "unbounded":
        return (
            f"Inside this interval it is feasible, and {w.entering} improves {w.z} with nothing to stop it: the problem"
            " is unbounded."
        )
    return (
        f"Inside this interval {w.leaving} is negative, and its {voice.row} has no {voice.signed(-1)} {voice.entry}:"
        " the problem is infeasible."
    )


def _critical(stage: Stage, voice: Voice) -> str:
    if stage.high is None or (stage.row, stage.column) == (None, None):
        return ""
    w = Words(stage.tableau, stage.row, stage.column, voice)
    what = (
        f"{w.leaving}{TIE}={TIE}{w.rhs}"
        if stage.row is not None
        else f"the {voice.entry} {w.price} for {w.entering} in {w.top}"
    )
    return f"At the critical value {voice.equals(voice.symbol, stage.high)}, {what} changes sign."


def _pivot(tableau: Tableau, move: Move, voice: Voice) -> str:
    w = Words(tableau, move.row, move.column, voice)
    assert move.test is not None
    # The sweep holds each number's value at the critical point where others hold the multiple of M.
    there = RatioTest({k: parts(ratio)[1] for k, ratio in move.test.ratios.items()}, move.test.best)
    dual = move.kind == "dual"
    if dual:
        first = f"{w.leaving}{TIE}={TIE}{w.rhs} is {'the most ' * (len(move.scores or ()) > 1)}negative, so it leaves"
    else:
        first = f"the {voice.entry} {w.price} for {w.entering} is {w.improving}, so {w.entering} enters"
    if move.rule == "least-index":
        return f"Just beyond the critical value, {first}. {second_reason(tableau, move, voice)}"
    chosen = move.column if dual else move.row
    tied = [k for k, ratio in there.ratios.items() if ratio == there.ratios[chosen or 0] and k != chosen]
    how = "the first is taken" if len(move.test.best) > 1 else "just beyond it this one is smaller"
    tie = f" There is a tie at the critical value, but {how}." * bool(tied)
    second = f"{w.entering} enters" if dual else f"{w.leaving} leaves"
    ratios = ratios_in_words(tableau, move._replace(test=there), voice)
    return f"Just beyond the critical value, {first}. {ratios} So {second}.{tie}"
