"""Reads CSV and TSV, whatever their encoding and delimiter."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from ghgdb.reading.encodings import code_page, marked_encoding
from ghgdb.reading.sheets import HEADER_ROWS, MAX_LINE_BYTES, Row, header_score, stage_rows
from ghgdb.reading.source import Context, Raw, Source

_DELIMITERS = ",;\t|"


def read_text(context: Context, source: Source) -> Raw | None:
    encoding = _encoding(context, source)
    csv.field_size_limit(MAX_LINE_BYTES)
    try:
        with source.path.open(encoding=encoding) as file:
            delimiter = _delimiter(source, file.read(1 << 16).lstrip("\ufeff"))
            file.seek(0)
            return stage_rows(context, source, _rows(source, file, delimiter), delimiter)
    except UnicodeError:
        raise source.refuse(
            f"The file is not valid {encoding} text. Save it as UTF-8, or give its encoding "
            f"under {source.section}."
        ) from None


def _encoding(context: Context, source: Source) -> str:
    with source.path.open("rb") as file:
        head = file.read(4096)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"\x1f\x8b")):
        raise source.refuse(
            "This is a workbook or an archive, not text. Give it its true extension."
        )
    return (
        marked_encoding(head) or source.options.encoding or code_page(context, source, source.path)
    )


def _delimiter(source: Source, head: str) -> str:
    if declared := re.match(r'"?sep=(.)', head, re.I):
        return declared[1]

    def merit(delimiter: str) -> tuple[int, int]:
        rows = csv.reader(io.StringIO(head), delimiter=delimiter, skipinitialspace=True)
        top = list(islice(filter(any, rows), HEADER_ROWS)) or [[]]
        return max(header_score(source, cells) for cells in top), len(top[0])

    return max(_DELIMITERS, key=merit)


def _lines(source: Source, file: Iterable[str]) -> Iterator[str]:
    for number, line in enumerate(file, start=1):
        if "\0" in line:
            raise source.refuse("The row holds a zero byte, so the file is damaged.", number)
        yield line.strip("\ufeff\x1a")
    # An unclosed quote swallows this line, which is how it shows.
    yield "\n"
    yield "\0"


def _rows(source: Source, file: Iterable[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(_lines(source, file), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells == ["\0"]:
                return
            if reader.line_num > number and _swallows_rows(cells, delimiter):
                break
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        pass
    raise source.refuse('A quote (") opens in this row and does not close. Mend it.', number)


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines is really whole rows between two stray quotes."""
    if cells and cells[-1].endswith("\0"):
        return True
    return any(
        "\n" in cell
        and cell.count(delimiter) >= max(2, len(cells) - 1) * cell.count("\n")
        and not re.search(rf"{re.escape(delimiter)}\s*[-\d.]+ [-\d.]|{delimiter} \w", cell)
        for cell in cells
    )
