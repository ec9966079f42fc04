"""The meshes that a dataset describes: as UGRID, ICON, MPAS, FVCOM or ADCIRC, or by bounds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .catalogue import Catalogue
from .roles import POINTS, X, Y, Z, base, role_of, words

#: What a row of a table lists.
CORNERS, SOLID, NEIGHBOURS, BOUNDS = "corners", "solid", "neighbours", "bounds"
#: A table, what it lists, the axis of its rows (first or last), and the coordinates of its points.
_CONVENTIONS = [
    ("vertex_of_cell", CORNERS, -1, "vlon vlat"),
    ("verticesOnCell", CORNERS, 0, "lonVertex latVertex, xVertex yVertex"),
    ("nv", CORNERS, -1, "x y, lon lat"),
    ("element", CORNERS, 0, "x y, lon lat"),
    ("triangles", CORNERS, 0, "x y, lon lat"),
    ("neighbor_cell_index", NEIGHBOURS, -1, "clon clat"),
    ("cellsOnCell", NEIGHBOURS, 0, "lonCell latCell, xCell yCell"),
]
_UGRID = [("volume", SOLID), ("face", CORNERS), ("edge", CORNERS)]
#: No cell has more corners, and hardly a mesh has fewer cells.
_MOST_CORNERS = 12


class Topology(NamedTuple):
    #: The variable with a row for each cell.
    table: str
    kind: str
    #: The variables of x, y and perhaps z. Several sets of them may be offered.
    coordinates: list[list[str]]
    #: The axes of the cells and of the points, with their lengths.
    cells: tuple[str, int]
    points: tuple[str, int]
    #: The number of the first point, unless the table says otherwise.
    start: int = 1

    def lists(self, dim: str, size: int) -> bool:
        return self.on_cells(dim, size) is not None

    def on_cells(self, dim: str, size: int) -> bool | None:
        """ICON's output and its grid file have different names for one axis."""
        if dim in (self.cells[0], self.points[0]):
            return dim == self.cells[0]
        if role_of(dim) == POINTS and size in (self.cells[1], self.points[1]):
            return None if "edge" in dim.lower() else size == self.cells[1]
        return None


def meshes_in(catalogue: Catalogue) -> list[Topology]:
    """The best account of each comes first."""
    return [*_ugrid(catalogue), *_conventional(catalogue), *_bounded(catalogue)]


def describing(catalogue: Catalogue, meshes: list[Topology]) -> set[str]:
    """The variables that belong to the meshes rather than lie on them."""
    found = {name for mesh in meshes for names in mesh.coordinates for name in names}
    for name, variable in catalogue.items():
        if role := words(variable, "cf_role"):
            named = variable.attrs if role == "mesh_topology" else ()
            found.update([name], *(catalogue.named_by(name, key) for key in named))
        is_table = any(word in name for word in ("On", "_of_", "index", "indexTo"))
        if meshes and variable.dtype.kind in "iu" and is_table:
            found.add(name)
    return found | {mesh.table for mesh in meshes}


def _ugrid(catalogue: Catalogue) -> Iterator[Topology]:
    for name, variable in catalogue.items():
        nodes = catalogue.named_by(name, "node_coordinates")
        if len(nodes) < 2 or catalogue[nodes[0]].ndim != 1:
            continue
        roles = {role_of(one, catalogue[one]): one for one in nodes[::-1]}
        if X in roles and Y in roles:
            nodes = [roles[role] for role in (X, Y, Z) if role in roles]
        for part, kind in _UGRID:
            tables = catalogue.named_by(name, f"{part}_node_connectivity")
            if tables and catalogue[tables[0]].ndim == 2:
                rows = words(variable, f"{part}_dimension")
                yield _topology(catalogue, tables[0], kind, rows or 0, [nodes[:3]])._replace(
                    start=0
                )
                break


def _conventional(catalogue: Catalogue) -> Iterator[Topology]:
    for own, kind, rows, offered in _CONVENTIONS:
        for table in (name for name in catalogue if base(name) == own):
            named = (
                [catalogue.beside(table, one) for one in two.split()] for two in offered.split(",")
            )
            pairs = [[x, y] for x, y in named if x and y and catalogue[x].dims == catalogue[y].dims]
            if catalogue[table].ndim == 2 and pairs and catalogue[pairs[0][0]].ndim == 1:
                yield _topology(catalogue, table, kind, rows, pairs)


def _bounded(catalogue: Catalogue) -> Iterator[Topology]:
    """CF gives the corners of each cell as the bounds of its longitude and latitude."""
    found: dict[tuple[str, int], dict[str, str]] = {}
    for name, variable in catalogue.items():
        for bounds in catalogue.named_by(name, "bounds") if variable.ndim == 1 else ():
            if catalogue[bounds].ndim == 2 and catalogue[bounds].size > 2 * variable.size:
                cells = variable.dims[0], variable.size
                found.setdefault(cells, {})[role_of(name, variable)] = name
    for cells, named in found.items():
        if X in named and Y in named:
            yield Topology(named[X], BOUNDS, [[named[X], named[Y]]], cells, ("", -1))


def _topology(
    catalogue: Catalogue, table: str, kind: str, rows: str | int, coordinates: list[list[str]]
) -> Topology:
    sizes = list(catalogue[table].sizes.items())
    cells = next((one for one in sizes if base(one[0]) == rows), None)
    if cells is None:
        is_plain = max(size for _, size in sizes) > _MOST_CORNERS or isinstance(rows, str)
        cells = max(sizes, key=lambda one: one[1]) if is_plain else sizes[int(rows)]
    (points,) = catalogue[coordinates[0][0]].sizes.items()
    return Topology(table, kind, coordinates, cells, points)
