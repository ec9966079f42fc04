"""The option that saves the trees."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..outputs.saving.trees import ENDINGS, write_trees
from .file_names import ending
from .run import Run

FOR_SAVED: tuple[str, ...] = ()


def add_options(command: ArgumentParser) -> None:
    command.add_argument_group("store").add_argument(
        "--save-trees",
        type=ending(*ENDINGS),
        metavar="FILE",
        help="the trees, simplified if that is asked for, as a store (.npz) to give as an input "
        "later, or in TTK's form (.vtm)",
    )


def files(given: Namespace) -> list[Path]:
    return list(filter(None, [given.save_trees]))


def replaces_matrix(given: Namespace) -> bool:
    return bool(given.save_trees)


def check(run: Run) -> None:
    pass


def write(run: Run) -> None:
    if path := run.given.save_trees:
        trees = run.settings.simplification.applied_to_all(run.members)
        write_trees(trees, path)
        run.tell(f"saved {len(trees):,} tree{'s' * (len(trees) > 1)} in {path}")
