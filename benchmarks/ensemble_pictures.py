"""Draws the heat maps of the real ensembles, and one matching, for the manual."""

from pathlib import Path

from measure import real

from merge_tree_matching import distance, distance_matrix, read_trees, save_matching
from merge_tree_matching.outputs.figures.heat_map import write_heat_map

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"

if __name__ == "__main__":
    for name in "vortex_street", "shapes", "isabel":
        trees = read_trees(real(f"ensembles/{name}.vtm"))
        write_heat_map(distance_matrix(trees), IMAGES / f"{name}.png")
    save_matching(distance(trees[0], trees[1]), IMAGES / "isabel_matching.png")
