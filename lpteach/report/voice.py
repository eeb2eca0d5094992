"""How numbers, formulas and lists are put, and how the chosen style speaks of a tableau."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from lpteach.model.diagnostics import printable
from lpteach.model.form import Objective
from lpteach.model.numbers import ZERO, Value, WithM, decimal_places, exact, rounded, size
from lpteach.model.problem import Constraint, Point, Problem
from lpteach.report.document import TIE, name, numeral
from lpteach.report.styles import Style

SIGNS = {"<=": "≤", ">=": "≥", "=": "="}


class Voice(NamedTuple):
    style: Style = Style()
    decimals: int | None = None
    explain: bool = False
    split_m: bool = False
    trimmed: bool = False  # decimals lose their trailing zeros
    symbol: str = "M"  # a parametric tableau holds its parameter where others hold M

    def num(self, value: Value | int) -> str:
        value = Fraction(value) if isinstance(value, int) else value
        symbol = printable(self.symbol)
        text = exact(value, symbol) if self.decimals is None else rounded(value, self.decimals, symbol)
        return numeral(text.rstrip("0") if self.trimmed and "." in text else text)

    def factor(self, value: Value) -> str:
        """In brackets where a sign would otherwise meet another."""
        return f"({self.num(value)})" if value < 0 or (isinstance(value, WithM) and value.plain) else self.num(value)

    def decimal(self, value: Value) -> str:
        """`= 4.5` or `≈ 138.889` for a fraction; nothing for a whole number."""
        if isinstance(value, WithM) or value.denominator == 1 or self.decimals is not None:
            return ""
        places = decimal_places(value)
        if places is not None and places <= 6:
            return f"={TIE}{numeral(rounded(value, places))}"
        zeros = max(0, (value.denominator.bit_length() - abs(value.numerator).bit_length()) * 3 // 10)
        return f"≈{TIE}{numeral(rounded(value, 3 + zeros))}" if zeros < 30 else ""

    def equals(self, variable: str, value: Value | int) -> str:
        return f"{name(variable)}{TIE}={TIE}{self.num(value)}"

    def optimum(self, problem: Problem, value: Fraction) -> str:
        return f"the {problem.sense}imum is {self.equals(problem.objective_name, value)} {self.decimal(value)}".rstrip()

    def values(self, point: Mapping[str, Value]) -> str:
        return ", ".join(self.equals(variable, x) for variable, x in point.items())

    def vector(self, values: Iterable[Value]) -> str:
        return "(" + ", ".join(map(self.num, values)) + ")"

    def term(self, a: Value, variable: str, first: bool) -> str:
        """`3x1`, `- 2/3 x2` or `+ (3+2M)x1`. `variable` is marked text, or empty for a constant."""
        if isinstance(a, WithM) and a.plain:
            number = f"({self.num(a)})" if variable or not first else self.num(a)
            return ("" if first else "+" + TIE) + number + variable
        sign = ("-" if a < 0 else "") if first else ("-" if a < 0 else "+") + TIE
        number = "" if size(a) == 1 and variable else self.num(size(a))
        close = number[1:-1].isdigit() and not variable[2:3].isalpha() and variable[1:2] not in "eE"
        return sign + number + (TIE if number and variable and not close else "") + variable

    def sum(self, terms: Mapping[str, Value], constant: Value = ZERO, constant_first: bool = False) -> str:
        parts = [(a, name(variable)) for variable, a in terms.items() if a]
        if constant or not parts:
            parts.insert(0 if constant_first else len(parts), (constant, ""))
        return " ".join(self.term(a, variable, not k) for k, (a, variable) in enumerate(parts))

    def constraint(self, row: Constraint) -> str:
        return f"{self.sum(row.coefficients)}{TIE}{SIGNS[row.relation]}{TIE}{self.num(row.rhs)}"

    def point(self, point: Point) -> str:
        return f"({', '.join(map(name, point))}){TIE}= {self.vector(point.values())}"

    def flip(self, objective: Objective) -> int:
        """-1 where the style shows a minimum as the maximum of its negative."""
        return -1 if self.style.min_as_max and objective.sense == "min" else 1

    def row_sign(self, objective: Objective) -> int:
        """The objective row shows this times zj - cj."""
        return self.flip(objective) * (1 if self.style.holds == "zj-cj" else -1)

    def corner_sign(self, objective: Objective) -> int:
        return self.flip(objective) * (1 if self.style.corner == "z" else -1)

    def label(self, objective: Objective) -> str:
        return "-" * (self.corner_sign(objective) < 0) + name(objective.name)

    def objective_row(self, objective: Objective) -> str:
        if self.style.zj_row:
            return f"the {net(self.style.holds)} row"
        if self.splits(objective):
            return f"the {self.label(objective)} row plus M times the M row"
        return f"the {self.label(objective)} {self.row}"

    def splits(self, objective: Objective) -> bool:
        return self.split_m and any(isinstance(cost, WithM) for cost in objective.costs.values())

    def improving(self, objective: Objective) -> str:
        """The sign that an improving entry of the objective row shows."""
        return "negative" if self.row_sign(objective) * objective.direction > 0 else "positive"

    def signed(self, sign: int) -> str:
        """What a constraint entry of this sign looks like: a dictionary shows the opposite."""
        return "positive" if (sign > 0) != self.style.dictionary else "negative"

    def shown(self, entry: Fraction) -> str:
        return self.num(-entry if self.style.dictionary else entry)

    @property
    def tableau(self) -> str:
        return "dictionary" if self.style.dictionary else "tableau"

    @property
    def row(self) -> str:
        return "line" if self.style.dictionary else "row"

    @property
    def rhs(self) -> str:
        return "constant" if self.style.dictionary else "right-hand side"

    @property
    def entry(self) -> str:
        return "coefficient" if self.style.dictionary else "entry"

    @property
    def entries(self) -> str:
        return "coefficients" if self.style.dictionary else "entries"


def net(holds: str) -> str:
    return f"{holds[:2]}{TIE}-{TIE}{holds[3:]}"


def row_label(row: Constraint) -> str:
    return f"({printable(row.name)})"


def listed(items: Sequence[str], word: str = "and", most: int = 12) -> str:
    if len(items) > most:
        return ", ".join(items[:most]) + f" {word} {len(items) - most:,} more"
    return "".join(items) if len(items) < 2 else f"{', '.join(items[:-1])} {word} {items[-1]}"


def names(variables: Iterable[str], word: str = "and") -> str:
    return listed([name(variable) for variable in variables], word)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def verb(items: Sequence[object], one: str, many: str) -> str:
    return one if len(items) == 1 else many


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
