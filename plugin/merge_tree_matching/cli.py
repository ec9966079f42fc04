"""The command `mtmd`."""

from __future__ import annotations

import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from .arguments import parser
from .distances.solve import Options
from .ensemble.export import matrix_csv, write_matrix, write_pairs
from .ensemble.matrix import checked_workers, distance_matrix
from .ensemble.pair import check_pair, shown_pair
from .ensemble.result import DistanceMatrix, checked_ensemble
from .ensemble.simplification import check_simplification, simplify_all
from .errors import InputError, MergeTreeNotice, MergeTreeWarning, WorkerError, non_negative
from .files import check_writable, in_natural_order
from .terminal import ProgressBar, print_matrix, say
from .tree.merge_tree import MergeTree


def main(arguments: Sequence[str] | None = None) -> int:
    command = parser()
    given = command.parse_intermixed_args(arguments)
    if given.plugin_path:
        print(given.plugin_path)
        return 0
    if not given.inputs:
        command.error("give files or folders of merge trees or scalar fields")

    def show(message: Any, category: type[Warning], *_: Any) -> None:
        if not issubclass(category, MergeTreeNotice):
            say(f"warning: {message}")
        elif not given.quiet:
            say(f"note: {message}")

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", MergeTreeWarning)
            warnings.showwarning = show  # type: ignore[assignment]
            matrix = _run(given)
            sys.stdout.flush()
    except BrokenPipeError:  # the reader has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (InputError, WorkerError, ImportError, OSError) as error:
        say(f"error: {error}")
        return 1
    except MemoryError:
        say("error: The memory ran out. Use fewer or smaller trees.")
        return 1
    except KeyboardInterrupt:
        say("interrupted" + "; the same command resumes" * bool(given.checkpoint))
        return 130
    return 3 if given.require_exact and not matrix.exact.all() else 0


def _run(given: Namespace) -> DistanceMatrix:
    """Everything that can be checked is checked before the long part."""
    options = Options.checked(given.metric, given.method, given.search_limit)
    checked_workers(given.workers)
    check_simplification(given.threshold, given.max_nodes)
    non_negative("The display threshold", given.display_threshold)
    trees = simplify_all(
        _read(given), given.threshold, given.threshold_units == "percent", given.max_nodes
    )
    check_pair(given.first_tree, given.second_tree, len(trees))
    with closing(ProgressBar()) as bar:
        matrix = distance_matrix(
            trees,
            options.metric,
            given.workers,
            progress=bar if sys.stderr.isatty() and not given.quiet else None,
            method=options.method,
            search_limit=options.search_limit,
            checkpoint=given.checkpoint,
        )
    _write(given, matrix, trees, options)
    return matrix


def _read(given: Namespace) -> list[MergeTree]:
    from .pipeline.io import files_in, read_trees_and_fields

    named = [*given.output, given.pairs, given.heat_map, given.matching, given.checkpoint]
    outputs: set[str] = set()
    for path in filter(None, named):
        check_writable(path)
        if os.path.realpath(path) in outputs.union(map(os.path.realpath, given.inputs)):
            raise InputError(f"{path} is named twice, and would be overwritten. Use another name.")
        outputs.add(os.path.realpath(path))
    paths = given.inputs if given.keep_order else in_natural_order(given.inputs)
    files = [file for file in files_in(paths) if not _is_earlier_output(file, outputs)]
    return checked_ensemble(read_trees_and_fields(files, given.array, given.tree_type))


def _is_earlier_output(file: Path, outputs: set[str]) -> bool:
    """A matching may have been written into a folder of inputs; no other file there is replaced."""
    if os.path.realpath(file) not in outputs:
        return False
    if b'Name="MatchingRole"' not in file.read_bytes():
        raise InputError(f"{file} is an input, and would be overwritten. Use another name.")
    return True


def _write(
    given: Namespace, matrix: DistanceMatrix, trees: list[MergeTree], options: Options
) -> None:
    from .pipeline.drawing import matching_to_vtk
    from .pipeline.io import write_vtk
    from .pipeline.picture import write_heat_map

    for path in given.output:
        write_matrix(matrix, path)
    if given.pairs:
        write_pairs(matrix, given.pairs)
    if given.heat_map:
        write_heat_map(matrix, given.heat_map)
    if given.matching:
        result = shown_pair(trees, given.first_tree, given.second_tree, options)
        drawing = matching_to_vtk(result, given.layout, given.display_threshold, given.offset)
        write_vtk(drawing, given.matching)
        if not given.quiet:
            names = matrix.names[given.first_tree], matrix.names[given.second_tree]
            say(f"{names[0]} to {names[1]}: {result.value:.6g}. {result.matching.explain()}")
    if given.print or not given.output:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        if given.print == "table" or (not given.print and sys.stdout.isatty()):
            print_matrix(matrix)
        else:
            matrix_csv(matrix, sys.stdout)
