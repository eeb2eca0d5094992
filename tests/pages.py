"""A simulated student: works a problem with plain fractions, in any layout, and can make one slip."""

import random
from fractions import Fraction as F
from math import lcm
from typing import NamedTuple


class Table(NamedTuple):
    columns: list
    basis: list
    rows: list  # each ends with its right-hand side
    top: list  # zj - cj and z, each as (multiple of M, plain part)
    label: str
    multiple: int = 1  # of the objective row


class Slip(NamedTuple):
    tableau: int
    row: int  # -1 for the objective row
    column: int
    carried: bool


def problem_text(rng, method):
    n, m = rng.randint(2, 3), rng.randint(2, 3)
    kinds = {"primal": ["<="], "dual": [">=", ">=", "<="], "generalized": ["<=", ">="]}.get(method, ["<=", ">=", "="])
    rows = [
        ([F(rng.choice([-1, 0, 1, 1, 2, 3, 4])) for _ in range(n)], rng.choice(kinds), F(rng.randint(1, 12)))
        for _ in range(m)
    ]
    sense = "min" if method == "dual" else "max" if method in ("primal", "generalized") else rng.choice(["max", "min"])
    costs = [F(rng.randint(1, 9)) for _ in range(n)]

    def total(values):
        return " + ".join(f"{a} x{j + 1}" for j, a in enumerate(values))

    lines = [
        f"{sense} {total(costs)}",
        *(f"{total(a)} {relation} {b}" for a, relation, b in rows),
        "all variables >= 0",
    ]
    return "\n".join(lines), (sense, costs, rows)


def _priced(costs, columns, basis, rows):
    def part(k, j):
        own = costs.get(columns[j], (0, 0))[k] if j < len(columns) else 0
        return sum(costs.get(name, (0, 0))[k] * row[j] for name, row in zip(basis, rows)) - F(own)

    return [(part(0, j), part(1, j)) for j in range(len(columns) + 1)]


def _pivot(t, i, j):
    unit = [a / t.rows[i][j] for a in t.rows[i]]
    rows = [unit if k == i else [a - row[j] * b for a, b in zip(row, unit)] for k, row in enumerate(t.rows)]
    top = [(a[0] - t.top[j][0] * b, a[1] - t.top[j][1] * b) for a, b in zip(t.top, unit)]
    return t._replace(basis=[t.columns[j] if k == i else name for k, name in enumerate(t.basis)], rows=rows, top=top)


def _slipped(t, slip):
    rows, top = [list(row) for row in t.rows], list(t.top)
    if slip.row < 0:
        top[slip.column] = (top[slip.column][0], top[slip.column][1] + 1)
    else:
        rows[slip.row][slip.column] += 1
    return t._replace(rows=rows, top=top)


def _move(rng, t, sign):
    """Any legal pivot, or None."""
    width, negative = len(t.columns), [i for i, row in enumerate(t.rows) if row[-1] < 0]
    if negative:
        i = rng.choice(negative)
        ratios = {
            j: abs(t.top[j][1] / t.rows[i][j]) for j in range(width) if t.rows[i][j] < 0 and t.columns[j] not in t.basis
        }
        return (i, rng.choice([j for j in ratios if ratios[j] == min(ratios.values())])) if ratios else None
    improving = [j for j in range(width) if (-sign * t.top[j][0], -sign * t.top[j][1]) > (0, 0)]
    improving = [j for j in improving if t.columns[j] not in t.basis]
    improving = [j for j in improving if t.top[j][0]] or improving
    if not improving:
        return None
    j = rng.choice(improving)
    ratios = {i: row[-1] / row[j] for i, row in enumerate(t.rows) if row[j] > 0}
    return (rng.choice([i for i in ratios if ratios[i] == min(ratios.values())]), j) if ratios else None


def work(seed, data, method, slip=None):
    """The tableaus, or None if the work runs too long or leaves an artificial basic at zero."""
    rng, (sense, costs, constraints) = random.Random(seed), data
    stem, spare = rng.choice([("s", "a"), ("u", "R"), ("w", "A")])
    names, added, basis, sign = [f"x{j + 1}" for j in range(len(costs))], [], [], 1 if sense == "max" else -1
    scales = [-1 if relation == ">=" and method in ("dual", "generalized") else 1 for _, relation, _ in constraints]
    for i, (_, relation, _) in enumerate(constraints):
        added += [(f"{stem}{i + 1}", i, -scales[i] if relation == ">=" else 1)] * (relation != "=")
        added += [(f"{spare}{i + 1}", i, 1)] * (relation != "<=" and scales[i] > 0)
        basis.append(added[-1][0])
    columns, artificials = names + [name for name, _, _ in added], [name for name, _, _ in added if name[0] == spare]
    rows = [
        [k * x for x in a] + [F(entry * (row == i)) for _, row, entry in added] + [k * b]
        for i, ((a, _, b), k) in enumerate(zip(constraints, scales))
    ]
    real = {name: (0, c) for name, c in zip(names, costs)}
    first_phase = method == "two-phase" and bool(artificials)
    goal = dict.fromkeys(artificials, (0, 1)) if first_phase else real | dict.fromkeys(artificials, (-sign, 0))
    t, tables = Table(columns, basis, rows, _priced(goal, columns, basis, rows), "w" if first_phase else "z"), []
    while len(tables) < 12:
        here = slip and slip.tableau == len(tables) + 1
        tables.append(_slipped(t, slip) if here else t)
        t = tables[-1] if here and slip.carried else t
        if move := _move(rng, t, -1 if t.label == "w" else sign):
            t = _pivot(t, *move)
        elif t.label == "z" or any(name in artificials and row[-1] for name, row in zip(t.basis, t.rows)):
            return tables
        elif set(t.basis) & set(artificials):
            return None
        else:
            kept = [j for j, name in enumerate([*columns, ""]) if name not in artificials]
            rows, columns = [[row[j] for j in kept] for row in t.rows], [columns[j] for j in kept[:-1]]
            t = Table(columns, t.basis, rows, _priced(real, columns, t.basis, rows), "z")
    return None


def without_fractions(t):
    """Each row times its common denominator."""
    rows = [[a * lcm(*(b.denominator for b in row)) for a in row] for row in t.rows]
    k = lcm(*(a.denominator for _, a in t.top))
    return t._replace(rows=rows, top=[(0, k * a) for _, a in t.top], multiple=k)


class Layout(NamedTuple):
    form: str
    row_sign: int
    corner_sign: int
    top_first: bool
    rhs_first: bool
    z_column: bool
    labels: bool
    headings: int  # 0 has neither the corner nor the last heading
    decimals: bool


def any_layout(rng):
    form = rng.choice(["spaces", "spaces", "tabs", "bars", "commas", "semicolons", "markdown", "latex", "dictionary"])
    flip = rng.choice([1, -1])
    if form == "dictionary":
        return Layout(form, -flip, flip, rng.random() < 0.5, False, False, True, 2, False)
    headings = rng.choice([0, 1, 2, 2, 2])
    chance = [rng.random() < p for p in (0.5, 0.2 * (headings == 2), 0.2, 0.85)]
    return Layout(form, flip, rng.choice([flip, flip, -flip]), *chance, headings, rng.random() < 0.15)


def page(seed, tables, layout):
    rng, lines = random.Random(seed), []
    order = (
        rng.sample(range(len(tables[0].rows)), len(tables[0].rows))
        if rng.random() < 0.3
        else range(len(tables[0].rows))
    )

    def number(a):
        if layout.decimals and a.denominator > 1:
            return f"{float(a):.4f}"
        return (
            f"{'-' * (a < 0)}\\frac{{{abs(a.numerator)}}}{{{a.denominator}}}"
            if layout.form == "latex" and a.denominator > 1
            else str(a)
        )

    def pair(a, sign):
        return number(sign * a[1]) if not a[0] else f"({sign * a[0]})M{'+' * (sign * a[1] >= 0)}{sign * a[1]}"

    for k, t in enumerate(tables, 1):
        top = [pair(a, layout.row_sign) for a in t.top[:-1]] + [pair(t.top[-1], layout.corner_sign)]
        lines += [rng.choice(["", f"Tableau {k}", f"\nIteration {k - 1}:", "\nNow we pivot again."])]
        if layout.form == "dictionary":
            body = [
                f"{t.basis[i]} = {t.rows[i][-1]}"
                + "".join(f" {'-+'[a < 0]} {abs(a)} {x}" for x, a in zip(t.columns, t.rows[i]) if a and x != t.basis[i])
                for i in order
            ]
            goal = f"{'-' * (layout.corner_sign < 0)}{t.label} = {top[-1]}" + "".join(
                f" + ({a}){x}" for x, a in zip(t.columns, top) if a != "0"
            )
            lines += [goal, *body] if layout.top_first else [*body, goal]
            continue

        def row(label, z, cells):
            numbers = [z] * layout.z_column + cells[:-1]
            return [label] * layout.labels + ([cells[-1], *numbers] if layout.rhs_first else [*numbers, cells[-1]])

        head = row("Basic" if layout.headings == 2 else "", t.label, [*t.columns, ["", "b", "RHS"][layout.headings]])
        body, goal = (
            [row(t.basis[i], "0", list(map(number, t.rows[i]))) for i in order],
            row(t.label, str(t.multiple), top),
        )
        grid = [head, goal, *body] if layout.top_first else [head, *body, goal]
        separator = {
            "spaces": "  ",
            "tabs": "\t",
            "bars": " | ",
            "commas": ",",
            "semicolons": ";",
            "markdown": " | ",
            "latex": " & ",
        }[layout.form]
        texts = [separator.join(cells) for cells in grid]
        if layout.form == "markdown":
            texts = [f"| {text} |" for text in (texts[0], " | ".join(["---"] * len(head)), *texts[1:])]
        lines += (
            ["\\begin{array}{c|c}", *(text + " \\\\ \\hline" for text in texts), "\\end{array}"]
            if layout.form == "latex"
            else texts
        )
    return "\n".join(lines) + "\n"
