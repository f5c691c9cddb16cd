"""Reads a sheet of an Excel or OpenDocument workbook."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ghgdb.problems import InputError, Problem, did_you_mean
from ghgdb.reading.sheets import Row, stage_rows
from ghgdb.reading.source import NUMBER_MARK, Context, Raw, Source
from ghgdb.reading.words import listed, squeeze


def _open(path: Path, label: str) -> Any:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        with path.open("rb") as file:
            return CalamineWorkbook.from_filelike(file)
    except (CalamineError, OSError) as error:
        message = f"This cannot be opened as a workbook ({error}). Save it again, with no password."
        raise InputError(Problem(message, label)) from None


def sheet_names(path: Path, label: str) -> list[str]:
    return list(_open(path, label).sheet_names)


def read_workbook(context: Context, source: Source) -> Raw | None:
    book = _open(source.path, source.label)
    source.sheet = _choose_sheet(source, book)
    return stage_rows(context, source, _rows(book.get_sheet_by_name(source.sheet)))


def _choose_sheet(source: Source, book: Any) -> str:
    names: list[str] = book.sheet_names
    wanted = source.sheet or source.table.name
    same = [n for n in names if n == wanted] or [n for n in names if squeeze(n) == squeeze(wanted)]
    if len(same) == 1:
        return same[0]
    if source.sheet:
        hint = did_you_mean(wanted, names) or f" Its sheets are {listed(names)}."
        raise source.refuse(f"The workbook has no such sheet.{hint}")
    used = [name for name in names if book.get_sheet_by_name(name).height] or names[:1]
    if len(used) != 1:
        raise source.refuse(
            f"The workbook has several sheets: {listed(used)}. Call one '{wanted}', or choose "
            f"with sheet under {source.section}."
        )
    return used[0]


def _rows(sheet: Any) -> Iterator[Row]:
    for number, cells in enumerate(sheet.to_python(skip_empty_area=False), start=1):
        yield number, [_text(cell) for cell in cells]


def _text(cell: object) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return NUMBER_MARK + repr(cell).removesuffix(".0")
    return str(cell)
