"""TTK's three outputs, recognised by their content and held as plain arrays."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...datasets.arrays import cell_points, coordinates, merged_points, names_in, numbers
from ...datasets.blocks import Block, Place
from ...datasets.cells import LINE_TYPES, VERTEX_TYPES, cell_types
from ...errors import InputError
from ...limits import check_tree_size
from ...tree.branches import Floats, Ints
from ...tree.merge_tree import FieldValue
from ...tree.validation import checked_values

SEGMENT = "SegmentationId"
_NODE_IDS = ("NodeId", "VertexId")


@dataclass
class Part:
    place: Place
    field_data: dict[str, FieldValue]


@dataclass
class Empty(Part):
    pass


@dataclass
class Segmentation(Part):
    #: The range of each array, one of which is the range of its tree.
    ranges: dict[str, tuple[float, float]]
    #: The lowest and the highest corner.
    box: Floats
    size: int
    is_partition: bool
    #: The datasets, as far as this process holds them.
    pieces: list[Any]

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "pieces": []}


@dataclass
class Nodes(Part):
    points: Floats
    values: Floats
    #: `NodeId` and `VertexId` of each point, -1 where TTK gives none.
    ids: Ints


@dataclass
class Arcs(Part):
    points: Floats
    values: Floats
    #: False for the points that Arc Sampling adds.
    is_node: NDArray[np.bool_]
    #: The two points of each segment.
    edges: Ints
    #: `downNodeId` and `upNodeId` of each segment, or no rows if they are missing.
    ends: Ints
    #: The `SegmentationId` of the points along each segment, or none if that is not known.
    segments: Ints
    nodes: Nodes | None = field(default=None)
    segmentation: Segmentation | None = field(default=None)


def role_of(data: Any) -> str:
    """One of "arcs", "nodes", "segmentation", "field", "empty", or a key of `_REFUSALS`."""
    if data is None:
        return "empty"
    if not data.IsA("vtkDataSet"):
        return "no dataset"
    on_points, on_cells = names_in(data.GetPointData()), names_in(data.GetCellData())
    if "PairIdentifier" in on_cells or {"PairType", "Persistence"} <= set(on_cells):
        return "diagram"
    if holds_arcs(data):
        return "arcs"
    is_labelled = "Scalar" in on_points and {"CriticalType", *_NODE_IDS}.intersection(on_points)
    if is_labelled and data.IsA("vtkPointSet") and cell_types(data) <= VERTEX_TYPES:
        return "nodes"
    if "upNodeId" in on_cells or "CriticalType" in on_points:
        return "altered"
    return "segmentation" if SEGMENT in on_points or SEGMENT in on_cells else "field"


def part_of(block: Block) -> Part:
    role, label = role_of(block.data), block.place.label
    if role == "empty":
        return Empty(block.place, block.field_data)
    if role == "field":
        raise RawField(
            f"{label} is a raw scalar field or mesh, not a merge tree. Apply Merge Tree From Field "
            "first (in Python, read_field_trees), or give it as an input of its own."
        )
    if role in _REFUSALS:
        raise InputError(f"{label} {_REFUSALS[role].format(block.data.GetClassName())}")
    return {"arcs": _arcs, "nodes": _nodes, "segmentation": _segmentation}[role](block)


def holds_arcs(data: Any) -> bool:
    if data is None or not data.IsA("vtkDataSet") or not data.GetPointData().HasArray("Scalar"):
        return False
    kinds = cell_types(data)
    return bool(kinds and kinds <= LINE_TYPES)


_CONNECT_ARCS = "Connect the Skeleton Arcs of a merge tree filter directly."
_REFUSALS = {
    "no dataset": f"is a {{}}, not a merge tree. {_CONNECT_ARCS}",
    "diagram": "is a persistence diagram, which does not say how features are nested. "
    "Connect the field, or the Skeleton Arcs of its merge tree.",
    "altered": "is not a merge tree as TTK gives it: it lacks the point array 'Scalar', or a "
    f"filter has changed its cells. {_CONNECT_ARCS}",
}


class RawField(InputError):
    """A field was given in the place of a tree."""


def as_single(low: float, high: float) -> tuple[float, float]:
    """A range as TTK stores values."""
    with np.errstate(over="ignore"):
        return float(np.float32(low)), float(np.float32(high))


def _segmentation(block: Block) -> Segmentation:
    data = block.data
    attributes = segmented_attributes(data)
    ranges = {
        name: as_single(*array.GetRange(-1 if array.GetNumberOfComponents() > 1 else 0))
        for name in names_in(attributes)
        if (array := attributes.GetArray(name)) is not None
    }
    box = np.reshape(data.GetBounds(), (3, 2)).T
    size = data.GetNumberOfPoints()
    return Segmentation(block.place, block.field_data, ranges, box, size, block.is_partition, [])


def segmented_attributes(data: Any) -> Any:
    """The point data of a segmentation, or its cell data if the field was given on cells."""
    return data.GetPointData() if data.GetPointData().HasArray(SEGMENT) else data.GetCellData()


def _values(block: Block) -> Floats:
    check_tree_size(block.place.label, block.data.GetNumberOfPoints())
    values = numbers(block.data.GetPointData(), "Scalar")
    return checked_values(block.place.label, "no numbers" if values is None else values)


def _nodes(block: Block) -> Nodes:
    values = _values(block)
    ids = np.full((len(values), 2), -1, dtype=np.int64)
    for column, name in enumerate(_NODE_IDS):
        found = numbers(block.data.GetPointData(), name)
        if found is not None and found.ndim == 1:
            ids[:, column] = found
    return Nodes(block.place, block.field_data, coordinates(block.data), values, ids)


def _arcs(block: Block) -> Arcs:
    data, values = block.data, _values(block)
    ids, offsets = cell_points(data.GetLines() if data.IsA("vtkPolyData") else data.GetCells())
    if len(ids) and not 0 <= ids.min() <= ids.max() < len(values):
        raise InputError(f"{block.place.label} has arcs to points that it lacks. Save it again.")
    cell = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
    inner = np.flatnonzero(cell[1:] == cell[:-1])
    if not len(inner):
        raise InputError(f"{block.place.label} has no arc with two ends. {_CONNECT_ARCS}")
    down, up = (numbers(data.GetCellData(), name) for name in ("downNodeId", "upNodeId"))
    ends = np.zeros((0, 2), dtype=np.int64)
    if down is not None and up is not None:
        ends = np.column_stack([down, up]).astype(np.int64)[cell[inner]]
    mask = numbers(data.GetPointData(), "ttkMaskScalarField")
    is_node = np.ones(len(values), dtype=bool) if mask is None else mask == 0
    edges = np.column_stack([ids[inner], ids[inner + 1]])
    own = numbers(data.GetCellData(), SEGMENT)
    # The back end ExTreeM numbers a segment by the vertex at its end toward the leaves.
    segments = ends[:, 0] if own is None or own.ndim > 1 else own.astype(np.int64)[cell[inner]]
    points = coordinates(data)
    return Arcs(block.place, block.field_data, points, values, is_node, edges, ends, segments)


def joined(pieces: list[Part]) -> Part:
    """One part from its pieces on several MPI ranks, which may overlap or be copies."""
    held = [piece for piece in pieces if not isinstance(piece, Empty)]
    first = (held or pieces)[0]
    if len(held) < 2:
        return first
    if isinstance(first, Segmentation):
        return whole_segmentation([one for one in held if isinstance(one, Segmentation)])
    alike: list[Any] = [piece for piece in held if type(piece) is type(first)]

    def stacked(name: str) -> NDArray[Any]:
        return np.concatenate([getattr(piece, name) for piece in alike])

    kept, index = merged_points(stacked("points"), stacked("values"))
    common = (first.place, first.field_data, stacked("points")[kept], stacked("values")[kept])
    if isinstance(first, Nodes):
        return Nodes(*common, stacked("ids")[kept])
    starts = np.cumsum([0] + [len(piece.values) for piece in alike])
    edges = np.concatenate([index[piece.edges + start] for piece, start in zip(alike, starts)])
    return Arcs(*common, stacked("is_node")[kept], edges, stacked("ends"), stacked("segments"))


def whole_segmentation(parts: list[Segmentation]) -> Segmentation:
    """Of copies, as several ranks may read, only the first counts."""
    distinct: dict[object, Segmentation] = {}
    ranges: dict[str, tuple[float, float]] = {}
    for part in parts:
        distinct.setdefault((part.size, part.box.tobytes(), *part.ranges.values()), part)
        for name, (low, high) in part.ranges.items():
            known = ranges.get(name, (low, high))
            ranges[name] = min(low, known[0]), max(high, known[1])
    corners = np.vstack([part.box for part in parts])
    return replace(
        parts[0],
        ranges=ranges,
        box=np.array([corners.min(axis=0), corners.max(axis=0)]),
        pieces=[piece for part in distinct.values() for piece in part.pieces],
    )
