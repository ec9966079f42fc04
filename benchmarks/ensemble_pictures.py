"""Draws the heat maps of the real ensembles for the manual."""

from pathlib import Path

from measure import real

from merge_tree_matching import distance_matrix, read_trees
from merge_tree_matching.outputs.pictures.heat_map import write_heat_map

if __name__ == "__main__":
    for name in "vortex_street", "shapes", "isabel":
        matrix = distance_matrix(read_trees(real(f"ensembles/{name}.vtm")))
        write_heat_map(matrix, Path(__file__).resolve().parents[1] / "docs/images" / f"{name}.png")
