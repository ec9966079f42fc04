"""Named columns as CSV."""

from __future__ import annotations

import csv
import math
from collections.abc import Mapping
from typing import Any, TextIO

from ...analysis.summary.distance_table import Column
from ...datasets.text import text
from ...writing import PathLike, replacing
from .matrix_files import as_text


def write_columns(columns: Mapping[str, Column], path: PathLike) -> None:
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        columns_csv(columns, file)


def columns_csv(columns: Mapping[str, Column], file: TextIO) -> None:
    """A column of several components becomes several, named as ParaView names them."""
    flat: list[tuple[str, list[Any]]] = []
    for name, column in columns.items():
        if isinstance(column, list):
            flat.append((name, [as_text(text(one)) for one in column]))
        else:
            parts = column.reshape(len(column), math.prod(column.shape[1:])).T.tolist()
            flat += [(name + f":{at}" * (len(parts) > 1), one) for at, one in enumerate(parts)]
    writer = csv.writer(file)
    writer.writerow(as_text(name) for name, _ in flat)
    writer.writerows(zip(*(values for _, values in flat)))
