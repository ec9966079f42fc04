"""An average, or one for each cluster, as a picture, a table or trees."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ...analysis.average.result import Average
from ...errors import InputError, require_vtk
from ...writing import PathLike
from ..figures import require_matplotlib
from ..tables.average_columns import feature_columns, member_columns
from ..tables.column_files import write_columns
from .trees import write_trees

ENDINGS = ".png", ".csv", ".vtm", ".npz"


def check_average_file(path: PathLike) -> None:
    """It raises what can be known before any work."""
    ending = Path(path).suffix.lower()
    if ending not in ENDINGS:
        raise InputError(f"{path} cannot hold an average. End its name in {', '.join(ENDINGS)}.")
    if ending == ".png":
        require_matplotlib(path)
    if ending == ".vtm":
        require_vtk()


def write_average(average: Average | Sequence[Average], path: PathLike) -> None:
    """As a picture (.png), the table of features (.csv), or a tree to compare again (.vtm, .npz).

    Several averages, such as those of clusters, go into one file.
    """
    averages = [average] if isinstance(average, Average) else list(average)
    if not averages or not all(isinstance(one, Average) for one in averages):
        raise InputError(f"Nothing is written to {path}. Give what `average` returned, or a list.")
    check_average_file(path)
    ending = Path(path).suffix.lower()
    if ending == ".png":
        from ..figures.average import average_figure
        from ..figures.canvas import save_figure

        with average_figure(averages) as figure:
            save_figure(figure, path)
    elif ending == ".csv":
        write_columns(feature_columns(averages), path)
    else:
        write_trees([one.tree for one in averages], path)


def write_average_members(averages: Sequence[Average], path: PathLike) -> None:
    write_columns(member_columns(averages), path)
