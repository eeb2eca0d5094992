"""Which dialect a file is in, told by its content."""

from __future__ import annotations

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager

from lpteach.formats.limits import scan_numbers
from lpteach.formats.source import Source
from lpteach.model.diagnostics import InputError
from lpteach.model.problem import Problem

DIALECTS = ("textbook", "tableau", "sheet", "cplex", "lp_solve", "lindo", "mps")

SAMPLE = 200_000  # characters from each end of a long file, which is where every dialect shows itself
_LINE = r"(?im)^[ \t]*"
_SECTION = r"(?:bounds?|gen(?:erals?)?|integers?|bin(?:ary|aries)?|semi(?:-continuous)?|sos)[ \t]*(?:\\.*)?$"
_LATEX = r"\\(?:begin|max|min|text\w*|[lg]eq?|frac|quad|\\|\[)(?![a-zA-Z])|\$\$"


def read_problem(source: Source, dialect: str | None = None) -> Problem:
    if not source.text.strip():
        raise source.error(
            0, "the file is empty", "Write an objective, such as max 3x1 + 2x2, then one constraint on each line."
        )
    scan_numbers(source)
    faults = []
    for candidate in [dialect] if dialect else candidates(source.text):
        try:
            with _no_collection():
                return _read(source, candidate)
        except InputError as error:
            faults.append(error)
            if any(re.search("which is the limit|not supported", found.message) for found in error.diagnostics):
                raise
    # The reading that got furthest before its first fault is the likeliest.
    raise max(faults, key=lambda error: error.diagnostics[0][3:5])


@contextmanager
def _no_collection() -> Iterator[None]:
    """Tokens hold no cycles, and sweeping them again and again makes a long file more than linear."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def candidates(text: str) -> list[str]:
    """The likeliest dialect first. A file that only resembles a solver's may still be textbook notation."""

    if len(text) > 2 * SAMPLE and not re.search(r"\n(?:COLUMNS|columns)", text):
        text = text[:SAMPLE] + "\n" + text[-SAMPLE:]

    def has(pattern: str) -> bool:
        return re.search(pattern, text) is not None

    lowered = text.lower()
    if "rows" in lowered and has(_LINE + r"rows[ \t]*$") and has(_LINE + r"columns[ \t]*$"):
        return ["mps"]
    if has(r"""[,;\t][ "']{0,4}[<>=≤≥]"""):
        from lpteach.formats.sheet import delimiter

        if delimiter(text):
            return ["sheet"]
    ends = "end" in lowered and has(_LINE + r"end\b(?![ \t]*[:{])|(?<=[0-9])[ \t]+end\b")
    if (
        ends
        and has(_LINE + r"(?:free|gin|int|inte|slb|sub)[ \t]+\w|^[ \t]*\w+\)[ \t]|^[ \t]*title\b")
        and not has(_LINE + _SECTION)
    ):
        return ["lindo", "cplex", "textbook"]
    if "!" in text and has(_LINE + "!"):
        return ["lindo", "textbook"]
    if not ("\\" in text and has(_LATEX)):
        if has(_LINE + _SECTION) or ("\\" in text and has(_LINE + r"\\")):
            return ["cplex", "textbook"]
        if ends:
            return (
                ["lindo", "cplex", "textbook"]
                if has(r"\b(?:MAX|MIN)\b") and ":" not in text
                else ["cplex", "lindo", "textbook"]
            )
    if ";" in text and not has(r"(?i)subject[ ]to|\bs\.t\b"):
        bare = re.sub(r"//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)", "", text).strip()
        labelled = re.match(r"(?i)(?:max|min)(?:imi[sz]e)?[ \t]*:", bare)
        if "/*" in text or (
            bare.endswith(";") and (labelled or not re.search(r"(?i)ma[xk]|min", bare[: bare.find(";")]))
        ):
            return ["lp_solve", "textbook"] if labelled or not has(r"(?i)\b(?:max|min)") else ["textbook", "lp_solve"]
    if not has("<=|>=|[≤≥]") and has(
        r"(?m)(?:[0-9][])*]?[ \t|│,;&}]+[-−(\[]?(?=[0-9\\])){2}|^[ \t]*\w+[ ]*=.*\n[ \t]*\w+[ ]*="
    ):
        return ["tableau", "textbook"]
    return ["textbook"]


def _read(source: Source, dialect: str) -> Problem:
    # Each reader is imported when it is needed: start-up time is most of a textbook problem's run.
    if dialect == "textbook":
        from lpteach.formats.textbook import read_textbook as read
    elif dialect == "tableau":
        from lpteach.formats.typed import read_tableau as read
    elif dialect == "sheet":
        from lpteach.formats.sheet import read_sheet as read
    elif dialect == "cplex":
        from lpteach.formats.cplex import read_cplex as read
    elif dialect == "lp_solve":
        from lpteach.formats.lp_solve import read_lp_solve as read
    elif dialect == "lindo":
        from lpteach.formats.lindo import read_lindo as read
    else:
        from lpteach.formats.mps import read_mps as read
    return read(source)
