"""`write_report`: whatever a program has at hand becomes what `making.py` takes."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ... import __version__
from ...analysis.summary.distance_table import DistanceTable
from ...analysis.summary.result import Summary
from ...analysis.summary.summarize import summarize
from ...distances.options import Options
from ...ensemble.matrix import fill_matrix
from ...ensemble.result import checked_ensemble
from ...ensemble.workers import checked_workers
from ...errors import InputError, require_vtk
from ...outputs.report.document import Origin, require_libraries
from ...outputs.tables.field_columns import field_columns
from ...tree.merge_tree import MergeTree
from ...writing import PathLike, check_writable
from .compared import Compared
from .making import check_size, save_report

if TYPE_CHECKING:
    from ...inputs.ttk.recognition import Arcs

#: The options that have done their work once a labelled array is parted into members.
_OF_LABELS = "array", "all_arrays", "select", "members", "space"


def write_report(
    source: Any,
    path: PathLike,
    trees: Sequence[MergeTree] | None = None,
    fields: Any = None,
    *,
    title: str = "",
    metric: str | None = None,
    search_limit: int | None = None,
    maximum_move: float | None = None,
    workers: int = 1,
    **options: Any,
) -> None:
    """Write one HTML file with the findings, the heat map, the map and the telling pairs.

    `source` is a list of trees, a `Summary`, or any matrix that `summarize` takes. With the last
    two, give the `trees` as they were compared to see matchings; `metric` is then the matrix's.
    `fields` adds pictures: an array or VTK dataset for each tree, or the xarray object or paths
    that the trees came from. Give the `options` that made the trees too, such as `array`.
    """
    if not _is_path(path) or Path(path).suffix.lower() not in (".html", ".htm"):
        given = str(path) if _is_path(path) else f"A {type(path).__name__}"
        raise InputError(f"{given} is no name for a report. Give one that ends in .html.")
    check_writable(path)
    require_libraries()
    workers = checked_workers(workers)
    if _is_path(source):
        raise InputError(
            f"{source} is a path. Give what read_field_trees, read_trees or read_matrix makes of "
            "it, and the path as `fields` for pictures."
        )
    summary = None
    if isinstance(source, (list, tuple)) and any(isinstance(one, MergeTree) for one in source):
        trees = source
    else:
        summary = source if isinstance(source, Summary) else summarize(source)
        check_size(len(summary.names))
        metric = metric or summary.table.metric
    if fields is None and options:
        raise InputError(f"The option {next(iter(options))} is for fields. Give `fields` as well.")
    compared = None
    if trees is not None:
        trees = checked_ensemble(trees)
        check_size(len(trees))
        search = Options.checked(metric or "matching", "auto", search_limit, maximum_move)
        segmented = None if fields is None else _reader(fields, trees, options, workers)
        compared = Compared(trees, search, segmented, fields_required=True)
        if summary is None:
            matrix = fill_matrix(trees, search, workers, None, None, None)
            summary = summarize(DistanceTable.of_matrix(matrix, field_columns(trees)))
        _check_count(len(trees), len(summary.names), "trees", "members in the matrix")
    elif fields is not None:
        raise InputError("There are fields, but no trees. Give `trees` as well.")
    assert summary is not None
    arguments = {"metric": metric, "search_limit": search_limit, "maximum_move": maximum_move}
    origin = _origin(_paths(fields), {name: one for name, one in arguments.items() if one}, options)
    save_report(path, title or Path(path).stem, summary, origin, compared, workers)


def _origin(paths: list[PathLike], arguments: dict[str, Any], options: dict[str, Any]) -> Origin:
    more = "".join(f", {name}={value!r}" for name, value in arguments.items())
    command: list[str | int] = ["distance(trees[", 0, "], trees[", 1]
    command.append(f"]{more}).matching.differences()")
    used = ", ".join(f"{name}={value!r}" for name, value in options.items())
    inputs = [Path(os.path.abspath(path)).name for path in paths]
    settings = {"Options": used} if used else {}
    return Origin(__version__, inputs, settings, "In Python, this explains it:", command)


def _reader(
    fields: Any, trees: Sequence[MergeTree], options: dict[str, Any], workers: int
) -> Callable[[int], Arcs | None]:
    require_vtk()
    from ...datasets.blocks import Source, blocks_of
    from ...inputs.fields.settings import FieldSettings
    from ...inputs.files.collections import entries_in
    from ...inputs.files.trees import read_members
    from ...inputs.labelled.memory import is_labelled, sources_of
    from ..regions import segmented_member

    options = {"tree_type": trees[0].tree_type, **options}
    settings = FieldSettings.checked(**options)
    reader: Callable[[int], Arcs | None]
    if paths := _paths(fields):
        fields = read_members(entries_in(paths), settings, options["tree_type"], "either", workers)
        reader = partial(segmented_member, fields)
    else:
        if is_labelled(fields):
            fields = [source.data for source in sources_of(fields, 0, settings, [])]
            options = {name: one for name, one in options.items() if name not in _OF_LABELS}
        elif hasattr(fields, "IsA"):
            fields = [block.data for block in blocks_of([Source(fields, "The fields")])]
        fields = list(fields)
        options.pop("stack", None)  # the list has taken the stack apart
        reader = partial(_from_memory, fields, options)
    _check_count(len(fields), len(trees), "fields", "trees")
    return reader


def _from_memory(fields: list[Any], options: dict[str, Any], member: int) -> Arcs:
    from ..regions import segmented_input

    return segmented_input(fields[member], f"Field {member}", options)


def _check_count(given: int, wanted: int, things: str, others: str) -> None:
    if given != wanted:
        raise InputError(
            f"There are {given} {things}, and {wanted} {others}. Give one for each, in order."
        )


def _is_path(given: Any) -> bool:
    return isinstance(given, (str, os.PathLike))


def _paths(fields: Any) -> list[PathLike]:
    listed = list(fields) if isinstance(fields, (list, tuple)) else [fields]
    return listed if all(map(_is_path, listed)) else []
