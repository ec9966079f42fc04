"""The order of numbered files."""

from __future__ import annotations

import re
from collections.abc import Sequence


def natural_order(name: str) -> tuple[list[int | str], str]:
    """A sort key that puts 2 before 10."""
    parts = re.split("([0-9]+)", name.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)], name


def in_natural_order(paths: Sequence[str]) -> list[str]:
    """Sort the paths that differ only in their numbers, and leave all others where they are.

    A shell pattern lists 10 before 2, but an order that someone typed should stand.
    """
    series: dict[tuple[str, ...], list[str]] = {}
    for path in sorted(paths, key=natural_order, reverse=True):
        series.setdefault(tuple(re.split("[0-9]+", path)), []).append(path)
    return [series[tuple(re.split("[0-9]+", path))].pop() for path in paths]
