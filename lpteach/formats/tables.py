"""Tableaus as people lay them out: which lines are rows, what the header names, and which row is the objective."""

from __future__ import annotations

import re
from collections.abc import Collection
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple

from lpteach.formats.cells import Entry, date_message, is_date
from lpteach.formats.expression import Reading
from lpteach.formats.header import HeaderReader
from lpteach.formats.headings import BASIC_COSTS, NET, bare, is_objective_label
from lpteach.formats.lines import PLACEHOLDERS, PageLine, Piece, readings
from lpteach.formats.table_rows import RawRow, is_working, with_m_label, with_net_label
from lpteach.model.diagnostics import InputError, printable
from lpteach.model.numbers import ONE, ZERO, plain, size


class TableRow(NamedTuple):
    label: str  # as written; empty if there is none
    cells: tuple[Entry, ...]
    rhs: Entry | None
    offset: int
    multiple: Fraction = ONE  # of an objective row: its entry under z


class Table(NamedTuple):
    columns: tuple[str, ...]  # empty names where the page has no header
    rows: tuple[TableRow, ...]
    objectives: tuple[TableRow, ...]
    offset: int
    objective_first: bool
    dictionary: bool = False  # its rows are held as a tableau's, so their entries are minus those written


class Block(NamedTuple):
    header: PageLine | None
    rows: list[RawRow]


class TableReader(HeaderReader):
    def __init__(self, reading: Reading, variables: Collection[str], objective: str) -> None:
        super().__init__(reading, variables, objective)
        self.header: PageLine | None = None  # a table without one takes the last
        self.objective_first: bool | None = None

    def tables(self, block: Block) -> list[Table]:
        """Usually one; several where tableaus are stacked under one header."""
        header = self.header = block.header or self.header
        slots = self.slots(header) if header else []
        if header and any(BASIC_COSTS.fullmatch(word.text) for word in block.rows[0].line.words):
            # The header goes on over a second line, which holds the costs.
            slots, block = [("aside", "cB"), *slots], block._replace(rows=block.rows[1:])
        names = {name.casefold() for kind, name in slots if kind == "variable"}
        raws = [row for row in block.rows if row.label.casefold() in names or not is_working(row)]
        if not raws:
            return []
        raws = with_net_label(raws, names)
        raws = [with_m_label(raw) for raw in raws] if sum(not raw.label for raw in raws) == 1 < len(raws) - 1 else raws
        slots = self.completed(slots, raws)
        rows = [self._fitted(raw, slots, header) for raw in raws]
        columns = [name for kind, name in slots if kind == "variable"]
        if "x0" not in self.known:
            rows, columns = self._without_x0(rows, columns)
        rows, columns, objective_rows = self._without_z_column(rows, columns)
        # A column left blank, as an artificial's is once it has left, is a column dropped.
        rows, columns = _kept(rows, columns, [j for j in range(len(columns)) if any(row.cells[j].text for row in rows)])
        basic = {name.casefold() for name in columns if name}
        for k, row in enumerate(rows):
            if row.label.casefold() not in basic:
                if is_objective_label(row.label, self.objective):
                    objective_rows.add(k)
                elif not re.fullmatch(r"[^\W\dRrEeCc]\d+'*", row.label) or not basic:
                    rows[k] = row._replace(label="")
        return [
            self._table(columns, part)
            for part in _unstacked([(row, k in objective_rows) for k, row in enumerate(rows)])
        ]

    def _fitted(self, raw: RawRow, slots: list[tuple[str, str]], header: PageLine | None) -> TableRow:
        kinds = [kind for kind, _ in slots if kind in ("variable", "rhs")]
        first = next(k for k, (kind, _) in enumerate(slots) if kind in ("variable", "rhs"))
        asides = max(0, sum(kind == "aside" for kind, _ in slots[:first]) - raw.before)
        has_ratio = any(kind == "ratio" for kind, _ in slots)
        basic = any(kind == "variable" and name.casefold() == raw.label.casefold() for kind, name in slots)
        may_lack_corner = not basic and is_objective_label(raw.label, self.objective)
        after = [piece for piece in raw.line.pieces if piece.offset > raw.run[-1].offset]
        broken = any(piece.entry for piece in after) and not any(
            "=" in piece.text or "R" in piece.text for piece in after
        )
        # With an empty cell among them, counting the numbers would put some in the wrong column.
        if len(raw.run) < len(kinds) or any(b.field > a.field + 1 for a, b in pairwise(raw.run)):
            aligned = self._by_position(raw, slots, header)
            if aligned and all(aligned):
                return _row(raw, kinds, aligned)
        for run in readings(raw.run, self.reading):
            entries = [piece.entry for piece in run if piece.entry]
            extra = len(entries) - len(kinds)
            if extra == -1 and may_lack_corner and not broken:
                return TableRow(raw.label, tuple(entries), raw.corner, raw.line.offset)
            skip = min(asides, extra)
            if extra >= 0 and (extra == skip or (extra == skip + 1 and (has_ratio or _ends_in_ratio(entries[skip:])))):
                return _row(raw, kinds, list(entries[skip:]))
        aligned = self._by_position(raw, slots, header)
        if aligned is None:
            raise self._misfit(raw, len(kinds))
        return _row(raw, kinds, aligned)

    def _by_position(
        self, raw: RawRow, slots: list[tuple[str, str]], header: PageLine | None
    ) -> list[Entry | None] | None:
        """A row with empty cells, read by where its numbers stand."""
        under = _under(raw, header) if header else None
        if under is None:
            return None
        result: list[Entry | None] = []
        for kind, name in slots:
            if kind in ("variable", "rhs"):
                inside = readings(under.get(name, []), self.reading)[0]
                if len(inside) > 1 or (inside and not inside[0].entry):
                    return None
                result.append(
                    inside[0].entry if inside else Entry(ZERO, "", raw.line.offset) if kind == "variable" else None
                )
        return result

    def _misfit(self, raw: RawRow, wanted: int) -> InputError:
        source = self.reading.source
        pieces = raw.line.pieces
        for k, piece in enumerate(pieces):
            if is_date(piece.text):
                return source.error(piece.offset, *date_message(piece.text), len(piece.text))
            if k and not piece.entry and any(beside.entry for beside in pieces[k - 1 : k + 2]):
                message = f"the cell '{printable(piece.text[:40])}' is not a number"
                return source.error(piece.offset, message, "Write a number such as 3/2, 1.5 or 5M-3.", len(piece.text))
        message = f"this row has {len(raw.run)} numbers, but the table has {wanted} columns"
        return source.error(raw.run[0].offset, message, "Give every row one number for each column, zeros too.")

    def _without_x0(self, rows: list[TableRow], columns: list[str]) -> tuple[list[TableRow], list[str]]:
        """Bazaraa calls phase 1's objective x0. Beside another objective row, a column x0 is Chvátal's artificial."""
        other = any(not row.label or is_objective_label(row.label, self.objective) for row in rows)
        if all(row.label != "x0" for row in rows) or (other and "x0" in columns):
            return rows, columns
        rows = [row._replace(label="w") if row.label == "x0" else row for row in rows]
        return _kept(rows, columns, [j for j, name in enumerate(columns) if name != "x0"])

    def _without_z_column(self, rows: list[TableRow], columns: list[str]) -> tuple[list[TableRow], list[str], set[int]]:
        labelled = {row.label.lstrip("-").casefold() for row in rows if is_objective_label(row.label, self.objective)}
        if not any(columns) and (own := self._unheaded_z_column(rows)) is not None:
            return *_kept(rows, columns, list(range(len(columns)))[slice(1, None) if own == 0 else slice(-1)]), {own}
        dropped, marked = [], set()
        for j, name in enumerate(columns):
            bare_name = name.lstrip("-").casefold()
            holders = {k for k, row in enumerate(rows) if row.cells[j].value}
            if bare_name in self.known or not is_objective_label(name, self.objective):
                continue
            # w, r and c are also used for slacks, so they need more to go on.
            sure = bare_name in ("z", "p", "f", self.objective.casefold())
            if any(size(rows[k].cells[j].value) != 1 for k in holders):
                k = min(holders)
                if not (sure and len(holders) == 1 and (multiple := abs(plain(rows[k].cells[j].value)))):
                    continue
                rows[k] = rows[k]._replace(multiple=multiple)
            if (
                sure
                or j == 0
                or (labelled == {bare_name} and j == len(columns) - 1)
                or (not labelled and j == len(columns) - 1 and holders == {len(rows) - 1})
            ):
                dropped.append(j)
                marked |= holders
        return *_kept(rows, columns, [j for j in range(len(columns)) if j not in dropped]), marked

    def _unheaded_z_column(self, rows: list[TableRow]) -> int | None:
        """If every row has a unit column, one is z's: the first row's at the left, or the last row's at the right."""
        owners, last = _unit_rows(rows), len(rows) - 1
        if not last or not set(owners) >= set(range(len(rows))):
            return None
        return 0 if owners[0] == 0 and self.objective_first is not False else last if owners[-1] == last else None

    def _table(self, columns: list[str], part: list[tuple[TableRow, bool]]) -> Table:
        rows = [row for row, _ in part]
        places = [k for k, (_, is_objective) in enumerate(part) if is_objective]
        if not places and not all(row.label for row in rows):
            places = [self._objective_place(rows)]
        self.objective_first = places[:1] == [0] if places else self.objective_first
        objectives = [rows[k] for k in places]
        net = next((row for row in objectives if NET.fullmatch(row.label)), None)
        if net:
            # A zj row above it is only working, but it holds the objective's value.
            corner = net.rhs or next((row.rhs for row in objectives if row.rhs), None)
            objectives = [net._replace(rhs=corner), *(row for row in objectives if row.label == "M")]
        body = tuple(row for k, row in enumerate(rows) if k not in places)
        if lacking := next((row for row in body if row.rhs is None), None):
            raise self.reading.source.error(lacking.offset, "this row has no right-hand side", "Fill in its last cell.")
        return Table(tuple(columns), body, tuple(objectives), rows[0].offset, bool(self.objective_first))

    def _objective_place(self, rows: list[TableRow]) -> int:
        """The one row without a label; else whichever of the first and last has no unit column of its own."""
        last = len(rows) - 1
        if bool(rows[0].label) != bool(rows[-1].label):
            return last if rows[0].label else 0
        if self.objective_first is not None:
            return 0 if self.objective_first else last
        owners = _unit_rows(rows)
        if (0 in owners) != (last in owners):
            return last if 0 in owners else 0
        return 0 if rows[0].rhs and not rows[0].rhs.value and rows[-1].rhs and rows[-1].rhs.value else last


def _unit_rows(rows: list[TableRow]) -> list[int | None]:
    """For each column that is a unit column, the row of its 1."""
    columns = [[cell.value for cell in column] for column in zip(*(row.cells for row in rows))]
    return [column.index(1) if column.count(0) == len(rows) - 1 and 1 in column else None for column in columns]


def _kept(rows: list[TableRow], columns: list[str], kept: list[int]) -> tuple[list[TableRow], list[str]]:
    return [row._replace(cells=tuple(row.cells[j] for j in kept)) for row in rows], [columns[j] for j in kept]


def _under(raw: RawRow, header: PageLine) -> dict[str, list[Piece]] | None:
    """The row's pieces by the heading above them, if its delimiters or its alignment leave no doubt."""
    pieces = [piece for piece in raw.line.pieces if piece.entry or piece.text.lower() not in PLACEHOLDERS]
    if raw.line.fields != header.fields:
        return None
    if len({head.field for head in header.pieces}) == len(header.pieces):
        heads = {bare(head): head.field for head in header.pieces} | {"": header.pieces[-1].field + 1}
        return {name: [piece for piece in pieces if piece.field == field] for name, field in heads.items()}

    def span(piece: Piece, line: PageLine) -> set[int]:
        return set(range(piece.offset - line.offset, piece.offset - line.offset + len(piece.text)))

    under = {bare(h): [p for p in pieces if span(p, raw.line) & span(h, header)] for h in header.pieces}
    placed = [piece for found in under.values() for piece in found]
    aligned = all(placed.count(piece) == 1 for piece in raw.run) and not any(piece.tight for piece in raw.run[1:])
    return under if aligned else None


def _row(raw: RawRow, kinds: list[str], entries: list[Entry | None]) -> TableRow:
    cells = tuple(entry for kind, entry in zip(kinds, entries) if kind == "variable" and entry)
    return TableRow(raw.label, cells, entries[kinds.index("rhs")], raw.line.offset)


def _ends_in_ratio(entries: list[Entry]) -> bool:
    """Whether the last number, which has no heading, is the right-hand side over one of the entries."""
    *cells, rhs, ratio = entries
    return any(
        isinstance(cell.value, Fraction)
        and cell.value
        and size(rhs.value / cell.value - ratio.value) <= 2 * ratio.error
        for cell in cells
    )


def _unstacked(rows: list[tuple[TableRow, bool]]) -> list[list[tuple[TableRow, bool]]]:
    parts: list[list[tuple[TableRow, bool]]] = [[]]
    groups = [list(group) for _, group in groupby(rows, lambda row: row[1])]
    if len(groups) < 4:
        return [rows]
    for k, group in enumerate(groups):
        if k and k % 2 == 0:
            parts.append([])
        parts[-1] += group
    return parts
