"""Reads every input file into its table."""

import hashlib
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from ghgdb.engine import Connection, identifier, literal
from ghgdb.problems import InputError, Problem
from ghgdb.reading import words
from ghgdb.reading.cells import SQL_TYPES, type_cells
from ghgdb.reading.discover import find_sources, format_of
from ghgdb.reading.header import match_columns
from ghgdb.reading.maps import read_map
from ghgdb.reading.parquet import read_parquet
from ghgdb.reading.shapes import shape_expression
from ghgdb.reading.source import Context, Source
from ghgdb.reading.text import read_text
from ghgdb.reading.workbooks import read_workbook
from ghgdb.schema import TABLES, Table
from ghgdb.settings import Settings

_READERS = {"text": read_text, "workbook": read_workbook, "parquet": read_parquet, "map": read_map}


def load_inputs(connection: Connection, settings: Settings) -> list[Problem]:
    with TemporaryDirectory(prefix="ghgdb-") as scratch:
        context = Context(connection, settings, Path(scratch))
        context.gases = {words.gas_key(r["gas"]): r["gas"] for r in words.reference("gwps")}
        connection.execute(
            "begin;" + "".join(map(_definition, TABLES.values())) + "create table input_files "
            "(file_no integer, table_name varchar, file varchar, sheet varchar, sha256 varchar, "
            "row_count bigint); create table input_notations (table_name varchar, file_no integer,"
            " row_no bigint, notation varchar, description varchar); create table "
            "input_proxy_features (proxy varchar, file_no integer, row_no bigint, weight double, "
            "geometry geometry); commit"
        )
        sources = sorted(find_sources(context), key=lambda s: s.table.name != "gwps")
        for number, source in enumerate(sources, start=1):
            source.file_no = number
            context.sources[number] = source
            try:
                _load(context, source)
            except InputError as error:
                context.problems += error.problems
            except (duckdb.Error, OSError) as error:
                context.problems.append(source.problem(f"The file cannot be read: {error}"))
        connection.execute("drop table if exists temp.raw_rows")
    return context.problems


def _definition(table: Table) -> str:
    columns = ["file_no integer", "row_no bigint", "line_id bigint"]
    columns += [f"{identifier(c.name)} {SQL_TYPES.get(c.kind, 'varchar')}" for c in table.columns]
    columns += ["notation varchar"] * bool(table.measure)
    columns += ["geometry geometry"] * bool(table.shapes)
    return f"create table input_{table.name} ({', '.join(columns)});"


def _load(context: Context, source: Source) -> None:
    table = source.table
    raw = _READERS[format_of(source.path) or "text"](context, source)
    if raw is None:
        return
    layout = match_columns(context, source, raw)
    typed = type_cells(context, source, raw, layout)
    values = {c.name: typed.values[c.name] for c in table.columns if c.name in typed.values}
    values |= {"file_no": str(source.file_no), "row_no": "row_no"}
    order = f"{values['year']} - 1700" if layout.years else "0"
    values["line_id"] = f"({source.file_no}::bigint << 44) + (row_no << 10) + {order}"
    if table.measure in typed.notations:
        values["notation"] = typed.notations[table.measure]
    if table.shapes:
        values["geometry"] = shape_expression(context, source, raw, layout, typed)
    if table.name == "roads":
        values["road_id"] = f"coalesce({values.get('road_id', 'null')}, row_no::varchar)"
    if source.options.parent_prefix:
        values["parent_id"] = f"left(cell_region_id, {source.options.parent_prefix})"
    selected = ", ".join(f"{value} as {identifier(name)}" for name, value in values.items())
    context.connection.execute(
        f"insert into input_{table.name} by name select {selected} from {typed.relation}"
    )
    if table.name == "gwps":
        context.gases |= {
            words.gas_key(g): g for (g,) in context.rows("select gas from input_gwps")
        }
    with source.path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    row = [source.file_no, table.name, source.label, source.sheet, digest, typed.row_count]
    context.connection.execute(f"insert into input_files values ({', '.join(map(literal, row))})")
