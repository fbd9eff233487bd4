"""Converts frames and arrays to CSV, with the options for reading it back."""

import csv
from collections.abc import Hashable
from typing import Any

import numpy.typing as npt
import pandas as pd

from ._job import File, ask

_DIALECT = {"separator": "comma", "decimal": "point"}


def of_array(name: str, array: npt.NDArray[Any], options: dict[str, Any], is_alone: bool) -> File:
    if (
        array.ndim != 2
        or array.size == 0
        or not (array.shape[0] == array.shape[1] or array.shape[1] in (2, 3))
    ):
        raise TypeError(
            f"an array must be a square matrix, or rows of source, target and perhaps weight, "
            f"but this one has the shape {array.shape}"
        )
    frame = pd.DataFrame(array)
    if "columns" in options or array.shape[0] != array.shape[1]:
        roles = ["source", "target", "weight"][: array.shape[1]]
        return _of_rows(name, frame, {"columns": roles, **options})
    # Given with a table, the matrix has no labels, and its rows follow those of the table.
    return _of_matrix(name, frame, options, is_labelled=is_alone)


def with_time_index(frame: pd.DataFrame, is_series: bool) -> pd.DataFrame:
    """Names an index of times, so that it is read as a column, unless another column has the times."""
    index = frame.index
    # An integer index is usually row numbers left by a filter, so it counts as years only in a series.
    are_years = is_series and pd.api.types.is_integer_dtype(index) and index.isin(range(1000, 3000)).all()
    are_times = isinstance(index, pd.DatetimeIndex | pd.PeriodIndex) or (
        are_years and all(map(pd.api.types.is_numeric_dtype, frame.dtypes))
    )
    if not are_times or index.name is not None or index.equals(frame.columns):
        return frame
    top = File("frame", _csv(frame.head(), index=False, header=True), _DIALECT | {"header": True})
    has_times = any("time" in table["roles"] for table in ask("tables", [top]))
    return frame.reset_index(drop=True) if has_times else frame.rename_axis("time")


def of_frame(name: str, frame: pd.DataFrame, options: dict[str, Any], is_alone: bool) -> File:
    is_square = len(frame.index) == len(frame.columns) > 0 and set(frame.index) == set(frame.columns)
    if "matrix" in options or (is_square and "columns" not in options):
        is_bare = isinstance(frame.index, pd.RangeIndex) and frame.index.equals(frame.columns)
        return _of_matrix(name, frame, options, is_labelled=is_alone or not is_bare)
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    elif not pd.api.types.is_integer_dtype(frame.index) and "columns" not in options:
        is_edges = isinstance(frame.index, pd.MultiIndex) and frame.index.nlevels == 2
        if is_edges or (frame.index.nlevels == 1 and "id" not in frame.columns):
            frame = frame.reset_index(names=["source", "target"] if is_edges else "id", allow_duplicates=True)
    return _of_rows(name, frame, options)


def _of_matrix(name: str, frame: pd.DataFrame, options: dict[str, Any], is_labelled: bool) -> File:
    nodes = {_text(node): node for node in [*frame.columns, *frame.index]} if is_labelled else {}
    frame = (
        frame.astype(float)
        .set_axis([*map(_text, frame.index)])
        .set_axis([*map(_text, frame.columns)], axis=1)
    )
    return File(name, _csv(frame, index=is_labelled, header=is_labelled), _DIALECT | options, nodes)


def _of_rows(name: str, frame: pd.DataFrame, options: dict[str, Any]) -> File:
    has_header = not pd.api.types.is_integer_dtype(frame.columns)
    options = _DIALECT | {"header": has_header} | options
    content = _csv(frame, index=False, header=has_header)
    [table, *_] = ask("tables", [File(name, content, options)]) or [{"roles": []}]
    nodes: dict[str, Hashable] = {}
    for wanted in ("label", "id", "target", "source"):
        for column in (at for at, role in enumerate(table["roles"]) if role == wanted):
            nodes |= {_text(node): node for node in frame.iloc[:, column].dropna().drop_duplicates().tolist()}
    return File(name, content, options, nodes)


def _csv(frame: pd.DataFrame, index: bool, header: bool) -> bytes:
    # Quoting keeps a cell that starts with # from being read as a comment.
    text = frame.to_csv(index=index, header=header, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    return text.encode(errors="backslashreplace")


def _text(node: Hashable) -> str:
    """A node's id as the readers write it: in a column of whole numbers, 12.0 is 12."""
    return str(int(node) if isinstance(node, float) and node.is_integer() else node)
