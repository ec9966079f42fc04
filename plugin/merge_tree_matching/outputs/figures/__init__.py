"""Pictures, drawn by matplotlib without a display. Imports `drawing`, and `geometry` for a field.

Only this file can be imported without matplotlib.
"""

from __future__ import annotations

import re
from importlib import import_module

from ...writing import PathLike

#: The first to take each letter from a font that has it, and to leave dollar signs alone.
_OLDEST = 3, 6


def has_matplotlib() -> bool:
    return tuple(map(int, re.findall(r"\d+", _version())[:2])) >= _OLDEST


def require_matplotlib(path: PathLike) -> None:
    if not has_matplotlib():
        raise ImportError(
            f"The figure {path} needs matplotlib 3.6 or later, and {_version() or 'none'} is "
            "installed. Run `pip install --upgrade matplotlib`."
        )


def _version() -> str:
    try:
        return str(import_module("matplotlib").__version__)
    except ImportError:
        return ""
