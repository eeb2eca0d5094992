"""A tableau as a grid, in the chosen style, with a move marked on it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from lpteach.methods.ratio import OWN_BOUND
from lpteach.methods.steps import Move
from lpteach.model.numbers import ZERO, Value, parts
from lpteach.model.tableau import Tableau
from lpteach.report.document import TIE, Cell, Grid, Role, name
from lpteach.report.voice import Voice, net

BLANK = Cell("")


class Top(NamedTuple):
    """The objective row, as zj - cj and z."""

    prices: Mapping[int, Value]
    value: Value


def first_written(tableau: Tableau) -> Top:
    """The objective row before it is priced out."""
    return Top({j: -tableau.objective.costs.get(j, ZERO) for j in tableau.columns}, tableau.objective.constant)


class _Line(NamedTuple):
    cost: Cell
    label: Cell
    z: Cell
    cells: list[Cell]
    rhs: Cell
    ratio: Cell = BLANK


def _role(move: Move | None, i: int | None, j: int | None) -> Role:
    in_row, in_column = (
        move is not None and i is not None and i == move.row,
        move is not None and j is not None and j == move.column,
    )
    return "pivot" if in_row and in_column else "leaving" if in_row else "entering" if in_column else ""


def _ratio(move: Move, k: int, chosen: int | None, voice: Voice) -> Cell:
    assert move.test is not None
    if k not in move.test.ratios:
        return Cell("·", "muted")
    return Cell(voice.num(move.test.ratios[k]), "best" if k == chosen else "ratio")


def tableau_grid(
    tableau: Tableau, voice: Voice, move: Move | None = None, top: Top | None = None, corner: str = ""
) -> Grid:
    """`corner` stands in for the objective's value where that is no plain number."""
    objective, style, columns = tableau.objective, voice.style, tableau.columns
    top = top or Top({j: tableau.price(j) for j in columns}, ZERO if corner else tableau.value)
    if style.dictionary:
        return _dictionary(tableau, voice, move, top, corner)
    zero, flip = voice.num(0), voice.flip(objective)
    tested = move if move and move.test and move.test.ratios else None
    by_column = tested is not None and tested.kind == "dual"
    by_row = tested is not None and not by_column

    def cost(j: int) -> Cell:
        return Cell(voice.num(flip * objective.costs.get(j, ZERO)), "muted")

    names = [Cell(name(tableau.name(j)), "entering-head" if _role(move, None, j) else "head") for j in columns]
    head = [
        _Line(
            Cell("cB", "head"),
            Cell("Basic", "head"),
            Cell(voice.label(objective), "head"),
            names,
            Cell("RHS", "head"),
            Cell("ratio", "head"),
        )
    ]
    if style.costs:
        head.insert(0, _Line(BLANK, Cell("cj", "muted"), BLANK, [cost(j) for j in columns], BLANK))
    body = []
    for i, basic in enumerate(tableau.basis):
        row = tableau.row(i)
        cells = [Cell(voice.num(row[j]) if j in row else zero, _role(move, i, j)) for j in columns]
        role = _role(move, i, None)
        label = Cell(name(tableau.name(basic)), "leaving-label" if role else "")
        ratio = _ratio(tested, i, tested.row, voice) if tested and by_row else BLANK
        body.append(
            _Line(
                cost(basic) if style.costs else BLANK,
                label,
                Cell(zero, role),
                cells,
                Cell(voice.num(tableau.rhs(i)), role),
                ratio,
            )
        )
    tops = _objective_lines(tableau, voice, move, top, corner)
    groups = [head, tops, body] if style.objective_row == "top" else [head, body, tops]
    if tested and by_column:
        groups.append(
            [
                _Line(
                    BLANK,
                    Cell("ratio", "muted"),
                    BLANK,
                    [_ratio(tested, j, tested.column, voice) for j in columns],
                    BLANK,
                )
            ]
        )
    return _arranged([group for group in groups if group], voice, by_row)


def _objective_lines(tableau: Tableau, voice: Voice, move: Move | None, top: Top, corner: str) -> list[_Line]:
    objective, style, columns = tableau.objective, voice.style, tableau.columns
    sign, value = voice.row_sign(objective), voice.corner_sign(objective) * top.value
    z = Cell(voice.num(sign * voice.corner_sign(objective)))

    def line(label: str, values: list[Value], rhs: str, z: Cell = z) -> _Line:
        return _Line(
            BLANK,
            Cell(label),
            z,
            [Cell(voice.num(x), _role(move, None, j)) for j, x in zip(columns, values)],
            Cell(rhs),
        )

    prices = [sign * top.prices[j] for j in columns]
    label, lines = voice.label(objective), []
    if style.zj_row:
        flip = voice.flip(objective)
        lines.append(
            line(
                "zj",
                [flip * (top.prices[j] + objective.costs.get(j, ZERO)) for j in columns],
                corner or voice.num(value),
            )
        )
        return [*lines, line(net(style.holds), prices, "")]
    if voice.splits(objective):
        return [
            line(text, [parts(x)[k] for x in prices], voice.num(parts(value)[k]), Cell(voice.num(0)) if k else z)
            for k, text in enumerate((label, name("M")))
        ]
    return [line(label, prices, corner or voice.num(value))]


def _arranged(groups: list[list[_Line]], voice: Voice, with_ratios: bool) -> Grid:
    style = voice.style

    def parts_of(line: _Line) -> list[list[Cell]]:
        labels = [line.cost] * style.costs + [line.label]
        numbers = [line.z] * (style.z_column == "first") + line.cells + [line.z] * (style.z_column == "last")
        middle = [[line.rhs], numbers] if style.rhs == "left" else [numbers, [line.rhs]]
        return (
            [labels, *middle] if style.basis == "left" else [*([[line.cost]] * style.costs), *middle, [line.label]]
        ) + [[line.ratio]] * with_ratios

    rows = tuple(tuple(cell for part in parts_of(line) for cell in part) for group in groups for line in group)
    ends = _running([len(part) for part in parts_of(groups[0][0])])
    label = int(style.costs) if style.basis == "left" else ends[-1 - with_ratios]
    return Grid(
        rows, (label,), ends[:-1], _running([len(group) for group in groups])[:-1], (0,) * style.costs + (label,)
    )


def _running(sizes: list[int]) -> tuple[int, ...]:
    return tuple(sum(sizes[: k + 1]) - 1 for k in range(len(sizes)))


def _dictionary(tableau: Tableau, voice: Voice, move: Move | None, top: Top, corner: str) -> Grid:
    objective = tableau.objective
    columns = [j for j in tableau.columns if j not in tableau.basis or top.prices[j]]

    def line(label: Cell, constant: str, terms: Mapping[int, Value], i: int | None) -> tuple[Cell, ...]:
        cells = (
            Cell(voice.term(terms[j], name(tableau.name(j)), False), _role(move, i, j)) if terms.get(j) else BLANK
            for j in columns
        )
        return label, Cell("="), Cell(constant, _role(move, i, None)), *cells

    body = [
        line(
            Cell(name(tableau.name(basic)), "leaving-label" if _role(move, i, None) else ""),
            voice.num(tableau.rhs(i)),
            {j: -a for j, a in tableau.row(i).items() if j != basic},
            i,
        )
        for i, basic in enumerate(tableau.basis)
    ]
    flip = voice.flip(objective)
    last = line(
        Cell(voice.label(objective)),
        corner or voice.num(flip * top.value),
        {j: -flip * top.prices[j] for j in columns},
        None,
    )
    arrow = (
        [(BLANK,) * 3 + tuple(Cell("", "entering-head") if j == move.column else BLANK for j in columns)]
        if move and move.column is not None
        else []
    )
    rows = [last, *body] if voice.style.objective_row == "top" else [*body, last]
    rule = len(arrow) + (0 if voice.style.objective_row == "top" else len(body) - 1)
    return Grid(tuple(arrow + rows), rules=(rule,) if body else (), formulas=True)


def ratios_in_words(tableau: Tableau, move: Move, voice: Voice) -> str:
    """For a dictionary or the tutor, where no column of ratios is drawn."""
    if not move.test or not move.test.ratios:
        return ""
    owner = {
        k: k if move.kind == "dual" else move.column if k == OWN_BOUND else tableau.basis[k] for k in move.test.ratios
    }
    return (
        ("The ratios are " if len(owner) > 1 else "The only ratio is ")
        + ", ".join(
            f"{voice.num(ratio)}{TIE}for{TIE}{name(tableau.name(owner[k] or 0))}"
            for k, ratio in move.test.ratios.items()
        )
        + "."
    )
