"""The type of an option that names a file to write."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path


def ending(*endings: str) -> Callable[[str], Path]:
    def checked(name: str) -> Path:
        if Path(name).suffix.lower() not in endings:
            raise argparse.ArgumentTypeError(f"{name!r} must end in {' or '.join(endings)}")
        return Path(name)

    return checked
