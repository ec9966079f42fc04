"""A matching as a picture or as polygonal data, and its differences as CSV."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ...distances.distance import Distance
from ...errors import InputError, require_vtk
from ...writing import PathLike, replacing
from ..drawing.style import Style
from ..figures import require_matplotlib
from ..tables.column_files import write_columns
from ..tables.differences import difference_columns


def save_matching(result: Distance, path: PathLike, **options: Any) -> None:
    """Write a picture (.png) or polygonal data (.vtp), with the options of `matching_to_vtk`."""
    ending = Path(path).suffix.lower()
    if ending == ".png":
        require_matplotlib(path)
        from ..figures.matching import matching_png

        with replacing(path) as temporary:
            temporary.write_bytes(matching_png(result, Style.checked(**options)))
    elif ending == ".vtp":
        require_vtk()
        from ..geometry.matching import matching_to_vtk
        from ..geometry.vtk_file import write_vtk

        write_vtk(matching_to_vtk(result, **options), path)
    else:
        raise InputError(f"{path} is no name for a matching. End it in .png or .vtp.")


def write_differences(result: Distance, path: PathLike) -> None:
    """Write `result.matching.differences()` as CSV."""
    write_columns(difference_columns(result), path)
