"""A summary as CSV, or as a figure."""

from __future__ import annotations

import re
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from ...analysis.summary.result import Summary
from ...errors import InputError
from ...tree.merge_tree import MergeTree
from ...writing import PathLike
from ..tables.column_files import write_columns
from ..tables.summary_columns import lag_columns, member_columns

#: The first to take each letter from a font that has it, and to leave dollar signs alone.
_OLDEST_MATPLOTLIB = 3, 6


def write_summary(
    summary: Summary, path: PathLike, trees: Sequence[MergeTree] | None = None
) -> None:
    """As a table of the members (.csv) or a figure (.png), which draws the medoids' `trees` too."""
    ending = Path(path).suffix.lower()
    if trees is not None and len(trees) != len(summary.names):
        raise InputError(
            f"There are {len(trees)} trees, and {len(summary.names)} members in the summary. "
            "Give the trees of its matrix."
        )
    if ending == ".csv":
        write_columns(member_columns(summary), path)
    elif ending == ".png":
        require_matplotlib(path)
        from ..figures.summary_figure import write_figure

        write_figure(summary, path, trees)
    else:
        raise InputError(f"{path} cannot hold a summary. Use a name that ends in .csv or .png.")


def write_lags(summary: Summary, path: PathLike) -> None:
    write_columns(lag_columns(summary), path)


def require_matplotlib(path: PathLike) -> None:
    try:
        version = import_module("matplotlib").__version__
    except ImportError:
        version = ""
    if tuple(map(int, re.findall(r"\d+", version)[:2])) < _OLDEST_MATPLOTLIB:
        raise ImportError(
            f"The figure {path} needs matplotlib 3.6 or later, and {version or 'none'} is "
            "installed. Run `pip install --upgrade matplotlib`, or write the summary as .csv."
        )
