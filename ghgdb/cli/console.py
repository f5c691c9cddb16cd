"""Tables and problems as plain text."""

import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal

from ..problems import Problem


def print_problems(problems: Iterable[Problem]) -> None:
    for problem in sorted(problems, key=lambda problem: not problem.is_warning):
        label = "Warning" if problem.is_warning else "Error"
        print(f"{label}: {printable(str(problem))}", file=sys.stderr)


def printable(text: str) -> str:
    """Users' text cannot steer the terminal."""
    return "".join(c if c.isprintable() or c in "\n\xa0" else repr(c)[1:-1] for c in text)


def format_table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Aligned columns, with numbers on the right."""
    cells = [[_cell(value) for value in row] for row in (headers, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    is_number = [
        any(isinstance(row[i], int | float | Decimal) for row in rows) for i in range(len(headers))
    ]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join(
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(row, widths, is_number, strict=True)
        ).rstrip()
        for row in cells
    )


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:,.2f}" if abs(value) >= 1000 else f"{value:.6g}"
    return printable(str(value)).replace("\n", "\\n")
