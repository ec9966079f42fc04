"""The options that say how files become trees, and the reading itself."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..errors import InputError
from ..inputs.files.order import in_natural_order
from ..tree.merge_tree import TREE_TYPES, MergeTree


def add_input_options(command: ArgumentParser) -> None:
    add = command.add_argument_group("input").add_argument
    add("--tree-type", choices=TREE_TYPES, default="auto", help="for a field, auto means split")
    add("--array", metavar="NAME", help="a field's point array (default: its active or only one)")
    add("--keep-order", action="store_true", help="do not put numbered files in natural order")


def read_inputs(given: Namespace, outputs: set[str]) -> list[MergeTree]:
    """`outputs` holds the real paths of the files that the command will write."""
    from ..inputs.files.collections import files_in
    from ..inputs.files.trees import read_trees_and_fields

    paths = given.inputs if given.keep_order else in_natural_order(given.inputs)
    files = [file for file in files_in(paths) if not _is_earlier_output(file, outputs)]
    return read_trees_and_fields(files, given.array, given.tree_type)


def _is_earlier_output(file: Path, outputs: set[str]) -> bool:
    """A matching may have been written into a folder of inputs; no other file there is replaced."""
    if os.path.realpath(file) not in outputs:
        return False
    if b'Name="MatchingRole"' not in file.read_bytes():
        raise InputError(f"{file} is an input, and would be overwritten. Use another name.")
    return True
