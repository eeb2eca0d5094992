"""Tableaus as people lay them out: which lines are rows, what the header names, and which row is the objective."""

from __future__ import annotations

import re
from collections.abc import Collection
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from lpteach.formats.cells import Entry, date_message, is_date
from lpteach.formats.expression import Reading
from lpteach.formats.lines import PLACEHOLDERS, PageLine, Piece, readings
from lpteach.model.diagnostics import InputError, printable
from lpteach.model.numbers import ZERO, size


class TableRow(NamedTuple):
    label: str  # as written; empty if there is none
    cells: tuple[Entry, ...]
    rhs: Entry | None
    offset: int


class Table(NamedTuple):
    columns: tuple[str, ...]  # empty names where the page has no header
    rows: tuple[TableRow, ...]
    objectives: tuple[TableRow, ...]
    offset: int
    objective_first: bool
    dictionary: bool = False  # its rows are held as a tableau's, so their entries are minus those written


class RawRow(NamedTuple):
    label: str
    before: int  # numbers ahead of the label, such as cB
    run: list[Piece]
    line: PageLine


class Block(NamedTuple):
    header: PageLine | None
    rows: list[RawRow]


def _pattern(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?i)(?:{words})[.:]?")


_CORNER = _pattern(r"basi[cs](?: var\w*)?|base|b\.? ?v|v\.?b|var(?:iable)?s?|basisvariable|in|mix|program")
_ASIDE = _pattern(r"c_?[bj]i?|costs?|row|eq(?:uation)?|iter(?:ation)?|no|#")
_RHS = _pattern(
    r"rhs|r\.h\.s|b[ij]?|b'|sol(?:ution)?(?:"
    r" values?)?|values?|quantity|qty|const(?:ant)?s?|right.*|rs|ld|x_?b|p0|=|ans(?:wer)?"
)
_RATIO = _pattern(r"(?:min\w*\.? )?ratios?(?: test)?|θ[ij]?|theta|b/a|quotients?")
_NET = _pattern(r"[cz]j? ?- ?[cz]j?|net eval\w*|δj?|delta|index")
_OBJECTIVE = _pattern(r"\(?-?(?:[zwpfrcζξ]'*|zj|obj\w*|profit|cost|max|min|row 0|r0|m)(?:[-_]?row|\(m\))?\)?")
_CAPTION = _pattern(
    r"[#*]*(?:tableau|table|tab|iter\w*|step|phase|dictionary|node|cut|pivot|page|exercise|problem|question)?"
)
_SHORT_NAME = re.compile(r"-?[^\W\d](?:[^\W\d]?\d[\d_]*)?'*")


def is_objective_label(label: str, objective: str) -> bool:
    return (
        bool(_OBJECTIVE.fullmatch(label) or _NET.fullmatch(label))
        or label.lstrip("-").casefold() == objective.casefold()
    )


def _name(piece: Piece) -> str:
    return piece.text.strip("*:[]")


class TableReader:
    def __init__(self, reading: Reading, variables: Collection[str], objective: str) -> None:
        self.reading = reading
        self.known = {name.casefold() for name in variables}
        self.objective = objective
        self.header: PageLine | None = None  # a table without one takes the last
        self.objective_first: bool | None = None

    def is_header(self, line: PageLine) -> bool:
        names = [_name(piece) for piece in line.pieces]
        if len(names) < 2 or len(line.words) < len(names) or "=" in line.text.rstrip(" |=") or not all(names):
            return False
        if len(names) > 2 and _CORNER.fullmatch(names[0]) and _RHS.fullmatch(names[-1]):
            return True
        patterns = (_SHORT_NAME, _CORNER, _ASIDE, _RHS, _RATIO)
        likely = sum(
            name.casefold().rstrip("'") in self.known or any(p.fullmatch(name) for p in patterns) for name in names
        )
        return likely > len(names) * 2 / 3

    def raw_row(self, line: PageLine, in_table: bool) -> RawRow | None:
        """The line's longest run of numbers, and its label, if the line looks like a row."""
        pieces = [piece for piece in line.pieces if piece.entry or piece.text.lower() not in PLACEHOLDERS]
        runs = [list(run) for numeric, run in groupby(pieces, lambda piece: piece.entry is not None) if numeric]
        if not runs:
            return RawRow("ratio", 0, [], line) if in_table and pieces and _RATIO.fullmatch(pieces[0].text) else None
        run = max(runs, key=len)
        start = pieces.index(run[0])
        ahead, behind = [p for p in pieces[:start] if not p.entry], pieces[start + len(run) :]
        numbers = sum(map(len, runs)) + sum(is_date(piece.text) for piece in pieces)
        if len(ahead) > 3 or any(piece.text in ("+", "=", "<=", ">=") for piece in ahead):
            return None
        alone = len(pieces) - numbers <= 1 and not any(_CAPTION.fullmatch(piece.text) for piece in ahead)
        sentence = len(run) < 3 and re.search("[=>]|<=", line.text) is not None
        sentence |= len(run) < 4 and any(piece.text == "+" for piece in pieces)
        sentence |= any(
            piece.text == "*" and piece.tight and run[0].offset < piece.offset < run[-1].offset for piece in line.pieces
        )
        # A sentence may list numbers too: "in (1), (2) and (3)", "are 4, 6, 9."
        sentence |= sum(piece.text[0] + piece.text[-1] == "()" for piece in run) > 1
        sentence |= (
            not in_table and ", " in line.text and (line.text.rstrip().endswith(".") or len(pieces) - numbers > 1)
        )
        fits = (
            len(run) >= 4
            or (numbers >= 3 and 2 * numbers > len(pieces))
            or (alone and (numbers >= 2 or (in_table and line.fields > 1)))
        )
        if sentence or not (fits or (in_table and len(run) == 3 and len(ahead) == 1)):
            return None
        label = _name(ahead[-1] if ahead else behind[0]) if ahead or behind else ""
        return RawRow(label, start - len(ahead), run, line)

    def tables(self, block: Block) -> list[Table]:
        """Usually one; several where tableaus are stacked under one header."""
        header = self.header = block.header or self.header
        slots = self._slots(header) if header else []
        names = {name.casefold() for kind, name in slots if kind == "variable"}
        raws = [
            row
            for row in block.rows
            if row.label.casefold() in names or not (_RATIO.fullmatch(row.label) or row.label.lower() == "cj")
        ]
        if not raws:
            return []
        raws = [_with_m_label(raw) for raw in raws] if sum(not raw.label for raw in raws) == 1 < len(raws) - 1 else raws
        slots = self._completed(slots, raws)
        rows = [self._fitted(raw, slots, header) for raw in raws]
        columns = [name for kind, name in slots if kind == "variable"]
        rows, columns, objective_rows = self._without_z_column(rows, columns)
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

    def _slots(self, header: PageLine) -> list[tuple[str, str]]:
        """What each heading stands over: aside, variable, rhs, ratio, or a label."""
        slots = []
        names = [_name(piece) for piece in header.pieces]
        for k, name in enumerate(names):
            kind = "variable"
            if name.casefold() not in self.known and name.lstrip("-").casefold() != self.objective.casefold():
                kinds = (("label", _CORNER), ("aside", _ASIDE), ("rhs", _RHS), ("ratio", _RATIO))
                kind = next((kind for kind, pattern in kinds if pattern.fullmatch(name)), kind)
                # A slack may be called b; the first of two such headings may name the basis.
                if kind == "rhs" and any(
                    _RHS.fullmatch(later) and later.casefold() not in self.known for later in names[k + 1 :]
                ):
                    kind = "variable" if len(name) == 1 else "label"
            slots.append((kind, name))
        return slots

    def _completed(self, slots: list[tuple[str, str]], raws: list[RawRow]) -> list[tuple[str, str]]:
        """The header, with the corner word or the last heading that it may lack."""
        counts = [len(readings(raw.run, self.reading)[0]) for raw in raws]
        usual = max(set(counts), key=lambda count: (counts.count(count), -count))
        if not slots:
            return [("variable", "")] * (usual - 1) + [("rhs", "")]
        kinds = [kind for kind, _ in slots]
        needed = kinds.count("variable") + 1
        if (
            kinds[0] == "rhs"
            and kinds.count("label") == 0
            and any(raw.label for raw in raws)
            and slots[0][1].lower() in ("xb", "x_b")
        ):
            slots, kinds = [("label", ""), *slots[1:]], ["label", *kinds[1:]]
        if (
            max(counts) == needed - 1
            and kinds[0] == "variable"
            and slots[0][1].casefold() not in self.known
            and not _SHORT_NAME.fullmatch(slots[0][1])
        ):
            slots, kinds = slots[1:], kinds[1:]
        if "rhs" in kinds:
            if min(counts) > needed and kinds[-1] == "rhs" and len(slots[-1][1]) == 1 and "aside" not in kinds:
                return [*slots[:-1], ("variable", slots[-1][1]), ("rhs", "")]
            return slots
        last = max((k for k, kind in enumerate(kinds) if kind == "variable"), default=-1)
        if (
            last >= 0
            and max(counts) == needed - 1
            and slots[last][1].casefold() not in self.known
            and not _SHORT_NAME.fullmatch(slots[last][1])
        ):
            return [*slots[:last], ("rhs", ""), *slots[last + 1 :]]
        place = kinds.index("variable") if last >= 0 and _rhs_comes_first(slots, raws) else last + 1
        return [*slots[:place], ("rhs", ""), *slots[place:]]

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
        for run in readings(raw.run, self.reading):
            entries = [piece.entry for piece in run if piece.entry]
            extra = len(entries) - len(kinds)
            if extra == -1 and may_lack_corner and not broken:
                return TableRow(raw.label, tuple(entries), None, raw.line.offset)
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
        """A delimited row with empty cells, read against a header that has one heading in each field."""
        if (
            not header
            or raw.line.fields != header.fields
            or len({piece.field for piece in header.pieces}) < len(header.pieces)
        ):
            return None
        fields = {_name(piece): piece.field for piece in header.pieces}
        result: list[Entry | None] = []
        for kind, name in slots:
            if kind in ("variable", "rhs"):
                field = fields.get(name, max(fields.values()) + 1)
                inside = readings([piece for piece in raw.line.pieces if piece.field == field], self.reading)[0]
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

    def _without_z_column(self, rows: list[TableRow], columns: list[str]) -> tuple[list[TableRow], list[str], set[int]]:
        labelled = {row.label.lstrip("-").casefold() for row in rows if is_objective_label(row.label, self.objective)}
        dropped, marked = [], set()
        for j, name in enumerate(columns):
            plain = name.lstrip("-").casefold()
            holders = {k for k, row in enumerate(rows) if row.cells[j].value}
            if (
                plain in self.known
                or not is_objective_label(name, self.objective)
                or not all(size(rows[k].cells[j].value) == 1 for k in holders)
            ):
                continue
            # w, r and c are also used for slacks, so they need more to go on.
            sure = plain in ("z", "p", "f", self.objective.casefold()) or j == 0
            if (
                sure
                or (labelled == {plain} and j == len(columns) - 1)
                or (not labelled and j == len(columns) - 1 and holders == {len(rows) - 1})
            ):
                dropped.append(j)
                marked |= holders
        kept = [j for j in range(len(columns)) if j not in dropped]
        return (
            [row._replace(cells=tuple(row.cells[j] for j in kept)) for row in rows],
            [columns[j] for j in kept],
            marked,
        )

    def _table(self, columns: list[str], part: list[tuple[TableRow, bool]]) -> Table:
        rows = [row for row, _ in part]
        places = [k for k, (_, is_objective) in enumerate(part) if is_objective]
        if not places and not all(row.label for row in rows):
            places = [self._objective_place(rows)]
        self.objective_first = places[:1] == [0] if places else self.objective_first
        objectives = [rows[k] for k in places]
        net = next((row for row in objectives if _NET.fullmatch(row.label)), None)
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
        columns = [[cell.value for cell in column] for column in zip(*(row.cells for row in rows))]
        owners = {column.index(1) for column in columns if column.count(0) == last and 1 in column}
        if (0 in owners) != (last in owners):
            return last if 0 in owners else 0
        return 0 if rows[0].rhs and not rows[0].rhs.value and rows[-1].rhs and rows[-1].rhs.value else last


def _with_m_label(raw: RawRow) -> RawRow:
    """The row of multiples of M is labelled M, which looks like one more number. Its cells hold no M themselves."""
    for label, run in ((raw.run[0], raw.run[1:]), (raw.run[-1], raw.run[:-1])) if raw.run and not raw.label else ():
        if label.text == "M" and run and not any("M" in piece.text for piece in run):
            return raw._replace(label="M", run=run)
    return raw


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


def _rhs_comes_first(slots: list[tuple[str, str]], raws: list[RawRow]) -> bool:
    """Judged by where each labelled row has the 1 of its basic variable."""
    names = [name.casefold() for kind, name in slots if kind == "variable"]
    places = [
        (raw.run, names.index(raw.label.casefold()))
        for raw in raws
        if raw.label.casefold() in names and len(raw.run) == len(names) + 1
    ]
    return sum(run[j + 1].text == "1" for run, j in places) > sum(run[j].text == "1" for run, j in places)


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
