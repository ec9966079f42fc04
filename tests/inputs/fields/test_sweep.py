"""However a field is cut, its tree is that of a plain sweep: ties and segments included."""

import itertools
import pickle
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter, vtkImageDataToPointSet

from field_support import STEPS, attach, hearing, image, mesh, noise, partitions
from merge_tree_matching import (
    InputError,
    MergeTree,
    segment_field,
    tree_from_field,
    trees_from_fields,
)
from merge_tree_matching.datasets.arrays import cell_points
from merge_tree_matching.datasets.blocks import Source
from merge_tree_matching.inputs.fields import grids, growth, meshes, piece, plain_arrays, room
from merge_tree_matching.inputs.fields.settings import FieldSettings
from merge_tree_matching.inputs.fields.sweeper import Sweeper
from support import PACKAGE_ENVIRONMENT
from vtk_support import array, through


def plain_sweep(values, edges, tree_type):
    """The tree, and the arc of each vertex. Every vertex is visited, from the highest down."""
    values = np.ravel(values).astype(float)
    order = sorted(np.flatnonzero(~np.isnan(values)).tolist(), key=lambda at: (values[at], at))
    order = order[:: 1 if tree_type == "split" else -1]
    rank, higher = {vertex: at for at, vertex in enumerate(order)}, {at: [] for at in order}
    for pair in edges:
        if pair[0] != pair[1] and all(end in rank for end in pair):
            low, high = sorted(pair, key=rank.get)
            higher[low].append(high)
    nodes = [vertex for vertex in order if not higher[vertex]]
    leaf, below = {vertex: at for at, vertex in enumerate(nodes)}, {}

    def lowest(node):
        return lowest(below[node]) if node in below else node

    for vertex in reversed(order):
        if higher[vertex]:
            leaf[vertex] = leaf[max(higher[vertex], key=rank.get)]
        for other in sorted(leaf[one] for one in higher[vertex]):
            if len(meeting := {lowest(other), lowest(leaf[vertex])}) == 2:
                below.update(dict.fromkeys(meeting, len(nodes)))
                nodes.append(vertex)
    parents = [below.get(node, len(nodes)) for node in range(len(nodes))] + [-1]
    nodes.append(order[0])
    tree = MergeTree(values[nodes], parents, tree_type=tree_type, vertex_ids=nodes)

    # An arc is a component of the vertices at or above a height, under its lowest node there.
    heights, arcs = tree.sign * values, np.full(len(values), -1)
    for height in np.unique(heights[order]):
        group = {vertex: {vertex} for vertex in order if heights[vertex] >= height}
        for low in group:
            for high in higher[low]:
                joined = group[low] | group[high] if high not in group[low] else ()
                group.update(dict.fromkeys(joined, joined))
        inner = list(enumerate(tree.vertex_ids[:-1].tolist()))
        for vertex in np.flatnonzero(heights == height):
            held = [(heights[at], node) for node, at in inner if at in group[vertex]]
            arcs[vertex] = min(held)[1] if held else -2  # a component that has no height
    return tree, arcs


def grid_edges(shape, periodic=""):
    numbers, axes = np.arange(np.prod(shape)).reshape(shape), "zyx"[-len(shape) :]
    steps = [step[-len(shape) :] for step in STEPS if not any(step[: -len(shape)])]
    for point, step in itertools.product(np.ndindex(*shape), steps):
        there = np.add(point, step)
        there = np.where([axis in periodic for axis in axes], there % shape, there)
        if ((there >= 0) & (there < shape)).all():
            yield int(numbers[point]), int(numbers[tuple(there)])


def tied_field(random):
    shape = random.integers(4, 8, 3) if random.random() < 0.6 else random.integers(5, 14, 2)
    values = random.integers(0, random.choice([3, 6, 40, 400]), shape).astype(np.float32)
    values[random.random(shape) < random.choice([0, 0.1])] = np.nan
    return values


def random_boxes(random, box, shared, depth=3):
    axes = [axis for axis, side in enumerate(box) if side.stop - side.start > 3]
    if not axes or not depth:
        return [box]
    axis = random.choice(axes)
    side = box[axis]
    middle = random.integers(side.start + 2, side.stop - 1)
    halves = slice(side.start, middle + random.choice(shared)), slice(middle, side.stop)
    boxes = [(*box[:axis], half, *box[axis + 1 :]) for half in halves]
    return [
        one for half in boxes for one in random_boxes(random, half, shared, random.integers(depth))
    ]


def tile(values, box, on_cells=False):
    return image(values[box], on_cells, first=(*(side.start for side in box[::-1]), 0)[:3])


class Threads:
    """A team as of MPI ranks, which counts the bytes that each sends."""

    def __init__(self, own, slots, barrier):
        self.own, self.count, self.slots, self.barrier, self.sent = (
            own,
            len(slots),
            slots,
            barrier,
            0,
        )

    def each(self, work):
        self.slots[self.own] = pickle.dumps(work())
        self.sent += len(self.slots[self.own])
        self.barrier.wait()
        results = list(map(pickle.loads, self.slots))
        self.barrier.wait()
        return results


def on_team(pieces, holders, count, **options):
    slots, barrier = [b""] * count, threading.Barrier(count, timeout=30)
    teams = [Threads(own, slots, barrier) for own in range(count)]

    def run(team):
        own = partitions(one for one, holder in zip(pieces, holders) if holder == team.own)
        sweeper = Sweeper(FieldSettings.checked(**options))
        return sweeper.sweep([Source(own, "A field")], team, segment=True)[0]

    with ThreadPoolExecutor(count) as threads:
        outcomes = list(threads.map(run, teams))
    (tree,) = (one.tree for one in outcomes if one.tree is not None)
    return tree, [arcs for one in outcomes for arcs in one.arcs], max(one.sent for one in teams)


def assert_same(tree, expected):
    for part in "values", "parents", "vertex_ids":
        assert np.array_equal(getattr(tree, part), getattr(expected, part)), part


@pytest.fixture
def small_slabs(monkeypatch):
    for module in grids, piece, plain_arrays:
        monkeypatch.setattr(module, "SLAB", 40)
    monkeypatch.setattr(grids, "_LAYERS", 1)


class Lazy:
    """It tells which layers were read."""

    def __init__(self, values, chunks=None):
        self.values, self.shape, self.dtype = values, values.shape, values.dtype
        self.chunks, self.read = chunks, []

    def __getitem__(self, layers):
        self.read.append(range(len(self.values))[layers])
        return self.values[layers]


@pytest.mark.parametrize("seed", range(40))
def test_tied_grids_cut_at_random(seed, small_slabs):
    random = np.random.default_rng(seed)
    values, on_cells = tied_field(random), seed % 4 == 3
    periodic = "".join(axis for axis in "xyz" if random.random() < 0.25)
    options = {"tree_type": ["split", "join"][seed % 2], "periodic": periodic}
    expected, arcs = plain_sweep(values, grid_edges(values.shape, periodic), options["tree_type"])
    boxes = random_boxes(random, tuple(slice(0, size) for size in values.shape), [0, 1, 2])
    tiles = [tile(values, box, on_cells) for box in boxes]
    if seed % 3 == 0:
        tiles = [through(vtkImageDataToPointSet(), one) for one in tiles]
    with hearing() as said:
        assert_same(tree_from_field(Lazy(values), last_axis="x", **options), expected)
    if missing := np.isnan(values).sum():
        assert f"({missing} of {values.size} points)" in said[0]
    for count in 1, 3:
        holders = np.sort(random.integers(0, count, len(tiles)))
        tree, segments, _ = on_team(tiles, holders, count, **options)
        assert_same(tree, expected)
        for box, found in zip(boxes, segments):
            own = arcs.reshape(values.shape)[box].ravel()
            assert np.array_equal(found[own > -2], own[own > -2])
        assert len(segments) == len(boxes)


@pytest.mark.parametrize("seed", range(16))
def test_tied_meshes_cut_at_random(seed):
    random = np.random.default_rng(seed)
    values, tree_type = tied_field(random), ["split", "join"][seed % 2]
    boxes = random_boxes(random, tuple(slice(0, size) for size in values.shape), [1])
    pieces = [through(vtkDataSetTriangleFilter(), tile(values, box)) for box in boxes]
    numbers = np.arange(values.size).reshape(values.shape)
    places = np.concatenate([numbers[box].ravel() for box in boxes])
    vertex = np.unique(places, return_index=True)[1][places]
    edges, first = [], 0
    for one in pieces:
        cells = cell_points(one.GetCells())[0].reshape(one.GetNumberOfCells(), -1)
        edges += [
            ends
            for cell in vertex[first + cells].tolist()
            for ends in itertools.combinations(cell, 2)
        ]
        first += one.GetNumberOfPoints()
    listed = np.where(vertex == np.arange(len(vertex)), values.ravel()[places], np.nan)
    expected, arcs = plain_sweep(listed, edges, tree_type)
    for count in 1, 3:
        holders = np.sort(random.integers(0, count, len(pieces)))
        tree, segments, _ = on_team(pieces, holders, count, tree_type=tree_type)
        assert_same(tree, expected)
        own = arcs[vertex]
        assert np.array_equal(np.concatenate(segments)[own > -2], own[own > -2])


@pytest.mark.parametrize("form", [lambda data: data, mesh], ids=["grid", "mesh"])
@pytest.mark.parametrize("on_cells", [False, True])
def test_only_rims_and_reduced_graphs_travel(form, on_cells):
    def sent(rows):
        y, x = np.ogrid[0 : 1 : 2j * rows, :40]
        values = np.sin(13 * y) * np.cos(x / 7) + y / 25
        boxes = [(side, slice(0, 40)) for side in np.s_[0 : rows + 1 - on_cells, rows : 2 * rows]]
        pieces = [form(tile(values, box, on_cells)) for box in boxes]
        tree, _, size = on_team(pieces, [0, 1], 2)
        assert_same(tree, on_team(pieces, [0, 0], 1)[0])
        assert tree.n_leaves > 3
        return size

    assert sent(400) < 1.5 * sent(50)


@pytest.mark.parametrize("seed", range(6))
def test_hidden_cells_take_their_edges_along(seed, small_slabs):
    random = np.random.default_rng(seed)
    values = random.integers(0, 9, (9, 11)).astype(float)
    hidden, numbers = random.random((8, 10)) < 0.25, np.arange(99).reshape(9, 11)
    edges = []
    for y, x in np.argwhere(~hidden):
        a, b, c, d = numbers[y : y + 2, x : x + 2].ravel().tolist()
        edges += [(a, b), (a, c), (b, c), (b, d), (c, d)]
    expected, _ = plain_sweep(np.where(np.isin(numbers, edges), values, np.nan), edges, "split")
    boxes = (slice(0, 5), slice(0, 11)), (slice(4, 9), slice(0, 11))
    tiles = [tile(values, box) for box in boxes]
    for one, own in zip(tiles, (hidden[:4], hidden[4:])):
        attach(one.GetCellData(), vtkGhostType=32 * own.astype(np.uint8))
    assert_same(on_team(tiles, [0, 1], 2)[0], expected)


def test_a_lazy_field_is_read_once_in_slabs_with_progress(small_slabs):
    values, steps = noise(12, 5, 8), []
    for chunks, read in (None, 12 + 11), ((4, 5, 8), 12):
        lazy = Lazy(values, chunks)
        tree = tree_from_field(lazy, progress=lambda *step: steps.append(step))
        assert_same(tree, tree_from_field(values))
        assert sum(map(len, lazy.read)) == read
        assert max(map(len, lazy.read)) == (chunks or [2])[0]
    assert steps[:12] == [*((done, 12) for done in range(1, 12)), (1, 1)]


def test_a_fill_value_is_guessed_across_slabs(small_slabs):
    values = (1000 * noise(12, 5, 8)).astype(">i2")
    values[9, 2:4] = -32768
    with hearing() as said:
        tree = tree_from_field(Lazy(values))
        assert_same(tree, tree_from_field(np.ma.masked_less(values, 0)))
    assert "-32768 is taken for a fill value" in said[0]


def test_memory_does_not_grow_with_a_lazy_field():
    class Ramp:
        shape, dtype = (200, 400, 400), np.dtype(np.int16)

        def __getitem__(self, layers):
            z, y, x = (np.arange(size, dtype=np.int16) for size in self.shape)
            return abs(z[layers, None, None] - 90) + y[:, None] + x

    tracemalloc.start()
    tree = tree_from_field(Ramp())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert tree.diagram.tolist() == [[0, 907], [798, 888]]
    assert peak < np.prod(Ramp.shape)


def test_threads_and_a_cluster_give_the_same_bits(small_slabs):
    distributed = pytest.importorskip("distributed")
    import dask.array

    fields = [np.round(8 * noise(9, 6, 7, seed=seed)) for seed in range(3)] + [noise(5, 6)]
    expected = trees_from_fields(fields)
    lazy = [dask.array.from_array(one, chunks=4) for one in fields]
    cluster = distributed.LocalCluster(
        1, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        for given, sharing in itertools.product(
            (fields, lazy), ({"workers": 2}, {"executor": client})
        ):
            for tree, own in zip(trees_from_fields(given, **sharing), expected):
                assert_same(tree, own)
        with distributed.get_task_stream(client) as stream:
            assert_same(
                tree_from_field(noise(9, 6, 7), executor=client), tree_from_field(noise(9, 6, 7))
            )
        assert len(stream.data) >= 9


def test_members_share_the_neighbours_of_their_mesh_and_no_other(monkeypatch):
    found, find = [], meshes.mesh_edges
    monkeypatch.setattr(meshes, "mesh_edges", lambda *given: found.append(1) or find(*given))
    members = [mesh(image(noise(5, 7, seed=seed), origin=(0.5, 0, 0))) for seed in range(3)]
    together = [*trees_from_fields(members[:2]), tree_from_field(members[2])]
    assert len(found) == 1
    for member, tree in zip(members, together):
        tree_from_field(mesh(image(noise(7, 5))))
        assert_same(tree_from_field(member), tree)
    assert len(found) == 7


def test_periods_are_lengths_in_the_fields_coordinates():
    values = noise(6, 8)
    repeated = np.pad(values, [(0, 1), (0, 1)], "wrap")
    halves = image(values[:, :4], spacing=2), image(values[:, 4:], first=(4, 0, 0), spacing=2)
    for data in image(values, spacing=2), image(repeated, spacing=2), partitions(halves):
        assert tree_from_field(data, periodic="xy").periods == (16, 12, 0)
    assert tree_from_field(image(repeated, True), periodic="y").periods == (0, 7, 0)
    assert tree_from_field(values).periods == (0, 0, 0)


def test_too_many_leaves_are_refused_before_the_rest_is_read(monkeypatch, small_slabs):
    for module in grids, growth:
        monkeypatch.setattr(module, "MAX_TREE_NODES", 100)
    lazy = Lazy(np.tile([0, 1], 5000))
    with pytest.raises(InputError, match=r"Input 0 has at least 1\d\d nodes, and the limit is 100"):
        tree_from_field(lazy)
    assert len(lazy.read) < 5


def test_what_cannot_fit_is_refused_unread(monkeypatch):
    assert room.free_memory() > 1e6
    monkeypatch.setattr(room, "free_memory", lambda: 2e9)
    for shape, options, words in [
        ((2, 20_000, 20_000), {}, r"16\.0 GB of memory for one slab, and 2\.0 GB are free"),
        ((2000,) * 3, {"periodic": "xyz"}, "for its periodic faces.*Leave the axes open"),
    ]:
        lazy = Lazy(np.broadcast_to(np.float32(0), shape))
        with pytest.raises(InputError, match=f"Input 0 needs .*{words}"):
            tree_from_field(lazy, **options)
        assert not lazy.read
    with pytest.raises(InputError, match=r"for its segmentation"):
        segment_field(lazy)
    assert not lazy.read


def test_the_segments_of_an_array_come_with_its_values():
    values = np.ma.masked_equal([[1, 5, 2, 4], [0, 9, 3, 3]], 9)
    with hearing():
        data = segment_field(values)[1].GetPointData()
    assert np.array_equal(array(data, data.GetArrayName(0)), [1, 5, 2, 4, 0, np.nan, 3, 3], True)
    assert array(data, "SegmentationId").tolist() == [2, 0, 2, 1, 2, -1, 1, 1]


def test_an_array_needs_no_vtk():
    program = """
import sys
sys.modules["vtkmodules"] = None
from merge_tree_matching import tree_from_field
print(tree_from_field([[0, 3, 1, 2]], periodic="y").diagram.tolist())
"""
    done = subprocess.run(
        [sys.executable, "-c", program], env=PACKAGE_ENVIRONMENT, capture_output=True, text=True
    )
    assert done.stdout == "[[0.0, 3.0], [1.0, 2.0]]\n", done.stderr
