"""Draws the manual's figures: the real ensembles' heat maps, a matching, regions and a summary."""

from pathlib import Path

from measure import real

from merge_tree_matching import (
    distance,
    distance_matrix,
    matched_regions,
    read_field_trees,
    read_trees,
    save_matching,
    summarize,
    write_summary,
)
from merge_tree_matching.outputs.figures.heat_map import write_heat_map

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
SAMPLES = IMAGES.parents[1] / "sample_states" / "data"

if __name__ == "__main__":
    for name in "vortex_street", "shapes", "isabel":
        trees = read_trees(real(f"ensembles/{name}.vtm"))
        write_heat_map(distance_matrix(trees), IMAGES / f"{name}.png")
    save_matching(distance(trees[0], trees[1]), IMAGES / "isabel_matching.png")
    files = [SAMPLES / "landscapes" / f"{name}.vti" for name in ("before", "after")]
    matched_regions(distance(*read_field_trees(*files)), *files).save(IMAGES / "regions.png")
    trees = read_field_trees(SAMPLES / "shapes")
    write_summary(summarize(distance_matrix(trees)), IMAGES / "summary.png", trees)
