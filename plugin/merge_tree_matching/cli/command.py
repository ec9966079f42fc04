"""The command `mtmd`."""

from __future__ import annotations

import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from contextlib import nullcontext
from typing import Any

from ..errors import InputError, MergeTreeNotice, MergeTreeWarning, WorkerError
from ..writing import check_writable
from .arguments import parser
from .features import FEATURES, acting
from .matrix import print_unless_saved
from .run import Run
from .scheduler import cluster_at
from .terminal import say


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
    outputs, features = _checked_outputs(given), acting(given)
    with cluster_at(given.scheduler) if given.scheduler else nullcontext() as executor:
        run = Run(given, outputs, executor)
        if run.saved_matrix:
            _check_options_for_saved(given, run.saved_matrix)
        for feature in features:
            feature.check(run)
        for feature in features:
            feature.write(run)
        is_replaced = run.saved_matrix or any(one.replaces_matrix(given) for one in FEATURES)
        if features is FEATURES and (given.print or not is_replaced):
            print_unless_saved(given, run.matrix)
    return run.is_exact


def _check_options_for_saved(given: Namespace, path: str) -> None:
    """Any other option would change how distances are computed, or needs the trees."""
    allowed = {"inputs", "quiet", "require_exact", "workers"}.union(
        *(one.FOR_SAVED for one in FEATURES)
    )
    defaults = vars(parser().parse_args([]))
    for name, value in vars(given).items():
        if name not in allowed and value != defaults[name]:
            raise InputError(
                f"{path} is a saved matrix, to which --{name.replace('_', '-')} does not apply. "
                "Leave the option out, or start from the trees or fields."
            )


def _checked_outputs(given: Namespace) -> set[str]:
    """The real paths of the files to write."""
    named = [given.checkpoint, *(path for one in FEATURES for path in one.files(given))]
    read = [*given.inputs, *(given.against or [])]
    outputs: set[str] = set()
    for path in filter(None, named):
        check_writable(path)
        if os.path.realpath(path) in outputs.union(map(os.path.realpath, read)):
            raise InputError(f"{path} is named twice, and would be overwritten. Use another name.")
        outputs.add(os.path.realpath(path))
    return outputs
