"""The two ratio tests."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from lpteach.model.numbers import Value, size
from lpteach.model.tableau import Tableau

OWN_BOUND = -1  # in place of a row: the entering variable meets its own upper bound


class RatioTest(NamedTuple):
    ratios: Mapping[int, Value]  # by row in the primal test, by column in the dual
    best: tuple[int, ...]  # all that share the smallest; empty if nothing takes part


def _smallest(ratios: Mapping[int, Value]) -> RatioTest:
    least = min(ratios.values(), default=None)
    return RatioTest(ratios, tuple(k for k, ratio in ratios.items() if ratio == least))


def primal_test(tableau: Tableau, column: int) -> RatioTest:
    """How far the entering variable can rise before each basic variable reaches zero or its upper bound."""
    uppers = tableau.form.uppers
    ratios: dict[int, Value] = {}
    for i, positive in tableau.signs(column).items():
        if positive:
            ratios[i] = tableau.quotient(i, column)
        elif tableau.basis[i] in uppers:
            ratios[i] = (tableau.rhs(i) - uppers[tableau.basis[i]]) / tableau.entry(i, column)
    if column in uppers:
        ratios[OWN_BOUND] = uppers[column]
    return _smallest(ratios)


def dual_test(tableau: Tableau, row: int) -> RatioTest:
    """How far the objective row can move before each of its entries reaches zero."""
    return _smallest({j: size(tableau.price(j) / a) for j, a in tableau.row(row).items() if a.numerator < 0})
