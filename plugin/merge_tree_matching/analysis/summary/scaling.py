"""Multidimensional scaling: points in the plane whose distances are near the given ones."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial.distance import cdist

from ...pulse import pulse
from ...tree.branches import Floats

#: The start needs two eigenvectors, roughly. So many vectors and rounds give several digits.
_VECTORS, _ROUNDS = 16, 12
#: Steps of stress majorization, and the entries that they may read in all (2 s or so). Most of
#: the gain comes in the first twenty.
_LEAST_STEPS, _MOST_STEPS, _WORK = 20, 500, 3 * 10**8
#: A step that lowers the stress by less than this share moves no point visibly.
_SETTLED = 1e-5
#: Entries that are worked on at once, so that they stay in the processor's cache.
_BLOCK = 2**17


def scaled_to_plane(values: Floats) -> tuple[Floats, float]:
    """The positions, widest along x, and their stress."""
    unit = values.max()
    if not unit:
        return np.zeros((len(values), 2)), 0.0
    values = values / unit  # squares must neither overflow nor vanish
    points = _classical(values)
    moved, error = _majorized(values, points)
    for _ in range(min(max(_WORK // values.size, _LEAST_STEPS), _MOST_STEPS)):
        points, before = moved, error
        moved, error = _majorized(values, points)
        if error >= before * (1 - _SETTLED):
            break
    return _upright(points) * unit, math.sqrt(error / np.vdot(values, values))


def _classical(values: Floats) -> Floats:
    """Torgerson's scaling, by subspace iteration: a full decomposition takes cubic time."""
    products = values**2
    products -= products.mean(axis=0)
    products -= products.mean(axis=1, keepdims=True)
    products /= -2
    basis = np.random.RandomState(0).standard_normal((len(values), min(len(values), _VECTORS)))
    for _ in range(_ROUNDS):
        pulse()
        basis = np.linalg.qr(products @ basis)[0]
    variances, directions = np.linalg.eigh(basis.T @ products @ basis)
    points: Floats = basis @ directions[:, :-3:-1] * np.sqrt(variances[:-3:-1].clip(0))
    return points


def _majorized(values: Floats, points: Floats) -> tuple[Floats, float]:
    """One step of SMACOF, and the sum of the squared errors before it."""
    moved, error = np.empty_like(points), 0.0
    height = max(1, _BLOCK // len(values))
    for start in range(0, len(values), height):
        pulse()
        rows = slice(start, start + height)
        apart = cdist(points[rows], points)
        errors = apart - values[rows]
        error += float(np.einsum("ij,ij", errors, errors))
        apart[apart < 1e-9] = np.inf  # closer than this, their direction is rounding
        ratios = values[rows] / apart
        moved[rows] = ratios.sum(axis=1, keepdims=True) * points[rows] - ratios @ points
    return moved / len(values), error


def _upright(points: Floats) -> Floats:
    """On their principal axes, with the longer tail of each on its positive side."""
    points = points - points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    upright: Floats = points * np.where((points**3).sum(axis=0) < 0, -1, 1)
    return upright
