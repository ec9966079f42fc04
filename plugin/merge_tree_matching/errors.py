"""What the package raises and warns with, and the checks on plain arguments."""

from __future__ import annotations

import math
import numbers
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Any


class InputError(ValueError):
    """Something that the user gave cannot be used. The message names it and the remedy."""


class WorkerError(RuntimeError):
    """A worker process or a cluster failed before it returned its pairs."""


class MergeTreeWarning(UserWarning):
    """Input was left out or altered, or a result is not proven exact."""


class MergeTreeNotice(MergeTreeWarning):
    """Input was converted without loss, in a way that the user may not expect."""


def warn(message: str, category: type[MergeTreeWarning] = MergeTreeWarning) -> None:
    warnings.warn(message, category, stacklevel=3)


def library(module: str, purpose: str, package: str = "") -> Any:
    """Import a library on first use. `purpose` starts the message that tells of its absence."""
    try:
        return import_module(module)
    except ImportError as error:
        package = package or module.partition(".")[0]
        raise ImportError(
            f"{purpose} needs {package}: run `pip install {package}`. ({error})"
        ) from error


def require_vtk() -> None:
    if find_spec("vtkmodules") is None:
        raise ImportError(
            "Reading and writing VTK data needs VTK. Run this in pvpython, or `pip install vtk`."
        )


def several(labels: Sequence[str]) -> str:
    return labels[0] + f" and {len(labels) - 1} more" * (len(labels) > 1)


def one_of(name: str, value: object, choices: Sequence[str]) -> str:
    """Return `value` in lower case, if it is among the choices."""
    if isinstance(value, str) and value.lower() in choices:
        return value.lower()
    raise InputError(f"{name} is {value!r}. Use one of: {', '.join(choices)}.")


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, numbers.Integral) and int(value) >= least:
        return int(value)
    raise InputError(f"{name} is {value!r}. Use a whole number of {least} or more.")


def non_negative(name: str, value: object) -> float:
    if isinstance(value, numbers.Real) and 0 <= float(value) < math.inf:
        return float(value)
    raise InputError(f"{name} is {value!r}. Use a finite number that is not negative.")
