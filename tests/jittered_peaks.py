"""Ensembles whose true features are known."""

import numpy as np

PLACES = np.array([(0.2, 0.25), (0.5, 0.2), (0.8, 0.27), (0.22, 0.75), (0.5, 0.8), (0.8, 0.72)])
HEIGHTS = np.array([1.0, 0.97, 0.94, 1.03, 0.91, 0.99])
SIDE = 64


def jittered_peaks(count=40, seed=0, shares=(1, 1, 1, 1, 1, 0.6), jitter=0.02, noise=0, bumps=0):
    """The fields, and the height of each peak in each, which is NaN where it is absent.

    Every member also gets `bumps` of its own, anywhere.
    """
    random = np.random.default_rng(seed)
    y, x = np.mgrid[:SIDE, :SIDE] / (SIDE - 1)
    heights = HEIGHTS + random.normal(0, 0.06, (count, len(HEIGHTS)))
    for column, share in zip(heights.T, shares):
        column[random.permutation(count)[round(share * count) :]] = np.nan
    fields = []
    for own in heights:
        peaks = [*zip(PLACES + random.normal(0, jitter, PLACES.shape), np.nan_to_num(own))]
        peaks += [(random.random(2), random.uniform(0.1, 0.4)) for _ in range(bumps)]
        shapes = [top * np.exp(-((x - u) ** 2 + (y - v) ** 2) / 0.008) for (u, v), top in peaks]
        fields.append(np.max(shapes, axis=0) + noise * random.normal(size=x.shape))
    return fields, heights


def rows_of_peaks(features):
    """The most persistent feature near each true place."""
    places = np.column_stack([features["X"], features["Y"]]) / (SIDE - 1)
    near = np.linalg.norm(places - PLACES[:, None], axis=2) < 0.1
    return np.where(near, features["Persistence"], -1).argmax(axis=1)
