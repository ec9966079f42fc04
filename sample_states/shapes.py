"""Shape comparison: four classes of figures in five poses, by their average geodesic distance."""

import staging
from paraview import simple as pv

layout = staging.start()
figures = pv.XMLMultiBlockDataReader(registrationName="figures", FileName=["data/shapes.vtm"])
distance = pv.MergeTreeMatchingDistance(registrationName="distance", Input=figures)
summary = pv.MergeTreeEnsembleSummary(registrationName="summary", Input=distance)

layout.SplitHorizontal(0, 0.47)
layout.SplitVertical(1, 0.42)
view = staging.flat_view(layout, 3, "People, lizards, starfish and birds.")
display = staging.show_field(figures, view, "geodesic", "Viridis (matplotlib)", (0.8, 2.3))
display.Ambient, display.Diffuse = 0.35, 0.7
staging.colour_bar(display, view, "mean geodesic distance")
staging.show_heat_map(distance, layout, 4, "Each class is a pale block.")
staging.show_map(summary, layout, 2, "The map, by cluster.")
staging.finish(layout, "shapes", (1100, 800), summary)
