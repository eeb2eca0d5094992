"""What LaTeX and HTML share: the parts of a name and of a number."""

from __future__ import annotations

import re

# A fraction within a number such as `1/3-4M/3`; too long a one is left on the line, where it can break.
FRACTION = re.compile(r"(?<![\w./])(\w{1,30})/([0-9]{1,30})(?![\w./])")
# The symbols of the lecture that stand in sentences and labels.
SYMBOL = re.compile(r"\b([cxza])([Bj])\b")
_INDEXED = re.compile(r"([^\W\d_])([0-9]+(?:_[0-9]+)*)?('*)")


def name_parts(name: str) -> tuple[str, str, str] | None:
    """Letter, index and primes for a name such as x12'; None for a word."""
    found = _INDEXED.fullmatch(name)
    return (found[1], (found[2] or "").replace("_", ","), found[3]) if found else None


def with_minus_signs(words: str, minus: str) -> str:
    """A hyphen that is not inside a word is a minus sign."""
    return re.sub(r"(?<![\w)-])-(?!-)", lambda _: minus, words)
