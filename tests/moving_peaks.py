"""Fields of moving peaks with known identities and crossing heights, and a score for their tracks.

A scene gives the centres of its peaks in the unit square or cube, by step and peak, and may give a
share of each one's height too.
"""

from typing import NamedTuple

import numpy as np

from merge_tree_matching import tree_from_field, write_vtk

WIDTH = 0.025


def ring(count, radius, turns):
    angles = 2 * np.pi * (turns[:, None] + np.arange(count) / count)
    return 0.5 + radius * np.stack([np.cos(angles), np.sin(angles)], axis=-1)


def scattered(random, count, apart, axes=2):
    places = []
    while len(places) < count:
        place = random.uniform(0.06, 0.94, axes)
        if all(np.linalg.norm(place - other) > apart for other in places):
            places.append(place)
    return np.array(places)


def circling(random, steps, pace=0.2):
    """Each step takes a peak `pace` of the way to the next one's place."""
    return ring(14, 0.38, random.random() + pace * steps / 14), 1


def speeding_up(random, steps):
    """In the end a peak lands nearer to the next one's place than to its own."""
    return ring(14, 0.38, random.random() + np.cumsum(0.7 * steps / len(steps)) / 14), 1


def opposed_rings(random, steps):
    turns = random.random() + steps / 60
    return np.hstack([ring(12, 0.4, turns), ring(7, 0.25, -turns)]), 1


def one_fast_among_still(random, steps):
    still = ring(9, 0.2, 0.0 * steps)
    return np.hstack([still, ring(1, 0.42, random.random() + steps / 30)]), 1


def drifting(random, steps, pace=0.03):
    """They enter on one side and leave on the other."""
    start = np.vstack([scattered(random, 14, 0.14) - [lap, 0] for lap in range(4)])
    return start + steps[:, None, None] * [pace, 0], 1


def wandering(random, steps, count=16, axes=2):
    """Each goes its own way, and turns at the walls and before another."""
    place = scattered(random, count, 0.13, axes)
    way = random.normal(0, 0.015, place.shape)
    centres = []
    for _ in steps:
        centres.append(place.copy())
        way = 0.9 * way + random.normal(0, 0.007, place.shape)
        for peak in range(count):
            ahead = place[peak] + way[peak]
            nearest = np.linalg.norm(np.delete(place, peak, 0) - ahead, axis=1).min()
            if nearest > 0.11 and np.abs(ahead - 0.5).max() < 0.45:
                place[peak] = ahead
            else:
                way[peak] *= -1
    return np.array(centres), 1


def born_and_dying(random, steps, ramp=4):
    centres, _ = wandering(random, steps, 22)
    birth = random.uniform(-0.4, 0.8, 22) * len(steps)
    death = birth + random.uniform(0.3, 0.8, 22) * len(steps)
    age = np.minimum(steps[:, None] - birth, death - steps[:, None])
    return centres, np.clip(age / ramp, 0, 1)


def as_image(field):
    from vtkmodules.util.numpy_support import numpy_to_vtk
    from vtkmodules.vtkCommonDataModel import vtkImageData

    image, values = vtkImageData(), numpy_to_vtk(field.ravel(), deep=True)
    image.SetDimensions([*field.shape[::-1], 1][:3])
    values.SetName("height")
    image.GetPointData().SetScalars(values)
    return image


def saved(folder, scene, times, **details):
    """The path of a new time series of a scene."""
    folder.mkdir()
    entries = []
    for step, (field, _) in enumerate(fields(scene, steps=len(times), **details)):
        write_vtk(as_image(field), folder / f"step_{step}.vti")
        entries.append(f'<DataSet timestep="{times[step]}" file="step_{step}.vti"/>')
    path = folder / "series.pvd"
    collection = f"<Collection>{''.join(entries)}</Collection>"
    path.write_text(f'<VTKFile type="Collection">{collection}</VTKFile>')
    return path


class Series(NamedTuple):
    trees: list
    #: By step and peak: its leaf, or -1 while it is absent, faint or at the boundary.
    leaves: np.ndarray


def fields(scene, seed=0, steps=40, noise=0.0, **details):
    """Each step's field, and the centres of the peaks in cells, with NaN for unclear ones."""
    random, steps = np.random.default_rng(seed), np.arange(steps)
    centres, shares = scene(random, steps, **details)
    count, axes = centres.shape[1:]
    phases = random.uniform(0.2, 0.6, count) * steps[:, None] + random.uniform(0, 7, count)
    heights = shares * (1 + 0.15 * np.sin(phases))
    side = 96 if axes == 2 else 36
    for places, height in zip(centres, heights):
        bells = np.exp(-(((np.linspace(0, 1, side) - places[..., None]) / WIDTH) ** 2) / 2)
        rule = "p,px,py->yx" if axes == 2 else "p,px,py,pz->zyx"
        field = np.einsum(rule, height, *bells.swapaxes(0, 1), optimize=True)
        field += random.normal(0, noise, field.shape)
        clear = (height > max(0.1, 10 * noise)) & (np.abs(places - 0.5).max(axis=1) < 0.48)
        yield field, np.where(clear[:, None], places * (side - 1), np.nan)


def series(scene, tree_type="split", **details):
    trees, leaves = [], []
    for field, centres in fields(scene, **details):
        sign = 1 if tree_type == "split" else -1
        trees.append(tree := tree_from_field(sign * field, tree_type=tree_type))
        places = tree.points[: tree.n_leaves, : field.ndim]
        near = np.linalg.norm(centres[:, None] - places, axis=2) < 1.5 * WIDTH * len(field)
        leaves.append(np.where(near.any(axis=1), near.argmax(axis=1), -1))
    return Series(trees, np.array(leaves))


def score(ids, leaves):
    """The links that are right, and all that count: the true ones, and any between two peaks."""
    tracks = np.array([np.where(own < 0, -1, one[own]) for one, own in zip(ids, leaves)])
    linked = (tracks[:-1, :, None] == tracks[1:, None]) & (tracks[1:, None] >= 0)
    true = ((leaves[:-1] >= 0) & (leaves[1:] >= 0))[..., None] & np.eye(leaves.shape[1], dtype=bool)
    return int((linked & true).sum()), int((linked | true).any(axis=2).sum())


KINDS = {
    "circling": (circling, {}),
    "circling fast": (circling, {"pace": 0.4}),
    "circling slowly": (circling, {"pace": 0.02}),
    "speeding up": (speeding_up, {}),
    "opposed rings": (opposed_rings, {}),
    "one fast among still": (one_fast_among_still, {}),
    "drifting": (drifting, {}),
    "drifting fast": (drifting, {"pace": 0.075}),
    "wandering": (wandering, {}),
    "births and deaths": (born_and_dying, {}),
    "sudden births and deaths": (born_and_dying, {"ramp": 1e-9}),
    "3D": (wandering, {"axes": 3, "count": 25, "steps": 20}),
    "join trees": (opposed_rings, {"tree_type": "join"}),
    "2% noise": (circling, {"noise": 0.02}),
    "5% noise, births and deaths": (born_and_dying, {"noise": 0.05}),
}
