"""What can be asked of a run."""

from __future__ import annotations

from typing import NamedTuple

from lpteach.model.form import Naming

LP_METHODS = ("auto", "primal", "two-phase", "big-m", "dual", "generalized", "revised", "bounded", "criss-cross")
INTEGER_METHODS = ("branch-and-bound", "gomory")
METHODS = LP_METHODS + INTEGER_METHODS
RULES = ("dantzig", "bland", "lexicographic", "greatest-improvement", "steepest-edge")

INVERSES = ("gauss-jordan", "adjoint", "product-form", "lu")

MOST_CELLS = 4_000_000  # in a full tableau


class Options(NamedTuple):
    method: str = "auto"
    rule: str = "dantzig"
    basis: tuple[str, ...] | None = None
    pivots: tuple[tuple[str, str], ...] = ()  # forced first moves: entering, leaving
    naming: Naming = Naming()
    depth_first: bool = False
    most_pivots: int = 100_000
    most_nodes: int = 10_000
    most_cuts: int = 500
    answer_only: bool = False  # no step will be shown, so `auto` may take the fast route
