"""Tracking: events on generated scenes, id changes on the vortex street, and time by steps.

The method was developed on seeds below 100. Give a number of scenes for each kind (default 10).
"""

from __future__ import annotations

import sys
import time
from pathlib import Path

import numpy as np
from measure import real, table, verdict

from merge_tree_matching import MergeTree, Tracks, read_field_trees, track

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
import track_stories

FIRST_SEED = 1000
#: Strong features have this percentage of the range. Those of the street lie 14 cells apart.
STRONG, NEAR = 5, 7


def events(count: int) -> None:
    rows: list[list[object]] = []
    totals = np.zeros(3, dtype=int)
    for number, (kind, details) in enumerate(track_stories.KINDS.items()):
        own, mirrored = np.zeros(3, dtype=int), 0
        for seed in FIRST_SEED * (number + 1) + np.arange(count):
            scene = track_stories.scene(seed, **details)
            onward, backward = (
                track(scene.trees[::way], minimum_persistence=track_stories.MINIMUM)
                for way in (1, -1)
            )
            own += track_stories.score(scene, onward)
            mirrored += track_stories.mirrors(onward, backward)
        totals += own
        rows.append([kind, own[1], own[0], own[2] - own[0], f"{mirrored} of {count}"])
    table(["Scenes", "True events", "Found", "False", "Mirrored"], rows)
    found, false = totals[0] / totals[1], 1 - totals[0] / totals[2]
    print(f"Found {found:.1%}: {verdict(found >= 0.95)}.", end=" ")
    print(f"False {false:.1%}: {verdict(false <= 0.05)}.\n")


def id_changes(tracks: Tracks, least: float) -> str:
    """Among strong extrema of two steps in a row that are each other's nearest, and near."""
    changes = pairs = 0
    places = [tree.points[: tree.simplified(least).n_leaves] for tree in tracks.trees]
    for here, there, ids, next_ids in zip(places, places[1:], tracks.ids, tracks.ids[1:]):
        apart = np.linalg.norm(here[:, None] - there, axis=2)
        for leaf, partner in enumerate(apart.argmin(axis=1)):
            if apart[:, partner].argmin() == leaf and apart[leaf, partner] <= NEAR:
                pairs += 1
                changes += ids[leaf] < 0 or ids[leaf] != next_ids[partner]
    return f"{changes} of {pairs}, in {len(tracks)} tracks"


def street(trees: list[MergeTree]) -> list[object]:
    features = track(trees, minimum_persistence=STRONG, threshold_units="percent")
    least = features.minimum_persistence
    simplified = track(tree.simplified(least) for tree in trees)
    ways = track(trees), simplified, features
    return [trees[0].tree_type, *(id_changes(tracks, least) for tracks in ways)]


def time_per_step(trees: list[MergeTree]) -> float:
    start = time.process_time()
    track(trees, minimum_persistence=STRONG, threshold_units="percent").events()
    return (time.process_time() - start) / len(trees)


def main() -> None:
    events(int(sys.argv[1]) if sys.argv[1:] else 10)
    folder = real("fields/vortex_street")
    both = [list(read_field_trees(folder, tree_type=kind)) for kind in ("split", "join")]
    table(["Id changes", "No setting", "Threshold", "Minimum persistence"], map(street, both))
    there_and_back = both[0] + both[0][::-1]
    ratio = time_per_step(8 * there_and_back) / time_per_step(there_and_back)
    print(f"A step of a series 8 times as long takes {ratio:.2f} times as long.")


if __name__ == "__main__":
    main()
