"""What the command can write. Each module in `FEATURES` has options, and acts on them."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Protocol

from ..errors import InputError
from . import average, matching, matrix, nearest, report, store, summary, tracks
from .run import Run


class Feature(Protocol):
    #: Its options that also apply when the input is a saved matrix.
    FOR_SAVED: tuple[str, ...]

    def add_options(self, command: ArgumentParser) -> None: ...

    def files(self, given: Namespace) -> list[Path]:
        """The files to write. It raises what can be known before anything is read."""

    def replaces_matrix(self, given: Namespace) -> bool:
        """Whether it is what the user came for, so that the matrix is not printed unasked."""

    def check(self, run: Run) -> None:
        """It raises what can be known before the first distance is computed."""

    def write(self, run: Run) -> None: ...


FEATURES: tuple[Feature, ...] = store, nearest, tracks, matrix, matching, summary, average, report


def acting(given: Namespace) -> tuple[Feature, ...]:
    """--against and --nearest take over the matrix's options, and leave no use for the others."""
    if not nearest.replaces_matrix(given):
        return FEATURES
    for feature in FEATURES:
        if feature not in (store, nearest, matrix) and (named := feature.files(given)):
            raise InputError(
                f"{named[0]} cannot be made with --against or --nearest. Ask for it in a command "
                "of its own."
            )
    return store, nearest
