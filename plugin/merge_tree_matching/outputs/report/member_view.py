"""What the page holds once for each member: its tree, and a small picture of its field."""

from __future__ import annotations

import io
import math
from typing import NamedTuple

import numpy as np

from ...errors import library
from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree
from ..drawing.colours import Colour
from ..drawing.flat_field import FlatField
from ..drawing.planar import tree_lines
from .charts import Json
from .packing import data_address, short, written

#: Up to so many members get all the detail. More share what these would have had.
_IN_FULL = 100
#: Of one picture, in full and at least. A pixel takes 0.1 bytes if smooth, and up to 1 in noise.
_PIXELS = 48_000, 1_500
#: Branches that are drawn, and features that get a region of their own: in full and at least.
_BRANCHES, _REGIONS = (60, 16), (200, 24)
_JPEG_QUALITY = 80
#: Steps across a drawing of trees.
_WIDTH = 1000

Rows = list[list[float]]


class Detail(NamedTuple):
    """What each member may have, so that the file stays small enough to send."""

    pixels: int
    branches: int
    regions: int

    @classmethod
    def for_members(cls, count: int) -> Detail:
        share = min(1, _IN_FULL / count)
        return cls(
            *(max(round(most * share), least) for most, least in (_PIXELS, _BRANCHES, _REGIONS))
        )

    def longest_side(self, size: Floats) -> int:
        """In pixels, of the picture of a field with that extent along each axis."""
        height, width = np.sort(size)[-2:]
        return round(math.sqrt(self.pixels * width / max(height, width / 10))) if width else 1


class FieldView(NamedTuple):
    """A picture whose pixels are numbered by region. Any pair's matching can colour those."""

    picture: Json
    #: For each region, the lowest of its arcs.
    arcs: Ints
    axes: list[int]
    box: Floats

    def places(self, points: Floats) -> list[list[float]]:
        """In percent, from the top left corner."""
        shares = (points[:, self.axes] - self.box[0]) / (self.box[1] - self.box[0])
        shares[:, 1] = 1 - shares[:, 1]
        places: list[list[float]] = (100 * np.fmin(np.fmax(shares, 0), 1)).round(1).tolist()
        return places


def tree_view(tree: MergeTree, detail: Detail) -> Rows:
    lines = tree_lines(tree, detail.branches)
    ends = np.array([(stops[0], stops[-1]) for stops in lines.values()])
    return branch_rows([(branch, Colour.ROOT) for branch in lines], ends, 1)


def branch_rows(branches: list[tuple[int, int]], ends: Floats, width: float) -> Rows:
    """From each branch with its colour, and the two ends of its line, which span a `width`.

    A row has the branch, its colour, its x, its parent's x, and the values of leaf and saddle.
    """
    across = (ends[..., 0] * (_WIDTH / width)).round().astype(int).tolist()
    values = short(ends[..., 1], float(np.ptp(ends[..., 1])))
    return [[*branch, *x, *y] for branch, x, y in zip(branches, across, values)]


def field_view(tree: MergeTree, flat: FlatField, detail: Detail, is_flat: bool) -> FieldView:
    lowest = _lowest_arcs(tree, detail.regions)
    pixels = np.append(lowest, -1)[flat.arcs[::-1]]
    begins = np.ones(pixels.shape, dtype=bool)
    begins[:, 1:] = pixels[:, 1:] != pixels[:, :-1]
    starts = np.flatnonzero(begins)
    runs = pixels.ravel()[starts]
    arcs = np.unique(runs[runs >= 0])
    region = np.full(tree.n_nodes + 1, -1)
    region[arcs] = np.arange(len(arcs))
    width, height = np.ptp(flat.box, axis=0)
    ranges = (
        f"{'xyz'[axis]} {low:.3g} to {high:.3g}" for axis, (low, high) in zip(flat.axes, flat.box.T)
    )
    picture = {
        "width": pixels.shape[1],
        "height": len(pixels),
        "aspect": float(np.clip(width / height, 0.1, 12)),
        "shade": data_address("jpeg", _jpeg(flat.shade[::-1])),
        "regions": region[runs].tolist(),
        "lengths": np.diff(starts, append=pixels.size).tolist(),
        "caption": ", ".join(ranges) + ", projected" * (not is_flat),
        "ends": [written(value) for value in tree.diagram[0]],
    }
    return FieldView(picture, arcs, list(flat.axes), flat.box)


def _lowest_arcs(tree: MergeTree, features: int) -> Ints:
    """Each arc's region: the arcs that become one if only so many features are kept."""
    parents = tree.parents.tolist()[:-1]  # each node comes before its parent
    kept = [int(node < min(features, tree.n_leaves)) for node in range(tree.n_nodes)]
    for node, parent in enumerate(parents):
        kept[parent] += kept[node]
    lowest = list(range(tree.n_nodes))
    for node in reversed(range(len(parents) - 1)):
        if kept[node] in (0, kept[parents[node]]):
            lowest[node] = lowest[parents[node]]
    return np.array(lowest)


def _jpeg(shade: Floats) -> bytes:
    """White at the root's value, and black at the extremum."""
    grey = (255.5 - 255 * np.nan_to_num(shade).clip(0, 1)).astype(np.uint8)
    file = io.BytesIO()
    image = library("PIL.Image", "A report of fields", "pillow").fromarray(grey)
    image.save(file, "JPEG", quality=_JPEG_QUALITY, optimize=True)
    return file.getvalue()
