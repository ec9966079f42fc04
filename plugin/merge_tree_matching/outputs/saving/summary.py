"""A summary as CSV, as a figure, or in a notebook."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from ...analysis.summary.result import Summary
from ...errors import InputError
from ...tree.merge_tree import MergeTree
from ...writing import PathLike
from ..figures import has_matplotlib, require_matplotlib
from ..tables.column_files import write_columns
from ..tables.summary_columns import lag_columns, member_columns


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


def summary_html(summary: Summary) -> str | None:
    """What a notebook shows: light, and without scripts. Without the libraries it shows text."""
    if not (has_matplotlib() and find_spec("jinja2")):
        return None
    from ..figures.summary_figure import summary_png
    from ..report.document import notebook_html

    return notebook_html(summary, summary_png(summary))
