"""An iteration of the revised method: B, its inverse, and only the rows and columns that the pivot needs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lpteach.analysis import inverses
from lpteach.analysis.inverses import Matrix
from lpteach.methods.steps import Move, Pivoted
from lpteach.model.numbers import ZERO, Value
from lpteach.model.tableau import Tableau
from lpteach.report.document import TIE, Beside, Block, Cell, Grid, Role, formulas, name, say, table
from lpteach.report.voice import Voice, listed, net


def matrix(rows: Sequence[Sequence[Value]], voice: Voice, bar: int | None = None) -> Grid:
    cells = tuple((Cell(""), *(Cell(voice.num(a)) for a in row), Cell("")) for row in rows)
    return Grid(cells, (), (0, *([bar] if bar else []), len(rows[0])), labels=(), matrix=True)


def _beside(voice: Voice, *parts: tuple[str, Matrix]) -> Beside:
    return Beside(tuple((caption, matrix(rows, voice)) for caption, rows in parts))


def iteration(
    tableau: Tableau, move: Move | None, previous: Pivoted | None, how: str | None, voice: Voice
) -> Iterator[Block]:
    form, objective, rows = tableau.form, tableau.objective, inverses.rows_in_play(tableau)
    basis = ", ".join(name(tableau.name(j)) for j in tableau.basis)
    if rows:
        columns, inverse = inverses.basis_matrix(tableau), inverses.inverse(tableau)
        yield say(f"B holds the columns of the basis ({basis}).")
        yield _beside(voice, ("B", columns), ("B⁻¹", inverse))
        if how and columns != inverses.identity(len(rows)):
            yield from _derivation(
                how, columns, previous if previous and previous.after.basis == tableau.basis else None, voice
            )
    multipliers = tableau.multipliers()
    values = voice.vector(map(tableau.rhs, range(len(rows))))
    yield formulas(
        ("xB", f"= B⁻¹ b = B⁻¹ {voice.vector(form.rows[i].rhs for i in rows)} = {values}"),
        (
            "y",
            (
                f"= cB B⁻¹ = {voice.vector(objective.costs.get(j, ZERO) for j in tableau.basis)} B⁻¹ ="
                f" {voice.vector(multipliers[i] for i in rows)}"
            ),
        ),
        (
            name(objective.name),
            (
                f"= cB xB{' + ' + voice.factor(objective.constant) if objective.constant else ''} ="
                f" {voice.num(tableau.value)}"
            ),
        ),
    )
    if tableau.nonbasic:
        yield _pricing(tableau, move, voice)
    if move and move.column is not None and rows:
        yield _ratio_test(tableau, move, move.column, voice)


def _pricing(tableau: Tableau, move: Move | None, voice: Voice) -> Grid:
    objective, columns = tableau.objective, tableau.nonbasic
    sign = voice.row_sign(objective)

    def line(label: str, values: list[Value]) -> tuple[Cell, ...]:
        return Cell(label), *(
            Cell(voice.num(x), "entering" if move and j == move.column else "") for j, x in zip(columns, values)
        )

    costs = [objective.costs.get(j, ZERO) for j in columns]
    head = (
        Cell("Pricing", "head"),
        *(Cell(name(tableau.name(j)), "entering-head" if move and j == move.column else "head") for j in columns),
    )
    lines = (
        line("zj = y aj", [tableau.price(j) + cost for j, cost in zip(columns, costs)]),
        line("cj", costs),
        line(
            (
                f"{net('zj-cj' if sign > 0 else 'cj-zj')} ({voice.objective_row(objective)[4:]})"
                if not voice.style.zj_row
                else net(voice.style.holds)
            ),
            [sign * tableau.price(j) for j in columns],
        ),
    )
    return Grid((head, *lines), bars=(0,), rules=(0, 2))


def _ratio_test(tableau: Tableau, move: Move, column: int, voice: Voice) -> Grid:
    ratios = move.test.ratios if move.test and move.kind != "dual" else {}
    lines: list[tuple[str | Cell, ...]] = []
    for i, j in enumerate(tableau.basis):
        roles: tuple[Role, Role, Role, Role] = (
            ("leaving-label", "leaving", "pivot", "best") if i == move.row else ("", "", "entering", "ratio")
        )
        texts = (name(tableau.name(j)), voice.num(tableau.rhs(i)), voice.num(tableau.entry(i, column)))
        lines.append(
            (*map(Cell, texts, roles), Cell(voice.num(ratios[i]), roles[3]) if i in ratios else Cell("·", "muted"))
        )
    return table(("Basic", "xB", f"B⁻¹{TIE}a({name(tableau.name(column))})", "ratio"), lines, bars=(0, 2))


def _derivation(how: str, columns: Matrix, previous: Pivoted | None, voice: Voice) -> Iterator[Block]:
    size = len(columns)
    if how == "adjoint":
        determinant, adjugate = inverses.adjugate(columns)
        yield say(
            f"The adjoint is the transposed matrix of cofactors, and det{TIE}B{TIE}={TIE}{voice.num(determinant)}. So"
            f" B⁻¹ is adj{TIE}B ÷ {voice.factor(determinant)}."
        )
        yield _beside(voice, ("adj B", adjugate))
    elif how == "lu":
        swaps, lower, upper, lower_inverse, upper_inverse = inverses.lu(columns)
        swapped = (
            f"P swaps rows {listed([f'{i + 1} with {k + 1}' for i, k in swaps])}. Then PB = LU, so B⁻¹ = U⁻¹ L⁻¹ P."
        )
        yield say(swapped if swaps else "Elimination gives B = LU, so B⁻¹ = U⁻¹ L⁻¹.")
        yield _beside(voice, ("L", lower), ("U", upper))
        yield _beside(voice, ("U⁻¹", upper_inverse), ("L⁻¹", lower_inverse))
    elif how == "product-form" and previous and previous.move.row is not None and previous.move.column is not None:
        before, row = previous.tableau, previous.move.row
        eta = inverses.eta_matrix([before.entry(i, previous.move.column) for i in range(size)], row)
        yield say(
            f"B⁻¹ is E times the last inverse. E is the identity but for column {row + 1}, which holds 1 ÷ pivot in the"
            " pivot row and -entry ÷ pivot in the others."
        )
        yield _beside(voice, ("E", eta), ("last B⁻¹", inverses.inverse(before)))
    elif how == "product-form":
        stages = list(inverses.gauss_jordan(columns))
        order = [
            part
            for k, swapped_row, _, _ in reversed(stages)
            for part in (f"E{k + 1}", *[f"P{k + 1},{swapped_row + 1}"] * (swapped_row != k))
        ]
        yield say(
            f"Bringing in B's columns one at a time gives B⁻¹ = {' '.join(order)}"
            + (", where each P swaps two rows." if any("P" in part for part in order) else ".")
        )
        yield _beside(voice, *((f"E{k + 1}", eta) for k, _, eta, _ in stages))
    else:
        yield say("Gauss-Jordan elimination turns [B | I] into [I | B⁻¹], one column at a time.")
        start = [left + right for left, right in zip(columns, inverses.identity(size))]
        parts = [("[B | I]", start)] + [
            (f"column {k + 1}" + f", after swapping rows {k + 1} and {i + 1}" * (i != k), work)
            for k, i, _, work in inverses.gauss_jordan(columns)
        ]
        yield Beside(tuple((caption, matrix(work, voice, size)) for caption, work in parts))
