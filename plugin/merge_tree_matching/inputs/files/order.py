"""The order of numbered files."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

#: A hyphen is a sign only after another separator: t_-1, but not run-1.
_SIGN = r"(?:(?<![^_=/\\ ])-)?"
#: Of three numbers joined by dots, as in a date or a version, none is a fraction.
_NUMBER = re.compile(
    rf"({_SIGN}(?:[0-9]+(?:\.[0-9]+){{2,}}|[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]{{1,3}}(?![0-9a-z]))?))"
)


def sorted_naturally(names: Sequence[str]) -> list[str]:
    """2 comes before 10, and 0.05 before 0.1."""
    keys: dict[str, tuple[Any, ...]] = {}
    for series in _series(names):
        parts = [_NUMBER.split(name.casefold()) for name in series]
        columns = [_values(one) if at % 2 else one for at, one in enumerate(zip(*parts))]
        keys.update(zip(series, zip(*columns)))
    return sorted(names, key=lambda name: (keys[name], name))


def in_natural_order(paths: Sequence[str]) -> list[str]:
    """Sort the paths that differ only in their numbers, and leave all others where they are.

    A shell pattern lists 10 before 2, but an order that someone typed should stand.
    """
    waiting = {_pattern(series[0]): iter(sorted_naturally(series)) for series in _series(paths)}
    return [next(waiting[_pattern(path)]) for path in paths]


def _pattern(name: str) -> tuple[str, ...]:
    return tuple(_NUMBER.split(name.casefold())[::2])


def _series(names: Sequence[str]) -> list[list[str]]:
    series = defaultdict(list)
    for name in names:
        series[_pattern(name)].append(name)
    return list(series.values())


def _values(numbers: Sequence[str]) -> list[tuple[Decimal, ...]]:
    """Among 1.9, 1.10 and 1.11 the dot parts two counters: nobody prints fractions like that."""
    tails = {tail for one in numbers if (tail := one.partition(".")[2]).isdigit()} - {"0"}
    are_counters = (
        len(set(map(len, tails))) > 1
        and any(tail.endswith("0") for tail in tails)
        and not any(tail.startswith("0") for tail in tails)
        and (len(tails) > 2 or {"9", "10"} == tails)
    )
    return [
        tuple(map(Decimal, one.split(".") if are_counters or one.count(".") > 1 else [one]))
        for one in numbers
    ]
