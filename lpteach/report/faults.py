"""A diagnostic as the contract lays it out: the place, the line, a caret, and the cure."""

from __future__ import annotations

import unicodedata

from lpteach.model.diagnostics import Diagnostic, printable

WINDOW = 72


def _width(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def fault_lines(fault: Diagnostic) -> list[str]:
    lines = [printable(str(fault))]
    if fault.excerpt.strip():
        at = fault.column - 1
        start = max(0, min(at - WINDOW // 2, len(fault.excerpt) - WINDOW))
        before = "..." * bool(start) + printable(fault.excerpt[start:at])
        after = printable(fault.excerpt[at : start + WINDOW]) + "..." * (start + WINDOW < len(fault.excerpt))
        lines += [f"  {before}{after}", "  " + " " * _width(before) + "^" * max(1, min(fault.width, len(after)))]
    return [*lines, printable(fault.cure)]
