"""An .xlsx workbook as tab-separated text, one line for each row of each sheet."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from lpteach.model.diagnostics import Diagnostic, InputError

MOST_CELLS = 1_000_000
_TYPED_FRACTION = re.compile(r"=\s*([+-]?\d+\s*/\s*\d+)\s*")
_UNSAVED = "#UNCALCULATED"


def workbook_text(data: bytes, path: str, most_bytes: int) -> str:
    def refusal(message: str, cure: str = "Save it again as .xlsx, or as CSV.") -> InputError:
        return InputError(Diagnostic(message, cure, path))

    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise refusal("this is a damaged workbook or archive") from None
    if any(member.filename.startswith("word/") for member in members):
        raise refusal("this is a Word file, not plain text", "Save it as plain text, or copy the text out of it.")
    if not any(member.filename.startswith("xl/") for member in members):
        raise refusal(
            "this is an archive or a document, not plain text or an .xlsx workbook",
            "Save it as plain text, CSV or .xlsx.",
        )
    if sum(member.file_size for member in members) > 2 * most_bytes:
        raise refusal(
            f"the workbook unpacks to more than {2 * most_bytes >> 20} MB, which is the limit",
            "Delete what is not needed.",
        )
    try:
        import openpyxl
    except ImportError:
        raise refusal(
            "reading .xlsx needs openpyxl", "In lpteach's folder run: pip install '.[xlsx]'. Or save the sheet as CSV."
        ) from None
    lines, cells = [], 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            books = [
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached) for cached in (True, False)
            ]
            for row in _rows(*books):
                cells += len(row) + 1
                if cells > MOST_CELLS:
                    raise refusal(
                        f"the workbook has more than {MOST_CELLS:,} cells, which is the limit",
                        "Delete what is not needed.",
                    )
                lines.append("\t".join(row))
    except InputError:
        raise
    except Exception:  # openpyxl lets every kind of error through from a damaged file
        raise refusal("this workbook is damaged") from None
    return "\n".join(lines)


def _rows(values: Any, formulas: Any) -> Iterator[list[str]]:
    for sheet, typed in zip(values.worksheets, formulas.worksheets):
        # Some programs record too small a size for a sheet, which would cut it short.
        sheet.reset_dimensions()
        typed.reset_dimensions()
        for row, typed_row in zip(sheet.iter_rows(), typed.iter_rows(values_only=True)):
            yield [_text(cell, formula) for cell, formula in zip(row, typed_row)]
        yield []


def _text(cell: Any, formula: object) -> str:
    value = cell.value
    if isinstance(formula, str) and (typed := _TYPED_FRACTION.fullmatch(formula)):
        return typed[1].replace(" ", "")
    if value is None:
        return "" if formula is None else "=" if formula == "=" else _UNSAVED
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    if isinstance(value, float):
        # A cell shown as a fraction, or worked out by a formula, stands for the simple fraction that it rounds.
        near = Fraction(value).limit_denominator(10_000)
        meant = "/" in (cell.number_format or "") or isinstance(formula, str)
        return str(near) if meant and abs(near - value) < 1e-12 * max(1, abs(value)) else f"{value:.15g}"
    return " ".join(str(value).split())
