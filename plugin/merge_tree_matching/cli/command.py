"""The command `mtmd`."""

from __future__ import annotations

import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing
from typing import Any

from ..ensemble.comparison import Comparison, Ensemble
from ..ensemble.settings import Settings, picked
from ..errors import InputError, MergeTreeNotice, MergeTreeWarning, WorkerError, require_vtk
from ..outputs.drawing.style import Style
from ..writing import check_writable
from .arguments import parser
from .inputs import read_inputs
from .matching import segmented_pair, write_matching
from .matrix import print_unless_saved, write_matrix_outputs
from .summary import (
    starts_from_matrix,
    summarize_saved,
    summarize_trees,
    summary_files,
    summary_request,
)
from .terminal import ProgressBar, say
from .tracks import track_files, write_track_outputs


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
            is_exact = _run(given)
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
    return 3 if given.require_exact and not is_exact else 0


def _run(given: Namespace) -> bool:
    """Whether all is exact. Everything that can be checked is checked before the long part."""
    settings, style = Settings.checked(vars(given)), picked(Style.checked, vars(given))
    require_vtk()
    outputs = _checked_outputs(given)
    if starts_from_matrix(given):
        return summarize_saved(given, parser())
    request = summary_request(given)
    comparison = Comparison()
    trees = read_inputs(given, outputs)
    wants_matrix = bool(request) or _asks_for_matrix(given) or not track_files(given)
    wants_pair = bool(given.matching or given.regions)
    if not (wants_matrix or wants_pair):  # a series may be longer than a matrix can be
        write_track_outputs(given, map(settings.simplification.applied_to, trees))
        return True
    ensemble = comparison.simplified(Ensemble.checked(trees), settings)
    segmented = segmented_pair(given, trees)
    if request:
        request.check_members(len(ensemble.trees))
    if track_files(given):
        write_track_outputs(given, ensemble.trees)
    if not wants_matrix:
        write_matching(given, comparison.shown(ensemble, settings), style, segmented)
        return True
    with closing(ProgressBar()) as bar:
        progress = bar if sys.stderr.isatty() and not given.quiet else None
        matrix = comparison.matrix(ensemble, settings, progress, given.checkpoint)
    write_matrix_outputs(given, matrix, trees)
    if wants_pair:
        write_matching(given, comparison.shown(ensemble, settings), style, segmented)
    if request:
        summarize_trees(given, request, matrix, ensemble.trees)
    if given.print or not (summary_files(given) or track_files(given)):
        print_unless_saved(given, matrix)
    return not matrix.shortfall()


def _asks_for_matrix(given: Namespace) -> bool:
    options = "output", "print", "pairs", "heat_map", "checkpoint", "require_exact"
    return any(getattr(given, name) for name in options)


def _checked_outputs(given: Namespace) -> set[str]:
    """The real paths of the files to write."""
    named = [*given.output, given.pairs, given.heat_map, given.matching, given.checkpoint]
    named += [given.regions, *summary_files(given), *track_files(given)]
    outputs: set[str] = set()
    for path in filter(None, named):
        check_writable(path)
        if os.path.realpath(path) in outputs.union(map(os.path.realpath, given.inputs)):
            raise InputError(f"{path} is named twice, and would be overwritten. Use another name.")
        outputs.add(os.path.realpath(path))
    return outputs
