"""Scenes whose events are known, and a score for the events that were found in them.

A story is about two bell-shaped peaks. It gives their places, in widths from its middle, and their
heights, both by step and peak. The true step of its event comes from the formula of the bells.
"""

from typing import NamedTuple

import numpy as np

from merge_tree_matching import tree_from_field

MINIMUM, STEPS = 0.1, 36
#: A scene is a square of so many cells, with a room for each story.
_SIDE = 132
_NOW = np.arange(STEPS)


def _apart(gaps, share=0.5, aside=0.0):
    """On a line, with `share` of the gap on the side of the first."""
    along = np.outer(gaps * np.ones(STEPS), [-share, 1 - share])
    return np.stack([along, np.broadcast_to([-aside / 2, aside / 2], along.shape)], axis=-1)


def _heights(random):
    swell = np.sin(random.uniform(0.05, 0.2, 2) * _NOW[:, None] + random.uniform(0, 7, 2))
    return [1, random.uniform(0.4, 1)] * (1 + 0.05 * swell)


def merging(random):
    gaps = np.clip(2.5 + random.uniform(0.1, 0.8) * (random.uniform(10, 26) - _NOW), 0, 7)
    return _apart(gaps, random.uniform(0.3, 0.7)), _heights(random), "merge"


def fading(random):
    """Often on the flank of its neighbour, and often from above it."""
    heights = _heights(random)
    left = (random.uniform(14, 30) - _NOW) / random.uniform(1, 16)
    heights[:, 1] *= random.uniform(1, 1.4) * np.clip(left, 0, 1)
    return _apart(random.uniform(3.8, 7)), heights, "death"


def passing(random):
    gaps = np.clip(random.uniform(0.2, 0.8) * (_NOW - random.uniform(10, 26)), -6, 6)
    return _apart(gaps, aside=random.uniform(3.7, 4.5)), _heights(random), None


def twins(random):
    """One feature, whose two tops take turns."""
    turn = 0.03 * np.sin(random.uniform(0.3, 1.5) * _NOW + random.uniform(0, 7))
    return _apart(random.uniform(2, 2.35)), 0.8 + np.outer(turn, [1, -1]), None


def hovering(random):
    """A feature whose persistence goes about the minimum."""
    heights = _heights(random)
    waves = np.cos(2 * np.pi * random.integers(2, 7) * _NOW / (STEPS - 1))
    heights[:, 1] = MINIMUM * (1.05 + 0.3 * waves)
    return _apart(7), heights, None


def _backward(story, kind):
    return lambda random: (*(part[::-1] for part in story(random)[:2]), kind)


splitting, appearing = _backward(merging, "split"), _backward(fading, "birth")
EVERY = merging, splitting, fading, appearing, passing, twins, hovering


def _barrier(places, heights):
    """The persistence of the lower peak. The critical points of two bells lie on their line."""
    line = np.linspace(-3, 11, 1400)[:, None]
    field = np.exp(-((line - [0, np.linalg.norm(places[1] - places[0])]) ** 2) / 2) @ heights
    tops = np.flatnonzero((field[1:-1] > field[:-2]) & (field[1:-1] >= field[2:])) + 1
    return field[tops].min() - field[tops[0] : tops[-1] + 1].min()


class Event(NamedTuple):
    kind: str
    step: int
    #: The peaks that it may befall: the lower, or either if they are about as high.
    peaks: list


class Scene(NamedTuple):
    fields: np.ndarray
    trees: list
    #: In cells, by step and peak. The peaks of a story are 2k and 2k + 1.
    centres: np.ndarray
    events: list


def scene(seed, stories=EVERY, noise=0.0, periodic=False, tree_type="split", rooms=3):
    """A periodic scene drifts across both seams. `noise` is a standard deviation."""
    random, side, size = np.random.default_rng(seed), _SIDE, _SIDE / rooms
    drift = periodic * (random.uniform(0, side, 2) + np.outer(_NOW, random.uniform(-1.5, 1.5, 2)))
    fields, centres, events = random.normal(0, noise, (STEPS, side, side)), [], []
    for number, room in enumerate(np.ndindex(rooms, rooms)):
        places, heights, kind = stories[random.integers(len(stories))](random)
        if kind:
            two = np.flatnonzero([_barrier(*now) >= MINIMUM for now in zip(places, heights)])
            step = two[-1] if kind in ("merge", "death") else two[0]
            lower = np.flatnonzero(heights[step] < 1.1 * heights[step].min())
            events.append(Event(kind, step, (2 * number + lower).tolist()))
        angle, width = random.uniform(0, 7), size * random.uniform(0.05, 0.068)
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        centres.append(width * places @ turn + size * np.add(room, 0.5) + drift[:, None])
        bells = np.exp(-((_way(np.arange(side) - centres[-1][..., None]) / width) ** 2) / 2)
        fields += np.einsum("tp,tpx,tpy->tyx", heights, bells[:, :, 0], bells[:, :, 1])
    fields *= 1 if tree_type == "split" else -1
    settings = {"tree_type": tree_type, "periodic": "xy" * periodic}
    trees = [tree_from_field(field, **settings) for field in fields]
    return Scene(fields, trees, np.concatenate(centres, axis=1), events)


def _way(offsets):
    return (offsets + _SIDE / 2) % _SIDE - _SIDE / 2


def score(scene, tracks):
    """How many events are right, true and reported. Right is in kind, tracks and within 2 steps."""

    def peak_of(track, step):
        place = tracks.trees[step].points[np.flatnonzero(tracks.ids[step] == track)[0], :2]
        return np.linalg.norm(_way(scene.centres[step] - place), axis=1).argmin()

    found, right = tracks.events(), set()
    for step, kind, track, other in zip(*map(found.get, ["Step", "Kind", "Track", "OtherTrack"])):
        peak = peak_of(track, step)
        if other < 0 or peak_of(other, step) == peak ^ 1:
            right |= {
                number
                for number, true in enumerate(scene.events)
                if true.kind == kind and abs(true.step - step) <= 2 and peak in true.peaks
            }
    return np.array([len(right), len(scene.events), len(found["Step"])])


def mirrors(tracks, backward):
    """Whether the tracks of the series played backward have the mirrored events."""
    opposite = {"birth": "death", "death": "birth", "merge": "split", "split": "merge"}

    def told(one):
        events = one.events()
        for step, kind, *pair in zip(*map(events.get, ["Step", "Kind", "Track", "OtherTrack"])):
            leaves = [one.ids[step].tolist().index(track) for track in pair if track >= 0]
            yield (step, kind, *leaves)

    last = len(tracks.trees) - 1
    mirrored = {(last - step, opposite[kind], *leaves) for step, kind, *leaves in told(backward)}
    return set(told(tracks)) == mirrored


KINDS = {
    "merging and splitting": {"stories": (merging, splitting)},
    "fading and appearing": {"stories": (fading, appearing)},
    "passing, twins, hovering": {"stories": (passing, twins, hovering)},
    "all, join trees": {"tree_type": "join"},
    "all, across seams": {"periodic": True},
    "all, 1% noise": {"noise": 0.01},
    "all, across seams, 1% noise": {"periodic": True, "noise": 0.01},
    "one broad pair, 1% noise": {"rooms": 1, "noise": 0.01},
}
