"""The pairs that people look at, whose matchings a report includes."""

from __future__ import annotations

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...analysis.summary.clusters import MOST_CLUSTERS
from ...analysis.summary.result import Summary

#: The lower member first.
Pair = tuple[int, int]


class Lead(NamedTuple):
    """A pair that the findings point to."""

    text: str
    pair: Pair


def medoids_by_size(summary: Summary) -> list[int]:
    largest_first = np.argsort(-np.bincount(summary.cluster), kind="stable")
    medoids: list[int] = summary.medoids[largest_first].tolist()
    return medoids


def chosen_pairs(summary: Summary) -> list[Pair]:
    """Medoids of more clusters than a summary has unasked would make too many pairs."""
    steps = range(len(summary.names) * summary.is_series)
    pairs = [
        *enumerate(summary.nearest_neighbour.tolist()),
        *enumerate(summary.medoids[summary.cluster].tolist()),
        *combinations(medoids_by_size(summary)[:MOST_CLUSTERS], 2),
        *zip(steps, steps[1:]),
    ]
    return sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]})


def leads_of(summary: Summary) -> list[Lead]:
    """One or more, the most telling first. All are among the chosen pairs."""
    found = []
    if summary.is_series:
        step = int(summary.table.values.diagonal(1).argmax())
        found.append(("The largest step", [step, step + 1]))
    if len(summary.medoids) > 1:
        found.append(("The medoids of the two largest clusters", medoids_by_size(summary)[:2]))
    if not found:
        stray = summary.top_outlier
        pair = [stray, int(summary.nearest_neighbour[stray])]
        found.append(("The most unusual member and its nearest neighbour", pair))
    return [
        Lead(
            f"{words}, {summary.names[min(pair)]} and {summary.names[max(pair)]}",
            (min(pair), max(pair)),
        )
        for words, pair in found
    ]
