"""Finds the table in rows of cells: under any title, above any footnotes."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ghgdb.engine import literal
from ghgdb.reading.header import known_headings, year_of
from ghgdb.reading.source import NUMBER_MARK, Context, Raw, Source, counted, shown
from ghgdb.reading.words import squeeze

Row = tuple[int, list[str]]

HEADER_ROWS = 50
MAX_COLUMNS = 2_000
MAX_LINE_BYTES = 64_000_000
_NOTE = re.compile(r"\s*([*#¹²³]|\w\)|\S+:|\S+\s+\S)")


def header_score(source: Source, cells: list[str]) -> int:
    names = {squeeze(cell) for cell in cells[:MAX_COLUMNS] if len(cell) < 200}
    score = len(names & known_headings(source))
    return score + (score > 0 and any(year_of(name) for name in names))


def find_header(source: Source, head: list[Row]) -> int | None:
    """The position of the row that names most columns; failing that, of the first full row."""
    widths = [len(_filled(cells)) for _, cells in head]
    if not any(widths):
        return None
    scores = [header_score(source, cells) for _, cells in head]
    return scores.index(max(scores)) if max(scores) else widths.index(max(widths))


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell.strip()]


def stage_rows(
    context: Context, source: Source, rows: Iterable[Row], delimiter: str | None = None
) -> Raw | None:
    """Hand the rows below the header to the database. None if there is not even a header."""
    rows = (row for row in rows if "".join(row[1]).strip())
    head = list(islice(rows, HEADER_ROWS))
    position = find_header(source, head)
    if position is None:
        return None
    header_row, headings = head[position]
    headings = [heading.lstrip(NUMBER_MARK).strip() for heading in headings]
    width = len(headings)
    while not headings[-1]:
        headings.pop()
    if len(headings) > MAX_COLUMNS:
        raise source.refuse(f"There are more than {MAX_COLUMNS:,} columns. Remove those unused.")
    for number, cells in head[:position]:
        if len(_filled(cells)) > max(2, len(_filled(headings)) / 2):
            message = f"This row is not read, because it is above the header in row {header_row}."
            context.problems.append(source.problem(message, number, warn=True))
    body = _body(context, source, chain(head[position + 1 :], rows), headings, width, delimiter)
    path = context.scratch / f"{source.file_no}.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(body)
    columns = ", ".join(f"c{i}: 'varchar'" for i in range(len(headings)))
    longest = min(path.stat().st_size + 1024, MAX_LINE_BYTES)
    context.connection.execute(
        f"create or replace temp table raw_rows as from read_csv({literal(str(path))}, "
        f"columns = {{row_no: 'bigint', {columns}}}, auto_detect = false, header = false, "
        "delim = ',', quote = '\"', escape = '\"', new_line = '\\n', "
        f"max_line_size = {longest}, buffer_size = {2 * longest})"
    )
    path.unlink()
    return Raw("raw_rows", headings, ["VARCHAR"] * len(headings), header_row)


def _body(
    context: Context,
    source: Source,
    rows: Iterable[Row],
    headings: list[str],
    header_width: int,
    delimiter: str | None,
) -> Iterator[list[object]]:
    width = len(headings)
    notes: list[Row] = []
    overflows: list[int] = []
    has_notes = len(_filled(headings)) > 1
    for number, cells in rows:
        if len(cells) > width:
            # In text, a cell beyond the header means that a delimiter has shifted the row.
            if delimiter and _filled(cells[header_width:]) and not cells[0].startswith("#"):
                overflows.append(number)
                continue
            cells = cells[:width]
        elif len(cells) < width:
            cells = cells + [""] * (width - len(cells))
        if has_notes and _is_note(cells):
            notes.append((number, cells))
        elif cells != headings and any(cells):
            # A lone text among the rows is no footnote. Unless it is a comment, it is judged.
            yield from ([n, *note] for n, note in notes if not note[0].startswith("#"))
            notes.clear()
            yield [number, *cells]
    if notes:
        message = (
            f"{shown(_filled(notes[0][1])[0])} is taken for a footnote. "
            f"Not read: {counted(len(notes), 'row')} at the end."
        )
        context.problems.append(source.problem(message, notes[0][0], warn=True))
    if overflows:
        more = f" The same goes for {counted(len(overflows) - 1, 'more row')}."
        raise source.refuse(
            f"The row has more cells than the header. Put quotes round a value that holds "
            f"{delimiter!r}, or give every column a heading.{more if overflows[1:] else ''}",
            overflows[0],
        )


def _is_note(cells: list[str]) -> bool:
    if cells[0].startswith("# "):
        return True
    if cells.count("") < len(cells) - 1:
        return False
    return bool(_NOTE.match("".join(cells).replace(NUMBER_MARK, "")))
