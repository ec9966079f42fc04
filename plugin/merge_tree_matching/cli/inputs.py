"""The options that say how files become trees, and the reading itself."""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from concurrent.futures import Executor
from pathlib import Path

from ..ensemble.settings import picked
from ..ensemble.workers import checked_workers
from ..errors import InputError
from ..inputs.fields.notes import report
from ..inputs.fields.settings import ASSOCIATIONS, BLOCKS, LAST_AXES, FieldSettings
from ..inputs.files.collections import entries_in
from ..inputs.files.order import in_natural_order
from ..inputs.files.trees import Members, read_members
from ..limits import check_tree_count
from ..tree.merge_tree import TREE_TYPES
from .terminal import progress_bar


def add_input_options(command: ArgumentParser) -> None:
    # Before Python 3.14, argparse takes the value in "--fill-value -1e20" for an option.
    command._negative_number_matcher = re.compile(r"-\.?\d")
    add = command.add_argument_group("input").add_argument
    add("--tree-type", choices=TREE_TYPES, default="auto", help="for a field, auto means split")
    add("--keep-order", action="store_true", help="do not put numbered files in natural order")
    add = command.add_argument_group("fields").add_argument
    add(
        "--array",
        action="append",
        metavar="NAME",
        help="an array or column (default: the active or only one); repeated, each is a member",
    )
    add("--all-arrays", action="store_true", help="take every array but ids as a member")
    add(
        "--association",
        choices=ASSOCIATIONS,
        default="auto",
        help="where a name is on both points and cells (default: points)",
    )
    add("--periodic", default="", metavar="xyz", help="the axes along which a grid wraps around")
    add(
        "--fill-value",
        action="append",
        metavar="X",
        help="leave this value out; none keeps customary ones such as 1e20 and -9999",
    )
    add(
        "--blocks",
        choices=BLOCKS,
        default="auto",
        help="whether a multiblock holds members (the default) or pieces of one field",
    )
    add(
        "--no-join-points",
        dest="join_points",
        action="store_false",
        help="keep coincident points apart, even where their values agree",
    )
    add(
        "--select",
        action="append",
        metavar="AXIS=VALUE",
        help="keep this label of a named axis, such as level=500 or time=2020-07; repeatable",
    )
    add("--members", action="append", metavar="AXIS", help="this axis counts members; repeatable")
    add("--space", action="append", metavar="AXIS", help="this axis is a direction; repeatable")
    add("--stack", action="store_true", help="an array's first axis counts members")
    add("--last-axis", choices=LAST_AXES, default="auto", help="what an array's last axis is")


def read_inputs(
    given: Namespace,
    outputs: set[str],
    executor: Executor | None = None,
    check_count: Callable[[int], None] = check_tree_count,
) -> Members:
    """`outputs` holds the real paths of the files that the command will write."""
    fills = given.fill_value or ["auto"]
    named = {
        **vars(given),
        "tree_type": "split" if given.tree_type == "auto" else given.tree_type,
        "fill_value": fills[0] if len(fills) == 1 else fills,
        "select": _selection(given.select or []),
    }
    settings, workers = picked(FieldSettings.checked, named), checked_workers(given.workers)
    paths = given.inputs if given.keep_order else in_natural_order(given.inputs)
    entries = [
        entry
        for entry in entries_in(paths)
        if not any(_is_earlier_output(file, outputs) for file in entry.files)
    ]
    with progress_bar("fields", given.quiet) as progress:
        members = read_members(
            entries, settings, given.tree_type, "either", workers, progress, executor, check_count
        )
    report(members.accounts)
    return members


def _selection(pairs: list[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for pair in pairs:
        axis, _, label = (part.strip() for part in pair.partition("="))
        if not axis or not label:
            raise InputError(f"--select is {pair!r}. Give AXIS=VALUE, such as level=500.")
        found.setdefault(axis, []).append(label)
    return found


def _is_earlier_output(file: Path, outputs: set[str]) -> bool:
    """A matching may have been written into a folder of inputs; no other file there is replaced."""
    if not outputs or os.path.realpath(file) not in outputs:
        return False
    if b'Name="MatchingRole"' not in file.read_bytes():
        raise InputError(f"{file} is an input, and would be overwritten. Use another name.")
    return True
