"""Turns a project's files into the typed input_* tables."""

from ghgdb.reading.load import load_inputs

__all__ = ["load_inputs"]
