"""Refuses, before it is read, a file too large to be meant."""

import zipfile
from pathlib import Path

from ghgdb.problems import InputError, Problem

# Formats that are parsed whole in memory have the lower limits.
MAX_BYTES = {"workbook": 200e6, ".kml": 1e9, ".kmz": 200e6, "text": 20e9}
MAX_BYTES_OTHERWISE = 100e9
MAX_UNPACKED_WORKBOOK = 500e6
MAX_UNPACKED_MAP = 10e9
MAX_EXPANSION = 200
_HARMLESS_BYTES = 50e6


def _size(size: float) -> str:
    return f"{size / 1e9:,.3g} GB" if size >= 1e9 else f"{size / 1e6:,.3g} MB"


def check_size(path: Path, label: str, file_format: str) -> None:
    size, suffix = path.stat().st_size, path.suffix.lower()
    limit = MAX_BYTES.get(suffix) or MAX_BYTES.get(file_format, MAX_BYTES_OTHERWISE)
    remedy = "Split it, or save the table as Parquet."
    if size > limit:
        message = f"The file has {_size(size)}, over the limit of {_size(limit)}. {remedy}"
        raise InputError(Problem(message, label))
    if (file_format == "workbook" or suffix in (".zip", ".kmz")) and zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        limit = MAX_UNPACKED_MAP if suffix == ".zip" else MAX_UNPACKED_WORKBOOK
        limit = min(limit, max(size * MAX_EXPANSION, _HARMLESS_BYTES))
        if unpacked > limit:
            message = f"The file unpacks to {_size(unpacked)}, over its limit of {_size(limit)}."
            raise InputError(Problem(f"{message} {remedy}", label))
