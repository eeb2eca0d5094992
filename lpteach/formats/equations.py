"""Systems of equations, `z - 4x2 + 5s3 = 40` over one line for each constraint, read as tableaus."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lpteach.formats.cells import Entry, read_entry
from lpteach.formats.dictionaries import Equation, linear
from lpteach.formats.expression import CONSTANT, Reading
from lpteach.formats.lines import PageLine
from lpteach.formats.tables import Table, TableRow
from lpteach.model.problem import column_order

_LINE = re.compile(
    r"(?i)\s*(?:(?:(?:row|eq[a-z]*\.?)[ ]?\(?[0-9]'?\)?:?|\(?[0-9]'?\)|R[0-9]'?:)\s*)?"
    r"(?P<left>[^=\s][^=]*)=(?P<right>[-+0-9./M ]+)(?:\(.*\))?"
)


def systems(lines: Sequence[PageLine], reading: Reading, variables: Sequence[str], objective: str) -> list[Table]:
    """Empty unless there are several: one alone is the standard form, not work."""
    blocks: list[list[tuple[Equation, Entry]]] = []
    end = -1
    for line in lines:
        found = _LINE.fullmatch(line.text.rstrip())
        left = found and linear("", found["left"], line.offset + found.start("left"), reading)
        right = found and read_entry(found["right"].strip(" ."), line.offset + found.start("right"), reading)
        if isinstance(left, Equation) and right and not left.terms.get(CONSTANT):
            if line.offset != end:
                blocks.append([])
            blocks[-1].append((left._replace(offset=line.offset), right))
            end = line.offset + len(line.text) + 1
    # One system may not mention a variable whose column is all zeros; one that none mentions was substituted away.
    kept = [name for name in variables if any(name in line.terms for block in blocks for line, _ in block)]
    tables = [table for block in blocks if (table := _table(block, kept, objective))]
    most = max((len(table.rows) for table in tables), default=0)
    whole = [table for table in tables if len(table.rows) == most]
    return whole if len(whole) > 1 else []


def _table(block: list[tuple[Equation, Entry]], variables: Sequence[str], objective: str) -> Table | None:
    named = {name: None for line, _ in block for name in line.names}
    z = next((name for name in named if name.casefold() in ("z", objective.casefold())), None)
    tops = [pair for pair in block if abs(pair[0].terms.get(z or CONSTANT, 0)) == 1]
    columns = tuple(name for name in column_order([*dict.fromkeys(variables) | named]) if name != z)
    # An answer, `x1 = 6` over `z = 62`, has this shape too.
    if z is None or z in variables or len(tops) != 1 or len(block) < 2 or len(tops[0][0].places) < 2:
        return None

    def row(line: Equation, rhs: Entry) -> TableRow:
        return TableRow(z if z in line.terms else "", tuple(line.entry(name) for name in columns), rhs, line.offset)

    body = tuple(row(*pair) for pair in block if pair is not tops[0])
    return Table(columns, body, (row(*tops[0]),), block[0][0].offset, block[0] is tops[0])
