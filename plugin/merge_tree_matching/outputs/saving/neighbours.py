"""The nearest members as a table, as arrays, or as a picture."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...ensemble.neighbours import Neighbours
from ...errors import InputError
from ...writing import PathLike, replacing
from ..figures import require_matplotlib
from ..tables.column_files import write_columns
from ..tables.matrix_files import write_archive
from ..tables.neighbour_columns import neighbour_columns


def write_neighbours(found: Neighbours, path: PathLike, query: int = 0) -> None:
    """Write the table (.csv), the arrays (.npz), or a picture of one `query` (.png)."""
    ending = Path(path).suffix.lower()
    if ending == ".csv":
        write_columns(neighbour_columns(found), path)
    elif ending == ".npz":
        names = "index", "distance", "lower", "exact", "names", "query_names", "metric"
        write_archive(((name, np.array(getattr(found, name))) for name in names), path)
    elif ending == ".png":
        require_matplotlib(path)
        from ..figures.neighbours import neighbours_png

        with replacing(path) as temporary:
            temporary.write_bytes(neighbours_png(found, query))
    else:
        raise InputError(f"{path} is no name for neighbours. End it in .csv, .npz or .png.")
